langeq_SOURCES += src/cli/grading.c
pkginclude_HEADERS += include/langeq/grade.h
