langeq_SOURCES += src/cli/problems.c
pkginclude_HEADERS += include/langeq/problem.h
libcore_la_SOURCES += src/problem/operand.c src/problem/operand.h
