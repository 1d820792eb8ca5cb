langeq_SOURCES += src/cli/certificates.c
pkginclude_HEADERS += include/langeq/certificate.h
