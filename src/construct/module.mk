langeq_SOURCES += src/cli/constructions.c
pkginclude_HEADERS += include/langeq/construct.h
