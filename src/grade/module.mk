pkginclude_HEADERS += include/langeq/grade.h
libcore_la_SOURCES += src/grade/archive.c src/grade/archive.h src/grade/assignment.c \
	src/grade/assignment.h src/grade/collect.c src/grade/collect.h src/grade/compare.c src/grade/compare.h \
	src/grade/constraints.c src/grade/constraints.h src/grade/credit.c src/grade/credit.h \
	src/grade/exercise.c src/grade/exercise.h src/grade/grade.c src/grade/grades.c src/grade/grades.h \
	src/grade/groups.c src/grade/groups.h src/grade/layout.c src/grade/layout.h src/grade/mark.c \
	src/grade/mark.h src/grade/matching.c src/grade/matching.h src/grade/repair.c src/grade/repair.h \
	src/grade/roster.c src/grade/roster.h src/grade/signature.c src/grade/signature.h src/grade/walk.c \
	src/grade/walk.h src/automaton/label_text.c src/automaton/label_text.h src/report/picture.c \
	src/report/picture.h src/report/grades.c src/report/grades.h src/report/grades_csv.c \
	src/report/grades_feedback.c src/report/grades_html.c src/report/grades_json.c src/report/grades_page.c \
	src/report/grades_page.h src/report/grades_text.c src/base/markup.c src/base/markup.h
langeq_SOURCES += src/cli/grading.c

check_PROGRAMS += tests/marking-test
tests_marking_test_SOURCES = tests/grade/marking-test.c
script_tests += tests/cli/grade.py tests/cli/grade_reports.py
EXTRA_DIST += problems/grading tests/bench/grading.py tests/support/homework.py
