"""Problem files, expr: operands and the outputs of check."""

import unittest
from xml.etree import ElementTree

from cli import ROOT, CliTest


class ProblemTest(CliTest):
    def verdicts(self, text, *options, status):
        report = self.json("check", self.write("p.lq", text), *options, status=status)
        return [assertion["verdict"] for assertion in report["assertions"]]

    def holds(self, text):
        self.assertEqual(set(self.verdicts(text, status=0)), {"holds"})


class Language(ProblemTest):
    def test_the_worked_problems_hold(self):
        self.assertGreater(len(self.json("check", ROOT / "problems")["assertions"]), 40)

    def test_precedence(self):
        self.holds(
            """alphabet "abc"
            assert "a" | "b" . "c" == {"a", "bc"}
            assert ~"a"* == ~("a"*)
            assert ~"a" . "b" == (~"a") . "b"
            assert {"a", "b"} - "a" & "b" == {"a", "b"}
            assert "a" | "a" - "a" == "a"
            assert {"a", "b"} - "a" ^ "a" == {"a", "b"}
            assert "a"{2} | "b"{1,2} | "c"{,1} == {"aa", "b", "bb", "", "c",}
            assert "a"{2,}? == "" | "aa" . "a"*
            """
        )

    def test_every_comparison_can_hold_and_fail(self):
        claims = {
            '"a" < "a"*': '"a" < "a"',
            '"a"* > "a"': '"a" > "a"*',
            '"a" >= "a"': 'none >= "a"',
            '"a" != "b"': '"a" != "a"',
            '"a" not in none': 'not "a" in "a"',
            "empty({})": 'empty("")',
            'universal("a"*)': 'universal("a"+)',
            'not finite("a"*)': 'not finite("a")',
            'disjoint("a" | "b", "b" | "c", "a" | "c")': 'disjoint("a", "a"*)',
            "count(pcre`[0-9]*`, 30) == 10^30": 'count("a"*, 3) > 1',
            'states("a"*) < states("a")': "states(none) == 0",
        }
        text = "".join(f"assert {true}\nassert {false}\n" for true, false in claims.items())
        self.assertEqual(self.verdicts(text, status=1), ["holds", "fails"] * len(claims))

    def test_words_with_escapes_and_named_symbols(self):
        self.write("sub/words.txt", "b\r\n\r\nb a\r\n")
        self.write(
            "sub/p.lq",
            r"""assert "\u{e9}\x41\t\\\"" in pcre`éA\t\\"`
            assert "a`b" in js`a``b`
            assert "send ack" in ["send", "ack"]*
            assert map(["send", "ack"], "send" -> "01", "ack" -> ["ok"]) == ["0", "1", "ok"]
            assert ["1", "10"] in divisible(7, 60)
            assert wordlist("words.txt") == {"b a", "b"}
            """,
        )
        self.langeq("check", "sub")

    def test_settings_hold_from_their_line_on(self):
        self.write("g.abnf", 'nest = "(" [nest] ")" / a-name\n')
        self.holds(
            """assert pcre`a+` != pcre`a`
            match search
            assert pcre`a+` == pcre`a`
            match span
            assert pcre`a+` != pcre`a`
            assert pcre`a+?` == pcre`a`
            match full
            ignore ""
            assert "a"* == "a"+
            ignore none
            assert "a"* != "a"+
            define "a-name" = "x"
            depth 1
            assert load("g.abnf") == {"x", "()", "(x)", "(())"}
            depth any
            assert "((x))" in load("g.abnf") - "x"
            """
        )

    def test_expressions_are_operands(self):
        self.langeq("equal", "expr:~book`(a+b)*a` & ~\"\"", "book:(a+b)*b")
        self.assertIn("<expr>:1:7: ", self.langeq("empty", 'expr:"a" | | "b"', status=2).stderr)


class Errors(ProblemTest):
    def test_one_bad_assertion_hides_no_other(self):
        text = """let good = "a"
            let missing = load("missing.fa")
            assert good == (
            assert missing == good
            assert goood == good
            assert pcre`a(` == good
            assert good == "b"
            assert good == good
            let unused = divisible(3, 1)
            """
        self.assertEqual(self.verdicts(text, status=2), ["error"] * 4 + ["fails", "holds", "error"])
        errors = self.langeq("check", "p.lq", "--quiet", status=2).stderr
        for expected in ["p.lq:2:27: cannot read missing.fa", "p.lq:3:29: expected", "did you mean good?", "p.lq:6:26: ", "p.lq:9:26: the base"]:
            self.assertIn(expected, errors)

    def test_nothing_is_judged_after_a_broken_setting(self):
        self.assertEqual(self.verdicts('match serch\nassert "a" == "a"\n', status=2), ["error", "error"])

    def test_each_assertion_has_its_own_limits(self):
        text = 'assert states(book`(a+b)*a` . {"a", "b"}{40}) > 1\nassert "a" == "a"\n'
        self.assertEqual(self.verdicts(text, "--max-memory", "20M", status=3), ["unknown", "holds"])

    def test_limits(self):
        doubling = 'let a0 = "a"\n' + "".join(f"let a{i + 1} = a{i} . a{i}\n" for i in range(60)) + "assert empty(a60)\n"
        for text in ["assert " + "(" * 200000, "assert " + "~" * 200000, 'assert empty("a"' + "*" * 200000 + ")", doubling]:
            self.assertIn("limit", self.langeq("check", self.write("p.lq", text), status=2).stderr)
        self.holds('assert "a" in ' + " | ".join(['"a"'] * 5000))

    def test_checking_nothing_is_no_success(self):
        self.langeq("check", self.write("p.lq", "# to do\n"), status=2)
        self.langeq("check", "missing.lq", self.write("q.lq", 'assert "a" == "a"'), status=2)


class Outputs(ProblemTest):
    def setUp(self):
        super().setUp()
        self.write("p.lq", 'assert "first": "a" == "a"\n\nassert "<b> & #1, 100%": "a"* <= "a"?\nassert empty(none)\n')

    def test_text_and_json_name_the_line_and_the_witness(self):
        self.assertEqual(
            self.langeq("check", "p.lq", status=1).stdout,
            'p.lq:3: fails: <b> & #1, 100%\n    not a subset: "aa" is in "a"* but not in "a"?\n3 assertions: 2 hold, 1 fails\n',
        )
        failure = self.json("check", "p.lq", status=1)["assertions"][1]
        self.assertEqual((failure["file"], failure["line"], failure["witness"]["text"]), ("p.lq", 3, "aa"))

    def test_names_stay_text_in_every_format(self):
        output = self.langeq("check", "p.lq", "--tap", "--github", "--junit", "out.xml", status=1).stdout
        self.assertIn("1..3\nok 1 - first\nnot ok 2 - <b> & \\#1, 100%\n", output)
        self.assertIn("::error file=p.lq,line=3,title=<b> & #1%2C 100%25::not a subset", output)
        failed = ElementTree.parse(self.folder / "out.xml").find(".//testcase[failure]")
        self.assertEqual(failed.get("name"), "<b> & #1, 100%")

    def test_shards_share_out_all_assertions(self):
        def lines(*options):
            return [assertion["line"] for assertion in self.json("check", "p.lq", "p.lq", *options, status=1)["assertions"]]

        self.assertEqual(lines("--shard", "1/2") + lines("--shard", "2/2"), [1, 4, 3, 3, 1, 4])
        self.assertEqual(lines("--jobs", "1"), lines("--jobs", "4"))
        self.langeq("check", "p.lq", "--shard", "5/5")
        self.langeq("check", "p.lq", "--shard", "0/2", status=2)


if __name__ == "__main__":
    unittest.main()
