"""`grade`: the files that it writes, with the pages in headless Chromium."""

import csv
import html
import json
import os
import re
import shutil
import subprocess
import unittest
from unittest import mock

from cli import CliTest
from homework import ENDS_IN_ABB, RIGHT, WRONG, dfa, jff, zipped

MARKUP = '<img src=x>&lt;"\\N'
CLASS = {
    "student-01/q1.jff": RIGHT,
    "student-02/q1.jff": WRONG,
    "=1+1;@A1/q1.jff": jff(dfa("10 12 13 10") + [(0, "<", 3)], [3], names=MARKUP + "{}"),
    "<b>\x1b[2J/q1.jff": "",
    "../../outside/q1.jff": RIGHT,
}
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
# The pages forbid scripts, so this one looks at them from outside.
PROBE = """<body><script>
const probe = name => new Promise(done => {
  const frame = Object.assign(document.createElement("iframe"), {src: name, width: 400, height: 800});
  frame.onload = () => {
    const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
    all("details").forEach(details => details.open = true);
    done({
      tags: [...new Set(all("*").map(element => element.localName))],
      diagrams: all("svg").filter(svg => svg.getBoundingClientRect().width > 100).length,
      marked: all("svg text[fill='#9a3412']").map(text => text.textContent),
      broken: all("a").filter(link => !page.getElementById(link.hash.slice(1))).length,
      overflows: page.documentElement.scrollWidth > 400,
      text: page.body.innerText});
  };
  document.body.append(frame);
});
Promise.all(NAMES.map(probe)).then(found => document.body.textContent = JSON.stringify(found));
</script>"""


class Reports(CliTest):
    def grade(self, *options, status=1):
        self.write("sheet.ini", f"[q1]\nreference = {ENDS_IN_ABB}\npoints = 4\n")
        return self.langeq("grade", "sheet.ini", self.write("class.zip", zipped(CLASS)), *options, status=status)

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def rows(self, name):
        self.assertTrue(self.read(name).startswith("\ufeffname,"))
        return list(csv.DictReader(self.read(name)[1:].splitlines()))

    def test_terminal(self):
        text = self.grade().stdout
        self.assertRegex(text, r'student-02 +q1 +wrong +2.68/4 +wrongly rejects "ababb"')
        self.assertIn("q1: 2 correct, 2 wrong, 1 unreadable", text)
        self.assertNotIn("\x1b", text)

    def test_spreadsheets(self):
        self.grade("--csv", "grades.csv", "--gradebook", "book.csv")
        rows = self.rows("grades.csv")
        self.assertEqual([row["result"] for row in rows], ["correct", "wrong", "wrong", "unreadable", "correct"])
        self.assertEqual((rows[1]["points"], rows[1]["wrongly_rejected"][:7]), ("2.68", '"ababb"'))
        self.assertEqual(rows[2]["name"], "'=1+1;'@A1")
        self.assertEqual([(row["total"], row["q1"]) for row in self.rows("book.csv")[:2]], [("4", "4"), ("2.68", "2.68")])
        self.assertEqual(self.grade("--csv", "-").stdout, self.read("grades.csv"))

    def test_gradescope(self):
        self.write("upload/mine.jff", WRONG)
        for repairs in ("hide", "show"):
            options = "--student", "you", "--points", "4", "--repairs", repairs, "--gradescope", "results.json"
            self.langeq("grade", ENDS_IN_ABB, "upload", *options, status=1)
            results = json.loads(self.read("results.json"))
            (test,) = results["tests"]
            self.assertEqual((results["score"], results["output_format"]), (2.68, "text"))
            self.assertEqual((test["score"], test["max_score"], test["status"]), (2.68, 4, "failed"))
            self.assertIn('wrongly rejects "ababb": q0 ─a→ q1', test["output"])
            self.assertEqual("repairs it" in test["output"], repairs == "show")
            self.assertNotIn("(a+b)", self.read("results.json"))

    def test_feedback_shows_only_ones_own(self):
        self.grade("--feedback", "pages")
        names = sorted(path.name for path in (self.folder / "pages").iterdir())
        self.assertEqual(names, ["_1_1__A1.html", "_b__u_1B__2J.html", "outside.html", "student-01.html", "student-02.html"])
        page = self.read("pages/student-02.html")
        self.assertIn("ababb", page)
        for secret in ("student-01", "(a+b)", "repairs it", "class.zip"):
            self.assertNotIn(secret, page)
        self.grade("--feedback", "pages", "--repairs", "show")
        self.assertIn("repairs it", self.read("pages/student-02.html"))

    def test_students_whose_pages_would_share_a_name(self):
        self.write("two.zip", zipped({"s 1/a.jff": RIGHT, "S_1/a.jff": RIGHT}))
        self.langeq("grade", ENDS_IN_ABB, "two.zip", "--feedback", "pages")
        self.assertEqual(sorted(path.name for path in (self.folder / "pages").iterdir()), ["S_1.2.html", "s_1.html"])

    def test_one_unwritable_file_does_not_cost_the_others(self):
        self.assertIn("gone/grades.csv", self.grade("--csv", "gone/grades.csv", "--gradebook", "book.csv", status=2).stderr)
        self.assertEqual(len(self.rows("book.csv")), len(CLASS))

    def test_page_without_graphviz(self):
        with mock.patch.dict(os.environ, PATH=str(self.folder)):
            self.grade("--html", "report.html")
        self.assertIn("No diagram", self.read("report.html"))

    @unittest.skipUnless(CHROMIUM and shutil.which("dot"), "needs chromium and dot")
    def test_pages_in_a_browser(self):
        self.grade("--html", "report.html", "--feedback", ".")
        self.write("probe.html", PROBE.replace("NAMES", json.dumps(["report.html", "student-02.html", "_1_1__A1.html"])))
        flags = ["--headless", "--no-sandbox", "--disable-gpu", "--allow-file-access-from-files", "--no-first-run"]
        flags += ["--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"]
        flags += [f"--user-data-dir={self.folder / 'profile'}", "--virtual-time-budget=5000", "--dump-dom"]
        done = subprocess.run(
            [CHROMIUM, *flags, (self.folder / "probe.html").as_uri()], capture_output=True, encoding="utf-8", timeout=120
        )
        report, own, odd = pages = json.loads(html.unescape(re.search("<body>(.*)</body>", done.stdout, re.S)[1]))
        self.assertEqual([page["diagrams"] for page in pages], [4, 1, 1])
        for page in pages:
            self.assertFalse({"img", "b", "script", "link"} & set(page["tags"]))
            self.assertEqual((page["broken"], page["overflows"]), (0, False))
        self.assertIn('Group 1 wrongly rejects "ababb"', report["text"])
        self.assertIn("<b>", report["text"])
        # ababb never leaves q0, q1 and q2, on four of the eight transitions.
        self.assertEqual(sorted(own["marked"]), ["a", "a", "b", "b", "q0", "q1", "q2"])
        self.assertEqual(sorted(odd["marked"]), sorted([MARKUP + "0", MARKUP + "3", "<"]))


if __name__ == "__main__":
    unittest.main()
