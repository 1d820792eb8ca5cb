pkginclude_HEADERS += include/langeq/problem.h include/langeq/checks.h include/langeq/combine.h
libcore_la_SOURCES += src/problem/check.c src/problem/checks.c src/problem/checks.h src/problem/claim.c \
	src/problem/evaluate.c src/problem/evaluate.h src/problem/git.c src/problem/git.h \
	src/problem/grammar_checks.c src/problem/operand.c src/problem/operand.h src/problem/scanner.c \
	src/problem/scanner.h src/problem/syntax.c src/problem/syntax.h src/combine/homomorphism.c \
	src/combine/horner.c src/combine/operators.c src/combine/operators.h src/combine/public.c \
	src/combine/series.c src/combine/series.h src/combine/word_list.c src/construct/count.c \
	src/construct/count.h src/report/checks.c src/report/checks.h src/report/checks_json.c \
	src/report/checks_text.c
langeq_SOURCES += src/cli/problems.c src/cli/checks.c src/cli/checks.h

check_PROGRAMS += tests/combine-operators-test
tests_combine_operators_test_SOURCES = tests/combine/operators.c
script_tests += tests/cli/problems.py
EXTRA_DIST += problems
