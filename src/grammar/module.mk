langeq_SOURCES += src/cli/grammars.c
pkginclude_HEADERS += include/langeq/grammar.h
