ACLOCAL_AMFLAGS = -I .aux/m4

AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/include -iquote $(srcdir)/src -iquote src -iquote $(srcdir)/tests \
	$(DEPS_CFLAGS) $(ARCHIVE_CFLAGS) $(CGRAPH_CFLAGS) $(CHECK_CFLAGS)
AM_CFLAGS = -std=c11 -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes $(WERROR) \
	-fvisibility=hidden -fno-semantic-interposition -pthread

# The command and the tests link the library's objects directly: the command then starts sooner and runs from
# the build folder without a wrapper, and the tests reach the internal functions.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES =
nodist_libcore_la_SOURCES =

lib_LTLIBRARIES = liblangeq.la
liblangeq_la_SOURCES =
liblangeq_la_LIBADD = libcore.la $(DEPS_LIBS)
liblangeq_la_LDFLAGS = -version-info 0:0:0 -no-undefined -export-symbols-regex '^lq_'
pkginclude_HEADERS =

bin_PROGRAMS = langeq
langeq_SOURCES =
langeq_LDADD = libcore.la $(COMMAND_LIBS)

check_LTLIBRARIES = tests/libsupport.la
tests_libsupport_la_SOURCES = tests/support/support.c tests/support/support.h
LDADD = tests/libsupport.la libcore.la $(DEPS_LIBS) $(CHECK_LIBS)

check_PROGRAMS =
script_tests =
# Programs that tests run, and that are no tests themselves.
EXTRA_PROGRAMS =
check_DATA =
TESTS = $(check_PROGRAMS) $(script_tests)
TEST_EXTENSIONS = .py
PY_LOG_COMPILER = $(PYTHON) -B
AM_TESTS_ENVIRONMENT = export LANGEQ='$(abs_builddir)/langeq' LANGEQ_SOURCE='$(abs_srcdir)' \
	PYTHONPATH='$(abs_srcdir)/tests/support';

BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = README.md autogen.sh dev docs tests/support/cli.py $(script_tests)

include src/solve/module.mk
include src/regex/module.mk
include src/construct/module.mk
include src/grammar/module.mk
include src/format/module.mk
include src/problem/module.mk
include src/grade/module.mk
include src/certificate/module.mk
include tests/fuzz/module.mk
include src/install/module.mk
include docs/module.mk
