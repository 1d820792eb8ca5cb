libcore_la_SOURCES += \
	src/base/decode.c src/format/att.c src/format/att.h src/format/ba.c src/format/ba.h src/format/dot.c \
	src/format/dot.h src/format/dot_graph.c src/format/dot_graph.h src/format/drawing.c src/format/drawing.h \
	src/format/edge_label.c src/format/edge_label.h src/format/fado.c src/format/fado.h src/format/feed.c \
	src/format/feed.h src/format/fields.c src/format/fields.h src/format/format.c src/format/format.h \
	src/format/grail.c src/format/grail.h src/format/jflap.c src/format/jflap.h src/format/jflap_automaton.c \
	src/format/jflap_file.h src/format/jflap_text.c src/format/json_automata.c src/format/json_automata.h \
	src/format/json_document.c src/format/json_document.h src/format/symbol_text.c src/format/symbol_text.h \
	src/format/table.c src/format/table.h src/format/table_cells.c src/format/table_cells.h \
	src/format/timbuk.c src/format/timbuk.h src/format/xml.c src/format/xml.h

check_PROGRAMS += tests/table-test tests/jflap-test tests/drawings-test tests/lines-test
tests_table_test_SOURCES = tests/format/table.c tests/format/cases.h
tests_jflap_test_SOURCES = tests/format/jflap.c tests/format/cases.h
tests_drawings_test_SOURCES = tests/format/drawings.c tests/format/cases.h
tests_lines_test_SOURCES = tests/format/lines.c tests/format/cases.h
script_tests += tests/cli/formats.py
