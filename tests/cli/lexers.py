"""ANTLR and flex grammars, the latter also against the installed flex."""

import random
import re
import shutil
import subprocess
import unittest

from cli import RuleTest


class LexerTest(RuleTest):
    def findings(self, name, status):
        return {(f["kind"], f["name"], f["severity"]) for f in self.json("lint", name, status=status)["findings"]}


class Antlr(LexerTest):
    def lexer(self, rules, name="L"):
        return self.write(f"{name}.g4", f"/* a lexer */ lexer grammar {name};\n{rules}\n")

    def test_literals_sets_and_code(self):
        self.lexer(
            r"""
            tokens { X } channels { C } @lexer::members { char c = '}'; /* } */ }
            A : 'a'..'c' [\]\-x\u0041\u{1F600}] ~('p' | [q-r]) . { if (x) { f("}"); } } -> channel(HIDDEN), skip ;
            """
        )
        self.words("L.g4#A", ["a]s\n", "c-ap", "b😀ax", "bAzz"], ["d]sx", "a]qx", "ayzz"])

    def test_two_surrogates_in_a_literal_are_one_character(self):
        self.lexer(r"A : '\uD83D\uDE00';")
        self.words("L.g4#A", ["😀"], [])

    def test_a_token_with_very_many_orders_of_its_loops_stays_lazy(self):
        self.lexer("A : [ab]*? 'a' " + "[ab] " * 30 + "; B : 'b';")
        self.words("L.g4#A", ["b" + "a" * 31], ["a" * 32])
        self.assertEqual(self.findings("L.g4", 0), set())

    def test_unicode_properties(self):
        self.lexer(r"A : [\p{Lu}_] [\P{L}] ; B : [\p{NoSuch}] ;")
        self.words("L.g4#A", ["Ω1", "_ "], ["ω1", "Ωa"])
        self.assertIn("unknown Unicode property", self.langeq("empty", "L.g4#B", status=2).stderr)

    def test_case_is_ignored_for_a_grammar_and_kept_for_a_rule(self):
        self.lexer("options { caseInsensitive = true; }\nA : 'if' ~[x-z] B;\nfragment B options { caseInsensitive = false; } : 'b';")
        self.words("L.g4#A", ["IFab", "iFAb"], ["ifXb", "ifaB"])

    def test_a_non_greedy_loop_stops_at_its_first_chance_in_the_whole_token(self):
        self.lexer("C : '/*' .*? '*/'; D : F 'x'; fragment F : '<' .*? '>'; N : '(' (N | .)*? ')'; O : 'a' 'b'?? ;")
        self.words("L.g4#C", ["/**/", "/* * / */"], ["/**/*/"])
        self.words("L.g4#D", ["<a>>x"], ["<a>x>x"])
        self.words("L.g4#N", ["(a(b)c)", "(()"], ["())"])
        self.words("L.g4#O", ["a"], ["ab"])
        self.assertEqual(self.json("equal", "L.g4#N", "L.g4#N")["verdict"], "holds")

    def test_eof_is_the_end_of_the_word(self):
        self.lexer("A : '--' .*? ('\\n' | EOF); B : EOF 'x';")
        self.words("L.g4#A", ["--a b", "--a\n"], ["--a\nb"])
        self.assertIn("end of the input", self.langeq("empty", "L.g4#B", status=2).stderr)

    def test_only_the_rules_that_reach_a_predicate_are_refused(self):
        self.lexer("A : B; fragment B : 'b' {ok()}?; C : 'c';")
        self.assertIn("predicate {ok()}? in B, by A -> B", self.langeq("empty", "L.g4#A", status=2).stderr)
        self.words("L.g4#C", ["c"], [])

    def test_imports_come_last_and_can_be_overridden(self):
        self.lexer("WORD : LETTER+; fragment LETTER : [a-z]; IF : 'if';", "Base")
        self.lexer("import Base; fragment LETTER : [a-z_];")
        self.words("L.g4#WORD", ["a_"], ["A"])
        self.assertEqual(self.findings("L.g4", 1), {("dead-token", "IF", "error")})
        error = self.langeq("empty", "--", "-#WORD", stdin=(self.folder / "L.g4").read_text(), status=2).stderr
        self.assertIn("imports Base.g4, which cannot be read from here", error)

    def test_tokens_that_never_win(self):
        self.lexer(
            """
            LOW : [a-m]; HIGH : [n-z]; ANY : [a-z]; MORE : [a-z0];
            NUMBER : DIGIT+; DIGIT : [1-9]; GUARDED : '!' {p}?; BANG : '!'; LATE : '!' {q}?;
            fragment SPARE : 'x'; BLANK : ' '*;
            mode INSIDE; AGAIN : [a-z]; OUT : -> popMode;
            """
        )
        expected = {("dead-token", "ANY", "error"), ("dead-token", "DIGIT", "warning"), ("dead-token", "LATE", "error")}
        expected |= {("unused", "SPARE", "warning"), ("empty-token", "BLANK", "error"), ("empty-token", "OUT", "warning")}
        self.assertEqual(self.findings("L.g4", 1), expected)
        self.assertIn("LOW and HIGH come first", self.langeq("lint", "L.g4", status=1).stdout)

    def test_parser_rules_bring_literals_and_make_dead_tokens_matter(self):
        self.write("G.g4", "grammar G;\ns[int n] : '+' '-' DIGIT {x;} ;\nSIGN : [+]; MINUS : '-'; N : DIGIT+; DIGIT : [0-9];")
        self.assertEqual(self.findings("G.g4", 1), {("dead-token", "SIGN", "error"), ("dead-token", "DIGIT", "error")})
        self.lexer("N : DIGIT+; DIGIT : [0-9];", "SplitLexer")
        self.langeq("lint", "SplitLexer.g4")
        self.langeq("lint", "--strict", "SplitLexer.g4", status=1)
        self.write("SplitParser.g4", "parser grammar SplitParser; s : DIGIT;")
        self.langeq("lint", "SplitLexer.g4", status=1)


class Flex(LexerTest):
    def test_definitions(self):
        self.write(
            "s.l",
            '%top{\n#define X {}\n}\n%a 100\n/* note\n */\nD  [0-9]\n  int code;\nA  {D}{2}"\\t."\\d\\101\\x42\n'
            "B  [[:Alpha:]_]{-}[a-y](?i:{C})(?x: a b )\nC  c|d\nE  [^a].\nBAD  (\n%%\n",
        )
        self.words("s.l#A", ["12\t.dAB"], ["12\t.1AB"])
        self.words("s.l#B", ["zCab", "_dab"], ["acab", "zcAB"])
        self.words("s.l#E", ["\nb"], ["b\n", "ab", "bĀ"])
        self.assertIn("BAD that cannot be read", self.langeq("empty", "s.l#BAD", status=2).stderr)

    def test_rules_are_named_by_their_patterns(self):
        self.write("old.l", "D [0-9]\n%x S\n%%\n{D}+ { n(\"}\"); }\n<S>a |\n<S>b ;\n<<EOF>> ;\n%%\nint main() {}\n")
        self.write("new.l", (self.folder / "old.l").read_text().replace("0-9", "0-7"))
        rules = {rule["name"]: rule["change"] for rule in self.json("diff", "old.l", "new.l", status=1)["rules"]}
        self.assertEqual(rules, {"D": "narrowed", "<INITIAL>{D}+": "narrowed", "<S>a": "same", "<S>b": "same"})

    def test_a_rule_that_rejects_hides_none(self):
        self.write("s.l", "%%\n[a-z] { REJECT; }\na ;\na ;\n")
        self.assertEqual(self.findings("s.l", 1), {("dead-token", "<INITIAL>a (2)", "error")})

    @staticmethod
    def random_scanner(rng):
        def pattern(depth):
            if not depth or rng.random() < 0.3:
                return rng.choice(["a", "b", "A", "[ab]", "[^a]", ".", '"ab"', "{X}", r"\n", "[[:upper:]]", "(?i:a)"])
            left, right = pattern(depth - 1), pattern(depth - 1)
            return rng.choice([f"{left}{right}", f"({left}|{right})", f"({left})+", f"({left})*", f"({left})?", f"({left}){{1,2}}"])

        lines = [rng.choice(["%option noyywrap", "%option caseless"]), "%s SHARED", "%x ALONE", "X [ab]b?", "%%"]
        for _ in range(rng.randint(3, 9)):
            scope = rng.choice(["", "", "", "<SHARED>", "<ALONE>", "<*>", "<INITIAL,ALONE>"])
            rule = rng.choice(["", "", "", "^"]) + pattern(2) + rng.choice(["", "", "", "", "$", "/b"]) + " ;"
            lines += [f"{scope}{{", f"  {rule}", "}"] if scope and rng.random() < 0.3 else [scope + rule]
        return "\n".join(lines) + "\n"

    @unittest.skipUnless(shutil.which("flex"), "flex is not installed")
    def test_dead_rules_are_those_that_flex_warns_of(self):
        rng = random.Random(1)
        expected, names = set(), []
        for number in range(120):
            names.append(self.write(f"{number}.l", self.random_scanner(rng)))
            done = subprocess.run(["flex", "-t", names[-1]], cwd=self.folder, capture_output=True, text=True, check=True)
            expected |= {(names[-1], int(line)) for line in re.findall(r":(\d+): warning, rule cannot be matched", done.stderr)}
        findings = self.json("lint", *names, status=1)["findings"]
        self.assertEqual({(f["file"], f["line"]) for f in findings if f["kind"] == "dead-token"}, expected)
        self.assertGreater(len(expected), 50)


if __name__ == "__main__":
    unittest.main()
