"""The notations of specifications, rules that nest, diff and lint."""

import subprocess
import unittest
from xml.etree import ElementTree

from cli import RuleTest

RFC = """

Network Working Group
Request for Comments: 0

1.  Syntax

   A pair is written as follows, where
   result = the two sides joined.

      pair  = name "=" value   ; as usual
      value = "yes" /
              "no"



Example                      Informational                      [Page 1]
\f
RFC 0                           Pairs                           May 2000


              / 1*DIGIT
      name  = 1*ALPHA

      This paragraph is indented, too.  For example:

         name=colour
         count = 5

      list  = 1#pair
      twice = "a"
      agreed = "a" / "b"

Appendix A.

   name = 1*ALPHA
   twice = "b"
   agreed = "b" / "a"
"""


class GrammarTest(RuleTest):
    def abnf(self, name, *rules):
        return self.write(name, "\n".join(rules) + "\n")


class Notations(GrammarTest):
    def test_abnf(self):
        self.abnf(
            "g.txt",
            '; about it\nTop = 2*3"a" %s"B" [%d49.50] 0<prose>\n  ; between\n\n  / %x30-32 *2hexdig',
            'top =/ %b1111010 ";"\nchar = "!"\nown = CHAR SP\nlist = 2#3"x"',
        )
        self.words("g.txt#TOP", ["aAB", "aaaB12", "1fF", "z;"], ["aB", "aab", "aaaaB", "3", "1fff"])
        self.words("g.txt#own", ["! "], ["a "])
        self.words("g.txt#list", ["x,x", "x ,\tx,x"], ["x", "x,,x", "x,x,x,x"])

    def test_large_repeats_are_exact(self):
        self.abnf("g.abnf", "a = 100*1000%x61", "b = 70*%x61", "huge = 1000(1000(1000%x61))")
        self.assertEqual(self.json("finite", "g.abnf#a")["size"], "901")
        self.words("g.abnf#b", ["a" * 70, "a" * 200], ["a" * 69])
        self.words("g.abnf#huge", [], ["a" * 5000])

    def test_the_text_of_an_rfc(self):
        self.write("rfc.txt", RFC.replace("\n", "\r\n"))
        self.words("rfc.txt#list", ["a=yes, b=12"], ["a=", "a=maybe"])
        self.words("rfc.txt#agreed", ["a", "b"], [])
        self.assertIn("two definitions of twice", self.error("empty", "rfc.txt#twice"))

    def test_a_document_in_the_older_notation_gets_a_warning(self):
        rules = "".join(f'   {name} = "a" | "b"\n' for name in ["x", "y", "z"])
        self.write("rfc.txt", f'Request for Comments: 0\n\n{rules}   pair = "a" "b"\n')
        self.assertIn("implied white space", self.langeq("finite", "rfc.txt#pair").stderr)
        self.words("rfc.txt#x", ["a", "B"], ["ab"])
        self.assertIn("not with |", self.error("finite", self.abnf("g.abnf", 'x = 1*"a" | "b"')))

    def test_w3c_ebnf(self):
        self.write(
            "g.bnf",
            "[1] Text ::= Char* - (Char* ']]' Char*) [WFC: No End] /* note */\n[2a] Char ::= [^#x0-#x1F\\] Odd ::= '\\' [-#'] ?\n",
        )
        self.words("g.bnf#Text", ["a]b]", ""], ["a]]b", "\\", "\t"])
        self.words("g.bnf#Odd", ["\\", "\\#", "\\-"], ["\\a"])

    def test_brackets_are_options_where_the_file_shows_that(self):
        self.write("g.ebnf", 'number ::= [sign] digit {digit}\nsign ::= "-"\ndigit ::= "0"..."9"\n')
        self.words("g.ebnf", ["-12", "3"], ["s1"])

    def test_iso_and_wirth_ebnf(self):
        self.write("iso", "(* a (* nested *) note *)\nwhole word = 2 * my\n letter, {'-'}-, [my letter - 'a'];\nmy letter = 'a' | 'b';\n")
        self.words("iso#whole word", ["ab-", "aa--b"], ["ab", "ab-a", "AB-"])
        self.write("wirth", 'id = letter { letter | `\\` | "\\t" } .\nletter = "a" … "c" .\nother = /* any letter */ .\n')
        self.words("wirth#id", ["ab\\\t"], ["d"])
        self.assertIn("prose /* any letter */", self.error("empty", "wirth#other"))

    def test_classic_bnf_with_and_without_quotes(self):
        self.write("q.bnf", '<a list> ::= <item>\n   | <a list> "," <item>\n<item> ::= "x"\n<item> ::= \'"\'\n')
        self.words("q.bnf#<a list>", ['x,",x'], ["X", "x,"])
        self.write("bare.bnf", "<e> ::= ( <e> ) | <d> | ε\n<d> ::= 0 | 1\n")
        self.words("bare.bnf", ["((1))", "()"], ["(0"])

    def test_jflap_grammars(self):
        def grammar(*productions):
            rows = "".join(f"<production><left>{left}</left><right>{right}</right></production>" for left, right in productions)
            return self.write("g.jff", f"<structure><type>grammar</type>{rows}</structure>")

        self.langeq("universal", grammar(("T", "aT"), ("T", ""), ("T", "bX")), "--alphabet", "a")
        self.assertIn("X has no production", self.langeq("lint", "g.jff", status=1).stdout)
        self.assertIn("not context-free", self.error("empty", grammar(("S", "aSb"), ("aS", "b"))))

    def test_syntax_errors_have_their_place(self):
        for name, text, message in [
            ("a.abnf", 'a = "x"\nb = ("y"\n', "a.abnf:2:5: this bracket is not closed"),
            ("b.abnf", 'a = "x" | "y"\n', "b.abnf:1:9: ABNF separates alternatives with /"),
            ("c.ebnf", "a ::= [z-a]\n", "c.ebnf:1:8: this range ends before it starts"),
            ("d.ebnf", "a = 'x';\nb = 'y'\n", "d.ebnf:2:8: the rule b does not end"),
            ("e.g4", "lexer grammar E;\nA : 'x ;\n", "e.g4:2:5: this literal is not closed"),
            ("f.l", "%%\n<S>a ;\n", "f.l:2:2: this start condition is not declared"),
        ]:
            self.assertIn(message, self.error("empty", self.write(name, text)))

    def test_deep_and_long_grammars_are_refused_or_answered(self):
        deep = "(" * 200000
        for name, text in [("a.abnf", f"a = {deep}"), ("b.ebnf", f"a ::= {deep}"), ("c.g4", f"grammar C; A : {deep}"), ("d.l", f"%%\n{deep} ;")]:
            self.assertIn("limit", self.error("empty", self.write(name, text)))
        self.abnf("chain.abnf", *(f'r{i} = "a" r{i + 1}' for i in range(20000)), 'r20000 = "a"')
        self.assertIn("chain of rules", self.error("empty", "chain.abnf#r0"))
        self.abnf("double.abnf", *(f"r{i} = r{i + 1} r{i + 1}" for i in range(60)), "r60 = [%x61]")
        self.words("double.abnf", ["a" * 20], ["b"])
        self.abnf("shared.abnf", *(f"r{i} = r{i + 1} %x61 / r{i + 1} %x62" for i in range(60)), 'r60 = ""')
        self.assertEqual(self.json("finite", "shared.abnf")["size"], str(2**60))


class Operands(GrammarTest):
    def test_obstacles_matter_only_where_they_are_reached(self):
        self.abnf("g.abnf", "top = middle", "middle = host / nuber", "host = <see elsewhere>", "number = 1*DIGIT", "lone = nuber")
        self.words("g.abnf#number", ["1"], [])
        self.assertIn("g.abnf:3:8: top reaches the prose <see elsewhere> in host, by top -> middle -> host", self.error("empty", "g.abnf#top"))
        self.assertIn("did you mean number?", self.error("empty", "g.abnf#lone"))
        self.assertIn("did you mean middle?", self.error("empty", "g.abnf#midle"))
        self.assertIn("no single start rule", self.error("empty", "g.abnf"))

    def test_defines_bind_override_and_may_nest(self):
        self.abnf("g.abnf", 'top = "<" host port ">"', "host = <see elsewhere>", 'port = "1"')
        self.abnf("h.abnf", 'nest = "(" [nest] ")"')
        self.words("g.abnf#top", ["<(())22>"], ["<(()2>", "<()1>"], "--define", "HOST=h.abnf#nest", "--define", "port=book:2*")

    def test_a_file_may_have_a_hash_in_its_name(self):
        self.abnf("c#.abnf", 'a = "x"')
        self.langeq("equal", "c#.abnf", "c#.abnf#a")

    def test_git_revisions_with_their_imports(self):
        def git(*arguments):
            subprocess.run(["git", "-c", "user.name=test", "-c", "user.email=test@example.org", *arguments], cwd=self.folder, check=True, capture_output=True)

        self.write("sub/L.g4", "lexer grammar L; import Base; A : B;")
        self.write("sub/Base.g4", "lexer grammar Base; fragment B : 'old';")
        git("init")
        git("add", ".")
        git("commit", "-m", "Start")
        self.write("sub/Base.g4", "lexer grammar Base; fragment B : 'new';")
        self.words("git:HEAD:sub/L.g4#A", ["old"], ["new"])
        self.words(f"git::{self.folder}/sub/L.g4#A", ["old"], [])
        self.langeq("diff", "git:HEAD:sub/L.g4", "sub/L.g4", status=1)
        self.assertIn("cannot read git:HEAD:none.abnf", self.error("empty", "git:HEAD:none.abnf#a"))
        self.assertIn("git:REVISION:PATH", self.error("empty", "git:--help:x"))


class Nesting(GrammarTest):
    def test_bodies_are_compared_with_references_as_symbols(self):
        self.abnf("a.abnf", 'l = "(" *(l / ALPHA) ")"')
        self.abnf("b.abnf", 'l = "(" *ALPHA *(l *ALPHA) ")"')
        self.abnf("c.abnf", 'list = "(" items ")"', "items = [item items]", "item = ALPHA / list")
        self.langeq("equal", "a.abnf", "b.abnf")
        self.langeq("equal", "a.abnf", "c.abnf")

    def test_what_is_neither_proved_nor_refuted_is_unknown(self):
        # Both are the words that are not of the form 0^n 1^n.
        self.abnf("a.abnf", 's = "0" s "1" / "1" *BIT / *BIT "0"')
        self.abnf("b.abnf", 's = *BIT "10" *BIT / t', 't = "0" t "1" / 1*"0" / 1*"1"')
        result = self.json("equal", "a.abnf#s", "b.abnf#s", status=3)
        self.assertRegex(result["reason"], rf"the rule t nests.*agree on all words up to length {result['agreed_length']}$")
        self.assertGreater(result["agreed_length"], 12)

    def test_a_long_witness_against_a_regular_language_is_the_shortest(self):
        self.abnf("a.abnf", "s = [%x61 s %x62]")
        self.abnf("b.abnf", "t = *500%x61 *%x62")
        self.assertEqual(self.json("subset", "a.abnf", "b.abnf", status=1)["witness"]["length"], 1002)
        self.langeq("subset", "a.abnf", "b.abnf", "--ignore", self.abnf("long.abnf", "t = 1000*%x61-62"))
        self.assertIn('"a"^n "b"^n', self.langeq("finite", "a.abnf", status=1).stdout)

    def test_max_depth_bounds_nesting_but_not_lists(self):
        self.abnf("g.abnf", 'value = "1" / "[" [values] "]"', 'values = value ["," values]')
        self.words("g.abnf#value", ["[1,1,1,1,[]]"], ["[[1]]"], "--max-depth", "1")
        bounded = self.langeq("equal", "g.abnf#value", "g.abnf#value", "--max-depth", "3")
        self.assertIn("at most 3 deep", bounded.stderr)


class Diff(GrammarTest):
    def setUp(self):
        super().setUp()
        self.abnf("old.abnf", "user = wide", 'wide = "1"', 'narrow = "1" / "2"', 'other = "1"', 'same = 1*"1"', 'gone = "1"')
        self.abnf("new.abnf", "user = wide", 'wide = "1" / "22"', 'narrow = "1"', 'other = "3"', 'same = "1" *"1"', 'fresh = "1"')

    def changes(self, *arguments, status):
        return [(rule["name"], rule["change"]) for rule in self.json("diff", *arguments, status=status)["rules"]]

    def test_root_changes_come_first_with_a_witness_for_each_direction(self):
        rules = self.json("diff", "old.abnf", "new.abnf", status=1)["rules"]
        self.assertEqual(
            [(r["name"], r["change"], r["gained"] and r["gained"]["text"], r["lost"] and r["lost"]["text"], r["through"]) for r in rules],
            [
                ("wide", "widened", "22", None, []),
                ("narrow", "narrowed", None, "2", []),
                ("other", "changed", "3", "1", []),
                ("fresh", "added", None, None, []),
                ("gone", "removed", None, None, []),
                ("user", "widened", "22", None, ["wide"]),
                ("same", "same", None, None, []),
            ],
        )

    def test_allowed_changes_pass(self):
        self.assertEqual(self.changes("old.abnf#user", "new.abnf#user", "--allow", "widened", status=0), [("wide", "widened"), ("user", "widened")])
        self.langeq("diff", "old.abnf#user", "new.abnf#user", status=1)
        self.langeq("diff", "old.abnf", "new.abnf", "--allow", "widened", status=1)
        self.langeq("diff", "old.abnf", "new.abnf", "--allow", "changed")
        self.error("diff", "old.abnf", "new.abnf", "--allow", "wider")

    def test_prose_is_never_guessed(self):
        self.abnf("old.abnf", "p = <one>", 'kept = p *p', 'hidden = p', 'shown = "a" p', "q = <two>")
        self.abnf("new.abnf", "p = <one>", 'kept = 1*p', 'hidden = p / "x"', 'shown = "a" p / "1"', "q = <three>")
        expected = {"p": "same", "kept": "same", "hidden": "unknown", "shown": "widened", "q": "unknown"}
        self.assertEqual(dict(self.changes("old.abnf", "new.abnf", status=1)), expected)
        self.langeq("diff", "old.abnf", "new.abnf", "--allow", "widened", status=3)
        self.langeq("diff", "old.abnf#hidden", "new.abnf#hidden", "--allow", "widened")

    def test_a_change_below_nesting_is_proved_to_be_a_widening(self):
        self.abnf("old.abnf", 'list = "(" *(list / atom) ")"', 'atom = "1"')
        self.abnf("new.abnf", 'list = "(" *(list / atom) ")"', 'atom = "1" / "2"')
        self.assertEqual(self.changes("old.abnf", "new.abnf", status=1), [("atom", "widened"), ("list", "widened")])

    def test_outputs_for_ci(self):
        tap = self.langeq("diff", "old.abnf", "new.abnf", "--tap", "--junit", "out.xml", status=1).stdout
        self.assertIn("1..7\nnot ok 1 - wide: widened\n", tap)
        suite = ElementTree.parse(self.folder / "out.xml").find("testsuite")
        self.assertEqual((suite.get("tests"), suite.get("failures")), ("7", "6"))
        annotations = self.langeq("diff", "old.abnf", "new.abnf", "--github", status=1).stdout
        self.assertIn('::error file=new.abnf,line=2,title=wide%3A widened::gains "22"\n', annotations)


class Lint(GrammarTest):
    def test_findings_with_their_lines(self):
        self.abnf("g.abnf", "top = word / numbr / loop", 'word = "a" / "b" / "c" / 1*("a" / "b")', "number = DIGIT", 'loop = "(" loop')
        found = [(f["line"], f["kind"], f["severity"]) for f in self.json("lint", "g.abnf", status=1)["findings"]]
        covered = (2, "covered-alternative", "warning")
        self.assertEqual(found, [(1, "undefined", "error"), covered, covered, (3, "unused", "warning"), (4, "empty", "error")])

    def test_an_alternative_that_its_own_recursion_needs_is_not_covered(self):
        self.abnf("g.abnf", 's = "a" / s s / "(" s ")" / ""')
        self.assertEqual(self.json("lint", "--strict", "g.abnf")["findings"], [])

    def test_one_bad_file_does_not_hide_the_next(self):
        done = self.langeq("lint", self.abnf("a.abnf", "a = ("), self.abnf("b.abnf", "b = c"), status=2)
        self.assertIn("a.abnf:1:", done.stderr)
        self.assertIn("c is used but not defined", done.stdout)


if __name__ == "__main__":
    unittest.main()
