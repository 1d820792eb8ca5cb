libcore_la_SOURCES += src/regex/derive.c src/regex/derive.h src/regex/match.c src/regex/notes.c \
	src/regex/pattern.c src/regex/pattern.h src/regex/regex.c src/regex/regex.h src/regex/span.c \
	src/regex/term.c src/regex/term.h src/regex/tree.c src/regex/tree.h src/regex/unfold.c src/regex/unicode.c \
	src/regex/unicode.h src/regex/dialect/anchors.c src/regex/dialect/book.c src/regex/dialect/dialect.h \
	src/regex/dialect/ere.c src/regex/dialect/java.c src/regex/dialect/java.h \
	src/regex/dialect/java_lookbehind.c src/regex/dialect/java_sets.c src/regex/dialect/js.c \
	src/regex/dialect/js.h src/regex/dialect/js_sets.c src/regex/dialect/parser.c src/regex/dialect/parser.h \
	src/regex/dialect/pcre.c src/regex/dialect/python.c src/regex/dialect/re2.c src/regex/dialect/scanner.c \
	src/regex/dialect/sets.c

BUILT_SOURCES += src/regex/unicode_tables.inc
CLEANFILES += src/regex/unicode_tables.inc
EXTRA_DIST += src/regex/unicode_tables.py
src/regex/unicode_tables.inc: src/regex/unicode_tables.py
	$(AM_V_GEN)$(MKDIR_P) src/regex && \
	$(PYTHON) $(srcdir)/src/regex/unicode_tables.py '$(UNICODE_DATA)' >$@.new && mv $@.new $@

EXTRA_PROGRAMS += tests/regex-probe
check_DATA += tests/regex-probe$(EXEEXT)
CLEANFILES += tests/regex-probe$(EXEEXT)
tests_regex_probe_SOURCES = tests/regex/probe.c
tests_regex_probe_LDADD = libcore.la $(DEPS_LIBS)
script_tests += tests/regex/differential.py
EXTRA_DIST += tests/regex/engines.py tests/regex/engines

check_PROGRAMS += tests/patterns-test
tests_patterns_test_SOURCES = tests/regex/patterns.c
