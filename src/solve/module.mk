# The engine, the folders below it, and the questions' reports and commands.
libcore_la_SOURCES += src/base/arena.c src/base/arena.h src/base/budget.c src/base/budget.h \
	src/base/charset.c src/base/charset.h src/base/error.c src/base/error.h src/base/file.c src/base/guard.c \
	src/base/guard.h src/base/intern.c src/base/intern.h src/base/kernels.c src/base/kernels.h \
	src/base/limits.h src/base/names.c src/base/names.h \
	src/base/numbers.c src/base/numbers.h src/base/pages.c src/base/pages.h src/base/parallel.c \
	src/base/parallel.h src/base/shared_library.c src/base/shared_library.h src/base/sort.c src/base/sort.h \
	src/base/source.c src/base/source.h src/base/text.c src/base/text.h
libcore_la_SOURCES += src/automaton/automaton.c src/automaton/automaton.h src/automaton/bit_classes.c \
	src/automaton/bit_classes.h src/automaton/builder.c src/automaton/classes.c src/automaton/classes.h \
	src/automaton/diagram.c src/automaton/diagram.h src/automaton/label.c src/automaton/label.h \
	src/automaton/language.c src/automaton/language.h src/automaton/lazy.c src/automaton/lazy.h \
	src/automaton/options.c src/automaton/options.h src/automaton/run.c src/automaton/without_epsilon.c \
	src/automaton/word.c src/automaton/word.h src/automaton/word_parse.c
libcore_la_SOURCES += src/lazy/combine.h src/lazy/complement.c src/lazy/intersection.c src/lazy/power.c \
	src/lazy/power.h src/lazy/quotient.c src/lazy/quotient.h src/lazy/reverse.c src/lazy/state_set.c \
	src/lazy/state_set.h src/lazy/trim.c src/lazy/tuples.c src/lazy/tuples.h src/lazy/union.c
libcore_la_SOURCES += src/solve/antichain.c src/solve/ask.c src/solve/congruence.c src/solve/contenders.c \
	src/solve/contenders.h src/solve/decide.c src/solve/examples.c src/solve/finite.c src/solve/finite.h \
	src/solve/goal.c src/solve/goal.h src/solve/guided.c src/solve/hopcroft_karp.c src/solve/inclusion.c \
	src/solve/inclusion.h src/solve/pair_walk.h src/solve/paths.c src/solve/paths.h src/solve/product.c \
	src/solve/query.h src/solve/race.c src/solve/race.h src/solve/result.c src/solve/search.c \
	src/solve/search.h
libcore_la_SOURCES += src/format/mata.c src/format/mata.h src/format/mata_formula.c \
	src/format/mata_formula.h src/report/json.c src/report/json.h src/report/text.c src/report/text.h \
	src/report/result.c
langeq_SOURCES += src/cli/command.c src/cli/command.h src/cli/help.c src/cli/help.h src/cli/main.c \
	src/cli/questions.c src/cli/terminal.c src/cli/terminal.h
pkginclude_HEADERS += include/langeq/budget.h include/langeq/core.h include/langeq/langeq.h \
	include/langeq/language.h include/langeq/options.h include/langeq/query.h include/langeq/report.h \
	include/langeq/word.h

check_PROGRAMS += tests/base-test tests/searches-test tests/mata-test
tests_base_test_SOURCES = tests/base/base.c
tests_searches_test_SOURCES = tests/solve/searches.c
tests_mata_test_SOURCES = tests/format/mata.c
script_tests += tests/cli/questions.py tests/cli/docs.py tests/cli/layers.py
EXTRA_DIST += tests/bench/compare.py tests/bench/launch.c tests/bench/measure.py tests/bench/regexes.py
