libcore_la_SOURCES += src/base/decode.c src/format/format.c src/format/format.h
