pkginclude_HEADERS += include/langeq/construct.h
libcore_la_SOURCES += src/construct/eliminate.c src/construct/eliminate.h src/construct/expression.c \
	src/construct/expression.h src/construct/grid.c src/construct/grid.h src/construct/growth.c \
	src/construct/growth.h src/construct/machine.c src/construct/machine.h src/construct/minimize.c \
	src/construct/minimize.h src/construct/properties.c src/construct/properties.h src/construct/transform.c \
	src/construct/transform.h src/construct/words.c src/construct/working.c src/construct/working.h \
	src/write/dot.c src/write/edges.c src/write/edges.h src/write/escape.c src/write/escape.h \
	src/write/jflap.c src/write/mata.c src/write/regex.c src/write/table.c src/write/write.c \
	src/write/writers.h src/report/constructions.c src/report/draw.c
langeq_SOURCES += src/cli/constructions.c src/cli/convert.c src/cli/convert.h

check_PROGRAMS += tests/constructions-test tests/writers-test
tests_constructions_test_SOURCES = tests/construct/constructions-test.c
tests_writers_test_SOURCES = tests/write/writers-test.c
script_tests += tests/cli/constructions.py
EXTRA_DIST += tests/bench/constructions.py
