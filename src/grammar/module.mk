pkginclude_HEADERS += include/langeq/grammar.h
libcore_la_SOURCES += src/grammar/context.c src/grammar/context.h src/grammar/cost.h src/grammar/cover.c \
	src/grammar/cover.h src/grammar/decide.c src/grammar/depth.c src/grammar/depth.h src/grammar/diff.c \
	src/grammar/diff.h src/grammar/digraph.c src/grammar/digraph.h src/grammar/draft.c src/grammar/draft.h \
	src/grammar/grammar.h src/grammar/inquiry.c src/grammar/inquiry.h src/grammar/lint.c src/grammar/lint.h \
	src/grammar/lint_tokens.c src/grammar/model.c src/grammar/model.h src/grammar/network.c \
	src/grammar/network.h src/grammar/ordered.c src/grammar/ordered.h src/grammar/parser.c \
	src/grammar/parser.h src/grammar/proof.c src/grammar/proof.h src/grammar/pump.c src/grammar/pump.h \
	src/grammar/reach.c src/grammar/reach.h src/grammar/rule_language.c src/grammar/rule_language.h \
	src/grammar/search.c src/grammar/search.h src/grammar/structure.c src/grammar/structure.h \
	src/grammar/views.c src/grammar/read/abnf.c src/grammar/read/abnf.h src/grammar/read/abnf_layout.c \
	src/grammar/read/antlr.c src/grammar/read/antlr.h src/grammar/read/antlr_rule.c src/grammar/read/ebnf.c \
	src/grammar/read/ebnf.h src/grammar/read/ebnf_scan.c src/grammar/read/finish.c src/grammar/read/flex.c \
	src/grammar/read/flex.h src/grammar/read/flex_pattern.c src/grammar/read/notation.c \
	src/grammar/read/productions.c src/grammar/read/reader.c src/grammar/read/reader.h
langeq_SOURCES += src/cli/grammars.c

check_PROGRAMS += tests/grammar-properties-test
tests_grammar_properties_test_SOURCES = tests/grammar/properties.c tests/grammar/random_grammar.c \
	tests/grammar/random_grammar.h
script_tests += tests/cli/grammars.py tests/cli/lexers.py
EXTRA_DIST += tests/bench/grammars.py
