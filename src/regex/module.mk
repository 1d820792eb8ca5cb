libcore_la_SOURCES += src/regex/regex.c src/regex/regex.h
