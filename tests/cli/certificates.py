"""`--certificate` and `verify`, and the certificates that earlier releases wrote."""

import unittest

from cli import ROOT, CliTest

STORED = ROOT / "tests" / "certificate" / "version-1"

# The stored files never change. A claim is compared as text, so these pin how each kind of operand is numbered.
CLAIMS = {
    "textbook": ["book:(ab)*a", "pcre:a(ba)*"],
    "lookarounds": [r"python:(?a)\b(?=\w*\d)[a-z0-9]{2,3}(?<!0)", r"java:[a-z0-9]++"],
    "search": ["--match", "search", "js:/^colou?r|\U0001F600/", "re2:^(color|colour)|\U0001F600"],
    "files": [STORED / "operand.jff", STORED / "operand.fa"],
    "bits": [STORED / "operand.mata"],
    "grammar": [f"{STORED / 'operand.abnf'}#list", "ere:[0-9]+(,[0-9]+)*"],
    "expressions": ["--alphabet", "01", "--ignore", "book:ε", "expr:divisible(3, 2)", 'expr:~("0"* . reverse("1" . all?))', "book:1(0+1)"],
}


class Certificates(CliTest):
    def test_a_certificate_serves_only_whole_and_for_its_operands(self):
        operands = ["book:(ab)*a", "book:a(ba)*"]
        self.langeq("equal", "--certificate", "proof", *operands)
        self.assertEqual(self.json("verify", "proof", *operands)["claim"], "equal")
        self.assertIn("other operands", self.langeq("verify", "proof", "book:a", "book:a", status=1).stdout)
        lines = (self.folder / "proof").read_text().splitlines(keepends=True)
        self.assertIn("no row covers", self.langeq("verify", self.write("gap", "".join(lines[:-2] + lines[-1:])), *operands, status=1).stdout)
        self.langeq("verify", self.write("mailed", "".join(lines).replace("\n", " \r\n") + "    \r\n"), *operands)
        self.assertIn("cut short", self.langeq("verify", self.write("cut", "".join(lines[:-1])), *operands, status=2).stderr)
        self.langeq("equal", "--certificate", "none", "book:a", "book:b", status=1)
        self.assertFalse((self.folder / "none").exists())

    def test_through_a_pipe(self):
        proof = self.langeq("subset", "--certificate", "-", "book:a", "book:a*").stdout
        self.langeq("verify", "-", "book:a", "book:a*", stdin=proof)

    def test_stored_certificates_still_verify(self):
        self.assertEqual(sorted(CLAIMS), sorted(path.stem for path in STORED.glob("*.txt")))
        for name, arguments in CLAIMS.items():
            with self.subTest(name):
                self.langeq("verify", STORED / f"{name}.txt", *arguments)


if __name__ == "__main__":
    unittest.main()
