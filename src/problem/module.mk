pkginclude_HEADERS += include/langeq/problem.h include/langeq/checks.h
libcore_la_SOURCES += src/problem/checks.c src/problem/checks.h src/problem/git.c src/problem/git.h \
	src/problem/grammar_checks.c src/problem/operand.c src/problem/operand.h src/report/checks.c \
	src/report/checks.h src/report/checks_json.c src/report/checks_text.c
langeq_SOURCES += src/cli/problems.c src/cli/checks.c src/cli/checks.h
