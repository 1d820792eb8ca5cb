"""Grammars over tokens for yacc, tree-sitter and Lark."""

import json
import unittest

from cli import RuleTest


class NotationTest(RuleTest):
    def pair(self, old, new):
        return self.write(f"old/{self.FILE}", old), self.write(f"new/{self.FILE}", new)

    def assert_passes(self, old, new):
        self.langeq("diff", "--allow", "refactored", *self.pair(old, new))

    def assert_reported(self, text, edits):
        """Each edit leaves the languages as they are, and must be listed with its kind."""
        for before, after, kind in edits:
            with self.subTest(after):
                self.assertIn(before, text)
                pair = self.pair(text, text.replace(before, after))
                found = self.json("diff", "--allow", "refactored", *pair, status=3)
                self.assertIn(kind, [entry["kind"] for entry in found["uncompared"]])

    def assert_errors(self, errors):
        for text, message in errors:
            with self.subTest(text):
                self.assertIn(message, self.langeq("empty", self.write(self.FILE, text), status=2).stderr)

    def findings(self, text, status):
        found = self.json("lint", self.write(self.FILE, text), status=status)["findings"]
        return sorted((finding["kind"], finding["name"]) for finding in found)


class Yacc(NotationTest):
    FILE = "g.y"
    SUMS = """%{ int depth; %}
        %token NUM 300 LE "<="
        %nonassoc LE
        %left '+'
        %precedence NEG
        %expect 0
        %%
        line : e ';' { print($1); } | error ';' ;
        e : e "<=" e | e '+' e | '-' e %prec NEG | NUM | '(' e ')' ;
        %%
        int main() {}
        """

    def test_tokens_and_aliases(self):
        self.write("g.y", r"""%token <std::map<a, b>> A 0x10 _("an a") END 0 "end", B-2.x
            %%
            s : "an a" '\x2B' '\n' "end" | "if" "+" LATE | B-2.x YYEOF | error ;
            %token LATE;""")
        self.words("g.y", [r"A '+' '\n' EOF", "'if' \"+\" LATE", "B-2.x EOF"], ["'if' '+' LATE", "error", ""])

    def test_what_does_not_touch_the_language(self):
        self.write("g.y", """%{ char *s = "%}"; %} %union { int n; } %define api.value.type {union} %name-prefix="x"
            %token A B
            %start s
            %%
            t[out] /* : */ : A[a] <int>{ $$ = '}'; /* } */ } B = { f("{"); }
            s : %empty | s t %dprec 1 %merge <pick> ; ; | B B
            t : // nothing
            %%
            ' unbalanced {""")
        self.write("G.g4", "grammar G; s : (B B)? (A B)* ;")
        self.langeq("equal", "g.y", "G.g4")

    def test_layout_and_refactorings_pass(self):
        self.assert_passes(self.SUMS, self.SUMS.replace('e "<=" e', "e /* less */ LE e").replace("NEG", "MINUS"))
        self.assert_passes(self.SUMS, self.SUMS.replace("| '(' e ')' ;", "| group ; group : '(' e ')' ;"))

    def test_nothing_passes_in_silence(self):
        self.assert_reported(self.SUMS, [
            ("%nonassoc", "%left", "precedence"),
            ("LE\n        %left", "LE", "precedence"),
            (" %prec NEG", "", "precedence"),
            ("%prec NEG", "%prec LE", "precedence"),
            ("e : e \"<=\" e", "less : LE ; e : e less e", "precedence"),
            ("error ';'", "error ')'", "error recovery"),
            ("print($1)", "print(0)", "action"),
            ("| NUM", "| NUM %dprec 2", "conflict annotation"),
            ("%expect 0", "%expect 1", "directive"),
            ("%expect 0", "%expect 0 %start e", "start rule"),
            ("300", "301", "token number"),
            ("int depth", "long depth", "code"),
            ("main()", "yylex()", "code"),
        ])

    def test_a_predicate_is_not_guessed(self):
        text = "%token A\n%%\ns : %?{ new_syntax } A ;"
        self.assertIn("predicate", self.langeq("empty", self.write("g.y", text), status=2).stderr)
        self.assert_passes(text, text)
        self.langeq("diff", *self.pair(text, text.replace("new_", "old_")), status=3)

    def test_lint(self):
        self.assertEqual(self.findings("%token A\n%%\ns : A | error | skip ; skip : error A ;", 0), [])
        found = self.findings("%token A\n%%\ns : A | A | B | loop ; loop : A loop ; idle : A ;", 1)
        expected = {("undefined", "B"), ("empty", "loop"), ("unused", "idle"), ("covered-alternative", "s")}
        self.assertLessEqual(expected, set(found))

    def test_errors_have_their_place(self):
        self.assert_errors([
            ("%%\ns : { a ;", "g.y:2:5: this { is not closed"),
            ("%token s\n%%\ns : ;", "g.y:3:1: s is a token"),
            ("%left A\n%right A\n%%\ns : A ;", "g.y:2:8: A already has a precedence"),
            ("%%\ns : a %prec ;", "g.y:2:13: expected a token"),
            ("%%\ns : 'a'\n#if X\n | 'b' ;", "preprocessor"),
            ("%token A\ns ::= A.", "Lemon"),
            ("%token A\n%%\n", "no rules"),
        ])


def node(kind, *parts, **fields):
    """A part is a node, a "'string'", a "/pattern/" or the name of a rule."""
    def leaf(text):
        if text[0] in "'/":
            return {"type": "STRING" if text[0] == "'" else "PATTERN", "value": text[1:-1]}
        return {"type": "SYMBOL", "name": text}

    parts = [leaf(part) if isinstance(part, str) else part for part in parts]
    if not kind:
        return parts[0]
    return {"type": kind, **fields, **({"members": parts} if kind in ("SEQ", "CHOICE") else {"content": parts[0]})}


def tree_sitter(rules, **settings):
    return json.dumps({"name": "g", "rules": {name: node(None, body) for name, body in rules.items()}, **settings})


BLANK = {"type": "BLANK"}


class TreeSitter(NotationTest):
    FILE = "grammar.json"
    ADDITION = node("SEQ", "sum", "'+'", node("FIELD", "sum", name="right"))
    RULES = {
        "file": node("REPEAT", node("SEQ", "sum", node("CHOICE", "_indent", BLANK), node("IMMEDIATE_TOKEN", "';'"))),
        "sum": node("CHOICE", node("PREC_LEFT", ADDITION, value=1), "name", "number"),
        "remark": node("SEQ", "'#'", "/.*/"),
        "name": "/[a-z]\\w*/",
        "number": node("TOKEN", node("PREC", node("REPEAT1", "/\\d/"), value=2)),
    }
    SETTINGS = {
        "extras": [node(None, "/\\s/"), node(None, "remark")],
        "externals": [node(None, "_indent")],
        "conflicts": [["sum"]],
        "word": "name",
    }
    SUMS = tree_sitter(RULES, **SETTINGS)

    def test_rules_and_tokens(self):
        self.write("grammar.json", self.SUMS)
        self.words("grammar.json", ["", "name '+' number _indent token.immediate(';')"], ["name"])
        self.words("grammar.json#number", ["42"], ["", "\u0663"])
        self.write("g.y", "%token name number\n%%\nsum : atom | sum '+' atom ; atom : name | number ;")
        self.langeq("equal", "grammar.json#sum", "g.y")

    def test_a_literal_is_the_token_that_is_just_that(self):
        aliased = node("ALIAS", node("TOKEN", "'\0'"), value="x", named=True)
        self.write("grammar.json", tree_sitter({"s": node("SEQ", "'if'", aliased), "kw": "'if'"}))
        self.words("grammar.json", [r"kw '\u{0}'"], [r"'if' '\u{0}'"])

    def test_patterns(self):
        folded = {**node(None, "/if/"), "flags": "i"}
        rules = {"s": "a", "a": r"/\u00e9\u{1F600}\v./", "b": folded, "c": "/[a-z&&[^b]]/"}
        self.write("grammar.json", tree_sitter(rules))
        self.words("grammar.json#a", ["é😀\v\r"], ["é😀\v\n", "é😀\fx"])
        self.words("grammar.json#b", ["iF"], ["i"])
        self.assertIn("not modelled", self.langeq("empty", "grammar.json#c", status=2).stderr)
        self.assertNotIn("rewritten", self.langeq("diff", "grammar.json", "grammar.json").stdout)

    def test_what_only_shapes_trees_passes(self):
        self.assert_passes(self.SUMS, self.SUMS.replace('"right"', '"second"').replace("[a-z]", "[a-mn-z]"))
        shaped = tree_sitter(self.RULES, inline=["sum"], supertypes=["sum"], precedences=[], **self.SETTINGS)
        self.assert_passes(self.SUMS, shaped)

    def test_nothing_passes_in_silence(self):
        self.assert_reported(self.SUMS, [
            ("PREC_LEFT", "PREC_RIGHT", "precedence"),
            ('"value": 2', '"value": -1', "precedence"),
            ('[["sum"]]', "[]", "setting"),
            ('"word": "name"', '"word": "number"', "setting"),
            ('"word": "name"', '"word": "name", "future": 1', "setting"),
            (r'"\\s"', '" "', "setting"),
            ('"externals": [', '"externals": [{"type": "STRING", "value": "+"}, ', "setting"),
        ])
        reordered = {name: self.RULES[name] for name in ["file", "sum", "remark", "number", "name"]}
        self.assert_reported(self.SUMS, [(self.SUMS, tree_sitter(reordered, **self.SETTINGS), "ranked token")])
        self.langeq("diff", "--allow", "widened", *self.pair(self.SUMS, self.SUMS.replace(".*", ".+")), status=1)

    def test_lint(self):
        self.assertEqual(self.findings(self.SUMS, 0), [])
        found = self.findings(tree_sitter({"s": node("CHOICE", node("REPEAT", "lost"), BLANK), "idle": "s"}), 1)
        self.assertEqual(found, [("undefined", "lost"), ("unused", "idle")])

    def test_errors_have_their_place(self):
        self.assert_errors([
            (tree_sitter({"s": node("NOT", "s")}), "grammar.json:1:30: a node of the type NOT is not known"),
            (tree_sitter({"s": {"type": "SEQ"}}), 'grammar.json:1:30: "members" must be a list'),
            (tree_sitter({"s": node("TOKEN", "s")}), "a token cannot use the rule s"),
            (self.SUMS[:200], "not valid JSON"),
        ])


class Lark(NotationTest):
    FILE = "g.lark"
    LISTS = r"""
        start: list{item, ","} [";"]  // a comment
        ?item: NAME -> name

             # another
             | "(" start ")" | NUMBER~2..3 \
               _INDENT?
        list{x, sign}: x (sign x)*
        NAME: LETTER (LETTER | /[_\d]/)*
        COMMA: ","
        %import common (LETTER, WS)
        %import common.INT -> NUMBER
        %declare _INDENT
        %ignore WS
        """

    def test_rules_and_terminals(self):
        self.write("g.lark", self.LISTS)
        self.write("G.g4", """grammar G; start : item (COMMA item)* ';'? ;
            item : NAME | '(' start ')' | NUMBER NUMBER NUMBER? INDENT? ;""")
        self.words("g.lark", ["NAME COMMA '(' NUMBER NUMBER _INDENT ')' ';'"], ["NUMBER", "NAME ',' NAME"])
        self.words("g.lark#NAME", ["a_\u0663"], ["_"])
        self.write("h.lark", self.LISTS.replace("_INDENT", "INDENT"))
        self.langeq("equal", "h.lark", "G.g4#start")

    def test_override_extend_and_recursive_templates(self):
        self.write("g.lark", """start: "a"
            %override start: nest{"b"}
            %extend start: "c"i | /d+/
            nest{x}: x | "<" nest{x} ">"
            """)
        self.words("g.lark", ["'<' 'b' '>'", "'c'i", "/d+/"], ["'a'", "'<' 'b'"])

    def test_layout_and_refactorings_pass(self):
        self.assert_passes(self.LISTS, self.LISTS.replace('item, ","', "item, COMMA"))
        self.assert_passes(self.LISTS, self.LISTS.replace("?item", "!item").replace("-> name", ""))
        self.assert_passes(self.LISTS, self.LISTS.replace("x (sign x)*", "(x sign)* x"))
        self.assert_passes(self.LISTS, self.LISTS.replace("(LETTER | ", "( LETTER|"))
        unreadable = 'start: A\nA: /a+/ /(?!b)/ | /(/'
        self.assert_passes(unreadable, unreadable)

    def test_nothing_passes_in_silence(self):
        self.assert_reported(self.LISTS, [
            ("NAME:", "NAME.2:", "priority"),
            ("?item:", "?item.-1:", "priority"),
            ("%ignore WS", '%ignore " "', "ignored terminal"),
            (r"/[_\d]/", r"/[_\d]+?/", "terminal"),
            ("COMMA:", "idle{x}: x\nCOMMA:", "unused template"),
        ])
        self.assert_reported('start: TEXT\nTEXT: /".*"/', [(".*", ".*?", "terminal")])

    def test_another_regex_is_no_renamed_token(self):
        for old, new in ("/a+/", "/b+/"), ("/a(?!a)/", "/b(?!b)/"):
            found = self.json("diff", *self.pair(f"start: A\nA: {old}", f"start: B\nB: {new}"), status=1)
            self.assertIn(("start", "changed"), [(rule["name"], rule["change"]) for rule in found["rules"]])

    def test_imports(self):
        text = "start: sep{value}\n%import .base (sep, value)"
        self.write("old/base.lark", 'value: "a"')
        self.write("new/base.lark", 'value: "a"')
        self.assert_passes(text, text)
        self.assertIn("%import .base.value", self.langeq("empty", "old/g.lark#value", status=2).stderr)
        self.write("new/base.lark", 'value: "b"')
        self.assert_reported(text, [(text, text, "imported file")])

    def test_lint(self):
        self.assertEqual(self.findings(self.LISTS, 0), [])
        found = self.findings('start: LOST | lost\nidle: "a"', 1)
        self.assertEqual(found, [("undefined", "LOST"), ("undefined", "lost"), ("unused", "idle")])

    def test_errors_have_their_place(self):
        self.assert_errors([
            ('start: ("a"\n', "g.lark:1:12: expected )"),
            ('start: "a\n', "g.lark:1:8: this string is not closed"),
            ('start: "a"\nstart: "b"', "g.lark:2:1: start is defined twice"),
            ("start: A\nA: start", "g.lark:2:4: a terminal cannot use the rule start"),
            ("start: t{start, start}\nt{x}: x", "no template t with 2 parameters"),
            ('start: t{"a"}\nt{x}: t{t{x}}', "limit"),
            ("start: Name", "mixes the cases"),
        ])


if __name__ == "__main__":
    unittest.main()
