"""The parser rules of ANTLR 4."""

import subprocess
import unittest

from cli import RuleTest


class ParserRules(RuleTest):
    def test_literals_are_tokens(self):
        self.write(
            "G.g4", r"grammar G; s : 'if' ',' ' ' '\'' A? EOF ; letters : A B+ ; IF : 'if' ; A : 'a' | 'A' ; B : 'b' ;"
        )
        self.words(
            "G.g4#s", [r"IF ',' ' ' '\'' EOF", r"IF ',' ' ' '\'' A EOF"], [r"'if' ',' ' ' '\'' EOF", r"IF ',' ' ' '\''"]
        )
        self.words("G.g4#letters", ["A B B", "AB"], ["A", "a b"])

    def test_what_does_not_touch_the_language(self):
        self.write(
            "G.g4",
            """grammar G; tokens { EXTRA, } @parser::members { char c = '}'; }
            public s [int[] n] returns [String t = "]"] throws A, B locals [int i]
                options { k = 1; } @init { i = 0; } @after {}
                : <assoc=right> x=ID xs+=t[1, "]"]*?
                  (options { greedy = false; } : y=(EXTRA<node=N> | ) )?? {go();} # First
                | ( : ID ID ID ) # Second
                ;
                catch [Error e] { } finally { }
            t [int a, String b] : NUMBER ;
            """,
        )
        self.write("H.g4", "grammar H; s : ID NUMBER* EXTRA? | ID ID ID ;")
        self.langeq("equal", "G.g4", "H.g4")

    def test_wildcards_match_what_can_reach_the_parser(self):
        self.write(
            "G.g4",
            "grammar G; tokens { TAG } any : . ; other : ~('a' | ';') ; AA : 'a' "
            "; GAP : ' ' -> skip ; BB : 'b' -> type(CC) ;",
        )
        self.words("G.g4#any", ["AA", "TAG", "CC", "';'"], ["GAP", "BB", "EOF"])
        self.assertEqual(self.json("finite", "G.g4#other")["size"], "2")

    def split_grammar(self, folder, sign):
        self.write(
            f"{folder}/P.g4",
            "parser grammar P; options { tokenVocab = L; } import Base; sum : term ('+' term)* ; atom : ID ;",
        )
        self.write(f"{folder}/Base.g4", "parser grammar Base; term : atom ; atom : NUMBER {lost();} ;")
        self.write(
            f"{folder}/L.g4", f"lexer grammar L; options {{ caseInsensitive = true; }} {sign} : '+' ; ID : [a-z]+ ;"
        )

    def test_a_split_grammar_with_imports_in_another_revision(self):
        def git(*arguments):
            subprocess.run(
                ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", *arguments],
                cwd=self.folder,
                check=True,
                capture_output=True,
            )

        self.split_grammar("sub", "PLUS")
        git("init")
        git("add", ".")
        git("commit", "-m", "Start")
        self.split_grammar("sub", "ADD")
        self.words("git:HEAD:sub/P.g4", ["ID PLUS ID"], ["ID ADD ID", "NUMBER"])
        self.words("sub/P.g4#sum", ["ID ADD ID"], ["ID PLUS ID"])
        self.words("sub/P.g4#ID", ["aB"], ["1"])
        self.langeq("diff", "git:HEAD:sub/P.g4", "sub/P.g4", "--allow", "refactored")

    def test_without_its_lexer_a_literal_is_not_guessed(self):
        self.split_grammar("old", "PLUS")
        (self.folder / "old/L.g4").unlink()
        self.words("old/P.g4#term", ["ID"], [])
        self.assertIn("takes its tokens from L.g4, which is not beside it", self.error("empty", "old/P.g4#sum"))
        self.write("old/Q.g4", (self.folder / "old/P.g4").read_text().replace("'+'", "PLUS"))
        self.langeq("diff", "old/P.g4", "old/Q.g4", status=3)

    def test_errors_have_their_place(self):
        for rules, message in [
            ("s : 'a'..'z' ;", "G.g4:2:5: a parser rule has no ranges"),
            ("s : [a-z] ;", "G.g4:2:5: expected a token, a rule or a bracket"),
            ("s : (A | B ;", "G.g4:2:5: this bracket is not closed"),
            ("s : A\nt : B ;", "G.g4:3:3: expected a token, a rule or a bracket, found `:`"),
            ("s : A ; s : B ;", "G.g4:2:9: the rule s is defined twice"),
            ("s : " + "(" * 100000 + ";", "limit"),
        ]:
            place, _, cause = message.rpartition(": ")
            error = self.error("empty", self.write("G.g4", f"grammar G;\n{rules}\n"))
            self.assertTrue(error.startswith(place) and cause in error, error)

    def test_a_parser_rule_that_does_not_parse_hides_no_other(self):
        self.write("G.g4", "grammar G; tokens { PLUS = '+'; } sum : ID PLUS^ ID -> ^(ID) ; name : ID ; ID : 'a' ;")
        self.words("G.g4#name", ["ID"], [])
        self.write("H.g4", (self.folder / "G.g4").read_text().replace("^(ID)", "ID"))
        self.langeq("diff", "G.g4", "H.g4", status=3)

    def test_lint_looks_at_both_levels(self):
        self.write("G.g4", "grammar G; s : t | ID | lost ; t : ID ; spare : ID ; ID : [a-z]+ ; fragment IDLE : 'x' ;")
        found = {(f["kind"], f["name"]) for f in self.json("lint", "G.g4", status=1)["findings"]}
        self.assertEqual(
            found, {("undefined", "lost"), ("covered-alternative", "s"), ("unused", "spare"), ("unused", "IDLE")}
        )


if __name__ == "__main__":
    unittest.main()
