"""convert, draw, info, count and words from the command line."""

import csv
import io
import math
import re
import shutil
import unittest
from xml.etree import ElementTree

from cli import CliTest

SVG = "{http://www.w3.org/2000/svg}"
ENDS_WITH_AB = "     a      b\n-> 1 {1,2}  1\n   2 -      3\n*  3 -      -\n"
WITH_EPSILON = "     a  b  ε\n-> p p  -  q\n*  q -  q  -\n   u u  p  -\n"
BITS = "@NFA-bits\n%Initial q0\n%Final q1\nq0 a1 | a2 q1\n"


def kth_from_end(k):
    return f"book:(a+b)*a(a+b)^{{{k - 1}}}"


class Convert(CliTest):
    def rows(self, *arguments):
        return [line.split() for line in self.langeq("convert", *arguments).stdout.splitlines()]

    def test_subsets_are_named(self):
        self.assertEqual(
            self.rows("--determinize", self.write("n.fa", ENDS_WITH_AB))[1:],
            [["->", "{1}", "{1,2}", "{1}"], ["{1,2}", "{1,2}", "{1,3}"], ["*", "{1,3}", "{1,2}", "{1}"]],
        )

    def test_subsets_are_closed(self):
        rows = self.rows("--determinize", self.write("e.fa", WITH_EPSILON))
        self.assertEqual(rows[1:], [["->*", "{p,q}", "{p,q}", "{q}"], ["*", "{q}", "-", "{q}"]])

    def test_products_are_named(self):
        self.write("x.fa", "     a\n->* 1 2\n    2 1\n")
        self.write("y.fa", "     a\n->* 1 2\n    2 2\n")
        self.assertEqual(
            self.rows('expr:load("x.fa") & load("y.fa")')[1:],
            [["->*", "(1,1)", "(2,2)"], ["(2,2)", "(1,2)"], ["(1,2)", "(2,2)"]],
        )

    def test_constructions_apply_in_order(self):
        self.assertEqual(len(self.rows("--reverse", "--minimize", kth_from_end(4))), 1 + 5)
        self.assertEqual(len(self.rows("--minimize", "--reverse", kth_from_end(4))), 1 + 16)

    def test_steps(self):
        steps = self.langeq("convert", "--minimize", "--steps", self.write("e.fa", WITH_EPSILON)).stdout
        self.assertIn("E(p) = {p,q}", steps)
        self.assertIn('"a" is accepted from {p,q} but not from {q}', steps)

    def test_separating_words_separate(self):
        table = self.langeq("convert", "--minimize", "--complete", "book:a*(abba+bb)").stdout
        steps = self.langeq("convert", "--minimize", "--steps", "-", stdin=table).stdout
        claims = re.findall(r'"(\w*)".* from (\w+) but not from (\w+)', steps)
        self.assertGreater(max(len(word) for word, _, _ in claims), 1)
        for word, *states in claims:
            for status, state in enumerate(states):
                moved = re.sub(rf"^(\*?) +{state} ", rf"->\1 {state} ", table.replace("->", "  "), flags=re.M)
                self.langeq("accepts", "-", word, stdin=moved, status=status)

    def test_files_take_their_format_from_the_extension(self):
        given = self.write("e.fa", WITH_EPSILON)
        for name in ("o.fa", "o.csv", "o.JFF", "o.mata", "o.dot", "o.book", "o.pcre"):
            self.assertEqual(self.langeq("convert", given, "-o", name).stdout, "")
            self.langeq("equal", name, "book:a*b*")
        self.assertIn("--to", self.langeq("convert", given, "-o", "o.docx", status=2).stderr)

    def test_a_refusal_leaves_the_file(self):
        self.write("o.jff", "old")
        self.assertIn("--alphabet", self.langeq("convert", "pcre:.", "-o", "o.jff", status=2).stderr)
        self.assertEqual((self.folder / "o.jff").read_text(), "old")

    def test_alphabet_and_ignored_words(self):
        self.langeq("convert", "--complement", "--alphabet", "ab", "--ignore", "book:aa", "book:a*", "-o", "o.fa")
        self.langeq("equal", "o.fa", "book:aa+a*b(a+b)*")

    def test_regexes_are_short(self):
        self.assertEqual(self.langeq("convert", "--to", "book", "expr:divisible(3, 2)").stdout, "(0+1(01*0)*1)*\n")
        for pattern in (r"[0-9]+(?:\.[0-9]+)?", "[ab]*a[ab]{9}", "[0-9]{4}-[0-9]{2}", "(?!)"):
            dfa = self.langeq("convert", "--minimize", "--trim", "--alphabet", "0-9ab.-", f"pcre:{pattern}").stdout
            self.assertEqual(self.langeq("convert", "--to", "pcre", "-", stdin=dfa).stdout, pattern + "\n")

    def test_csv_has_no_formula(self):
        text = self.langeq("convert", "--to", "csv", r"pcre:=\+-@").stdout
        self.assertEqual([cell for row in csv.reader(io.StringIO(text)) for cell in row if cell[0] in "=+-@"], [])

    def test_jflap_states_stand_apart(self):
        for modulus in (1, 2, 7, 16, 17, 40):
            text = self.langeq("convert", "--to", "jflap", f"expr:divisible({modulus}, 2)").stdout
            points = [[float(state.findtext(axis)) for axis in "xy"] for state in ElementTree.fromstring(text).iter("state")]
            self.assertEqual(len(points), modulus)
            self.assertGreater(min(map(min, points)), 40)
            self.assertTrue(all(math.dist(p, q) > 80 for i, p in enumerate(points) for q in points[:i]))

    def test_json(self):
        report = self.json("convert", "--to", "book", "--steps", "book:a")
        self.assertEqual((report["verdict"], report["text"]), ("holds", "a\n"))
        self.assertIn("The automaton", report["steps"])

    def test_limits(self):
        self.langeq("convert", "--minimize", "--max-memory", "20M", kth_from_end(40), status=3)
        self.langeq("convert", "--minimize", "--timeout", "0.2", kth_from_end(40), status=3)


@unittest.skipUnless(shutil.which("dot"), "Graphviz is missing")
class Draw(CliTest):
    def edges(self, *arguments):
        """Each labelled arrow's text, and whether it is highlighted."""
        groups = ElementTree.fromstring(self.langeq("draw", *arguments).stdout).iter(SVG + "g")
        return sorted(
            (group.findtext(SVG + "text"), group.find(SVG + "path").get("stroke") != "black")
            for group in groups
            if group.get("class") == "edge" and group.findtext(SVG + "text")
        )

    def test_labels_are_merged(self):
        self.assertEqual(self.edges("--minimize", "book:a+b+c+d+e+<"), [("<, [a-e]", False)])

    def test_the_accepting_run_is_highlighted(self):
        given = self.write("n.fa", ENDS_WITH_AB)
        self.assertEqual(self.edges("--word", "ab", given), [("a", True), ("a, b", False), ("b", True)])
        self.assertEqual(self.edges("--word", "bx", given), [("a", False), ("a", False), ("b", False), ("b", True)])

    def test_binary_formats(self):
        for name, magic in (("o.png", b"\x89PNG"), ("o.pdf", b"%PDF")):
            self.langeq("draw", "book:a*", "-o", name)
            self.assertEqual((self.folder / name).read_bytes()[:4], magic)

    def test_too_many_states(self):
        self.assertIn("limit", self.langeq("draw", "--minimize", kth_from_end(11), status=2).stderr)


class Describe(CliTest):
    def assert_has(self, report, **expected):
        self.assertEqual({key: report[key] for key in expected}, expected)

    def test_info(self):
        report = self.json("info", self.write("e.fa", WITH_EPSILON))
        self.assert_has(report, states=3, transitions=5, deterministic=False, complete=False, minimal=False)
        self.assert_has(report, unreachable=["u"], dead=[], subset_states=2, minimal_states=3, homogeneous=False)
        report = self.json("info", self.write("h.fa", "     a      b\n-> 1 {1,2}  3\n*  2 -      3\n   3 2      -\n"))
        self.assert_has(report, homogeneous=True, subset_bound="5")
        self.assert_has(self.json("info", "expr:divisible(7, 2)"), deterministic=True, complete=True, minimal=True)
        self.assert_has(self.json("info", "book:∅"), subset_states=1, minimal_states=1)

    def test_info_past_the_limits(self):
        for limit in (["--max-memory", "20M"], ["--timeout", "0.2"]):
            self.assert_has(self.json("info", *limit, kth_from_end(40)), subset_states=None, minimal_states=None)

    def test_counts_are_exact(self):
        self.assertEqual(self.json("count", "--max-length", 30, "pcre:[a-z]*")["counts"], [str(26**n) for n in range(31)])

    def test_generating_functions_are_in_lowest_terms(self):
        for operand, fraction in {
            "book:(a+ba)*": "1 / (1 - x - x^2)",
            "book:a*b*": "1 / (1 - 2x + x^2)",
            "book:a(aa)*+(bb)*": "1 / (1 - x)",
            "book:ε+ab+ba": "1 + 2x^2",
            "book:∅": "0",
            kth_from_end(6): "32x^6 / (1 - 2x)",
        }.items():
            self.assertEqual(self.json("count", operand)["generating_function"]["text"], fraction)

    def test_words_go_by_code_point(self):
        self.assertEqual(self.json("words", "--limit", 6, "pcre:[a0]?|B|[a0]z")["words"], ["", "0", "B", "a", "0z", "az"])
        self.assertEqual(self.json("words", "--limit", 2, kth_from_end(40))["words"], ["a" * 40, "a" * 39 + "b"])
        self.assertEqual(self.json("words", self.write("b.mata", BITS))["words"], ["01", "10", "11"])

    def test_odd_words_are_quoted(self):
        self.assertEqual(self.langeq("words", r"pcre:\e|a b|a ").stdout, '"\\u{1B}"\n"a "\na b\n')

    def test_samples(self):
        def sample(seed):
            return self.json("words", "--sample", 5, "--length", 30, "--seed", seed, "pcre:[a-z]*7")["words"]

        self.assertEqual(sample(1), sample(1))
        self.assertEqual(len({word for word in sample(1) + sample(2) if re.fullmatch("[a-z]{29}7", word)}), 10)
        self.assertIn("--length", self.langeq("words", "--sample", 1, "book:a*", status=2).stderr)
        self.assertEqual(sorted(self.json("words", "--sample", 9, "book:a+bb")["words"]), ["a", "bb"])

    def test_bad_numbers(self):
        self.langeq("count", "--max-length", -1, "book:a", status=2)
        self.langeq("words", "--limit", -1, "book:a", status=2)
        self.langeq("count", "--max-length", 2**62, "--max-memory", "50M", "book:a", status=3)


if __name__ == "__main__":
    unittest.main()
