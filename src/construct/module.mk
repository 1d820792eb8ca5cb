pkginclude_HEADERS += include/langeq/construct.h
libcore_la_SOURCES += src/construct/minimize.c src/construct/minimize.h
langeq_SOURCES += src/cli/constructions.c
