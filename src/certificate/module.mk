libcore_la_SOURCES += src/certificate/certify.c src/certificate/check.c src/certificate/check.h \
	src/certificate/claim.c src/certificate/claim.h src/certificate/verify.c
langeq_SOURCES += src/cli/certificates.c
pkginclude_HEADERS += include/langeq/certificate.h

check_PROGRAMS += tests/proofs-test
tests_proofs_test_SOURCES = tests/certificate/proofs.c
