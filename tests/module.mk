# The Check suites, the end-to-end scripts, and the programs that those run.

check_LIBRARIES = tests/libsupport.a
tests_libsupport_a_SOURCES = tests/support/support.c
LDADD = tests/libsupport.a libcore.a $(DEPS_LIBS) $(CHECK_LIBS)

check_PROGRAMS =

check_PROGRAMS += tests/automata-test
tests_automata_test_SOURCES = tests/automaton/public.c

check_PROGRAMS += tests/classes-test
tests_classes_test_SOURCES = tests/automaton/classes.c

check_PROGRAMS += tests/base-test
tests_base_test_SOURCES = tests/base/base.c

check_PROGRAMS += tests/host-test
tests_host_test_SOURCES = tests/base/host.c

check_PROGRAMS += tests/proofs-test
tests_proofs_test_SOURCES = tests/certificate/proofs.c

check_PROGRAMS += tests/constructions-test
tests_constructions_test_SOURCES = tests/construct/constructions.c

check_PROGRAMS += tests/detection-test
tests_detection_test_SOURCES = tests/format/read/detection.c

check_PROGRAMS += tests/drawings-test
tests_drawings_test_SOURCES = tests/format/read/drawings.c

check_PROGRAMS += tests/formats-test
tests_formats_test_SOURCES = tests/format/read/formats.c

check_PROGRAMS += tests/jflap-test
tests_jflap_test_SOURCES = tests/format/read/jflap.c

check_PROGRAMS += tests/lines-test
tests_lines_test_SOURCES = tests/format/read/lines.c

check_PROGRAMS += tests/mata-test
tests_mata_test_SOURCES = tests/format/read/mata.c

check_PROGRAMS += tests/table-test
tests_table_test_SOURCES = tests/format/read/table.c

check_PROGRAMS += tests/writers-test
tests_writers_test_SOURCES = tests/format/write/writers.c

check_PROGRAMS += tests/marking-test
tests_marking_test_SOURCES = tests/grade/mark/marking.c

check_PROGRAMS += tests/grammars-test
tests_grammars_test_SOURCES = tests/grammar/decide/questions.c tests/grammar/answers.c tests/grammar/random_grammar.c

check_PROGRAMS += tests/provers-test
tests_provers_test_SOURCES = tests/grammar/decide/provers.c tests/grammar/random_grammar.c

check_PROGRAMS += tests/networks-test
tests_networks_test_SOURCES = tests/grammar/network/membership.c tests/grammar/answers.c tests/grammar/random_grammar.c

check_PROGRAMS += tests/pushdown-test
tests_pushdown_test_SOURCES = tests/grammar/network/pushdown.c

check_PROGRAMS += tests/diff_lint-test
tests_diff_lint_test_SOURCES = tests/check/grammars.c tests/grammar/random_grammar.c

check_PROGRAMS += tests/operators-test
tests_operators_test_SOURCES = tests/operator/operators.c

check_PROGRAMS += tests/matches-test
tests_matches_test_SOURCES = tests/regex/matches.c

check_PROGRAMS += tests/patterns-test
tests_patterns_test_SOURCES = tests/regex/patterns.c

check_PROGRAMS += tests/pieces-test
tests_pieces_test_SOURCES = tests/regex/pieces.c

check_PROGRAMS += tests/parts-test
tests_parts_test_SOURCES = tests/solve/parts.c

check_PROGRAMS += tests/reductions-test
tests_reductions_test_SOURCES = tests/solve/reductions.c

check_PROGRAMS += tests/searches-test
tests_searches_test_SOURCES = tests/solve/searches.c

script_tests =
script_tests += tests/check/real_lexers.py
script_tests += tests/cli/antlr.py
script_tests += tests/cli/notations.py
script_tests += tests/cli/certificates.py
script_tests += tests/cli/constructions.py
script_tests += tests/cli/course_formats.py
script_tests += tests/cli/diff.py
script_tests += tests/cli/review.py
script_tests += tests/cli/diff_lexers.py
script_tests += tests/cli/docs.py
script_tests += tests/cli/documents.py
script_tests += tests/cli/formats.py
script_tests += tests/cli/grade.py
script_tests += tests/cli/grade_course.py
script_tests += tests/cli/grade_grammars.py
script_tests += tests/cli/grade_intake.py
script_tests += tests/cli/grade_reports.py
script_tests += tests/cli/grammars.py
script_tests += tests/cli/proofs.py
script_tests += tests/cli/layers.py
script_tests += tests/cli/lexers.py
script_tests += tests/cli/limits.py
script_tests += tests/cli/outside.py
script_tests += tests/cli/problems.py
script_tests += tests/cli/pushdown.py
script_tests += tests/cli/questions.py
script_tests += tests/cli/recipes.py
script_tests += tests/grammar/read/antlr_parser.py
script_tests += tests/grammar/read/bison_report.py
script_tests += tests/grammar/read/lark_compiler.py
script_tests += tests/python/automata_lib.py
script_tests += tests/python/host.py
script_tests += tests/python/jobs.py
script_tests += tests/python/packaged.py
script_tests += tests/python/questions.py
script_tests += tests/regex/differential.py
script_tests += tests/operand/sources.py

EXTRA_PROGRAMS = tests/regex-probe
check_DATA = tests/regex-probe$(EXEEXT)
CLEANFILES += tests/regex-probe$(EXEEXT)
tests_regex_probe_SOURCES = tests/regex/probe.c tests/regex/unfoldings.c
tests_regex_probe_LDADD = libcore.a $(DEPS_LIBS)

EXTRA_PROGRAMS += tests/source-probe
check_DATA += tests/source-probe$(EXEEXT)
CLEANFILES += tests/source-probe$(EXEEXT)
tests_source_probe_SOURCES = tests/operand/source_probe.c
tests_source_probe_LDADD = libcore.a $(DEPS_LIBS)

TESTS = $(check_PROGRAMS) $(script_tests)
TEST_EXTENSIONS = .py
PY_LOG_COMPILER = $(PYTHON) -B
AM_TESTS_ENVIRONMENT = export LANGEQ='$(abs_builddir)/langeq' LANGEQ_SOURCE='$(abs_srcdir)' \
	LANGEQ_LIBRARY='$(abs_builddir)/.libs/liblangeq.so' PYTHONPATH='$(abs_srcdir)/tests/support';

EXTRA_DIST += $(shell cd $(srcdir) && find tests -type f ! -path '*/.*' $(built_tests:%=! -name '%'))
built_tests = *-test *-probe fuzzer *.o *.a *.log *.trs *.pyc
