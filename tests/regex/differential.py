"""Seeded random patterns and words, compared with each dialect's real engine.

LANGEQ_SEED and LANGEQ_SCALE pick other and more cases.
"""

import itertools
import json
import os
import random
import re
import subprocess
import unittest

import engines
from cli import LANGEQ

SEED = int(os.environ.get("LANGEQ_SEED", 1))
SCALE = int(os.environ.get("LANGEQ_SCALE", 1))

CHARACTERS = [*"aaabbbABkKsSiI_1-] .{&\n\n\r\t\x0b\x1c\x85\u2028éÉσςΣ²٣\u212a\u017f\u0130\u0131\u0301\xa0😀𐐀"]
LITERALS = [*"aaabbbAksi1 é-σ😀", r"\.", r"\n", r"\r", r"\x41", "."]
CLASSES = r"[ab] [^a] [a-k] [^\n] [\w-] [^\W_] [\d\s] [A-Z] [é-ſ] []a] [^\s] \d \D \w \W \s \S".split()
PROPERTIES = r"\p{L} \p{Lu} \P{Lu} \p{Nd} [^\p{Ll}] [\P{Ll}a]".split()
EXTRAS = {
    "pcre": PROPERTIES + r"\h \v \R \N \p{Greek} \p{Xwd} [[:upper:]] [[:^alpha:]] \Qa.\E (?i) (?-i) \x{1F600}".split(),
    "python": r"\U0001F600 \u212a \101 [^K] (?#a)".split(),
    "java": PROPERTIES + r"\h \v \R \p{IsGreek} \p{Lower} \p{IsAlphabetic} [a-z&&[^b]] [^a[b]] \Qa.\E (?i) \0101".split(),
    "re2": PROPERTIES + r"\p{Greek} [[:upper:]] [[:^alpha:]] \Qa.\E \x{1F600}".split(),
    "js": PROPERTIES + r"[^] [] \uD83D \uDE00 \u{1F600} \p{Script=Greek} [\w--[ab]] [\q{ab|b}a] [😀] \cJ".split(),
    "ere": r"[[:alpha:]] [[:upper:]] [[:lower:]] [[:space:]] [[:punct:]] [[:graph:]] [[:blank:]] [^[:alnum:]]".split(),
}
ANCHORS = {"pcre": r"\A \z \Z", "python": r"\A \Z", "java": r"\A \z \Z", "re2": r"\A \z", "js": "", "ere": r"\< \>"}
FLAGS = {"pcre": "imsxU", "python": "imsxa", "java": "imsxduU", "re2": "imsU", "js": "imsuuvy", "ere": ""}
SOUP = [*"aab()[]{}|*+?^$.\\\\\\-,:#&=!<>/ 0128", *"(? (?: (?i) (?x) {1} {1,2} {,2} [^ && -- [:alpha:] \\Q \\E".split()]
SOUP += [*"bBdwsxupPcekNzZAhvR", "{L}", "41", "P<", "é"]
BACKTRACKING = ("pcre", "python", "java")


class Generator:
    def __init__(self, dialect, plain=False):
        self.dialect = dialect
        self.plain = plain  # only a, b and structure, where priorities and empty iterations matter most
        self.random = random.Random(f"{SEED} {dialect} {plain}")

    def leaf(self):
        pick = self.random.choice
        if self.random.random() < 0.12:
            return pick(["^", "$", r"\b", r"\B", *ANCHORS[self.dialect].split()])
        leaf = pick(["a", "b", "a", "[ab]"]) if self.plain else pick(pick([LITERALS, LITERALS, CLASSES, EXTRAS[self.dialect]]))
        return leaf if leaf.startswith("(?") else leaf + self.quantifier(0.3)

    def quantifier(self, chance):
        if self.random.random() > chance:
            return ""
        modifiers = [""] + (["", "?"] if self.dialect != "ere" else []) + (["+"] if self.dialect in BACKTRACKING else [])
        return self.random.choice("* * + ? ? {2} {0,2} {1,3} {2,} {0}".split()) + self.random.choice(modifiers)

    def group(self, depth):
        kinds = ["("] * 2
        if self.dialect != "ere":
            kinds += ["(?:"] * 3 + ([] if self.plain or self.dialect == "js" else ["(?i:", "(?s:"])
        if self.dialect not in ("ere", "re2"):
            kinds += ["(?=", "(?!", "(?<=", "(?<!"] + (["(?>"] * 2 if self.dialect in BACKTRACKING else [])
        kind = self.random.choice(kinds)
        return kind + self.alternatives(depth - 1) + ")" + self.quantifier(0.5 if kind in ("(", "(?:", "(?>") else 0.05)

    def alternatives(self, depth):
        def sequence():
            count = self.random.choice([0, 1, 1, 1, 2, 2, 3])
            return "".join(self.group(depth) if depth and self.random.random() < 0.4 else self.leaf() for _ in range(count))

        return "|".join(sequence() for _ in range(self.random.choice([1, 1, 2, 2, 3])))

    def dressed(self, body):
        letters = FLAGS[self.dialect] if not self.plain else ""
        flags = "".join(sorted({letter for letter in letters if self.random.random() < 0.2}))
        return f"/{body}/{flags}" if self.dialect == "js" else f"(?{flags}){body}" if flags else body

    def pattern(self):
        return self.dressed(self.alternatives(self.random.choice([1, 2, 3] if self.plain else [0, 0, 1, 2])))

    def soup(self):
        return self.dressed("".join(self.random.choices(SOUP, k=self.random.randint(1, 7))))

    def words(self, pattern):
        characters = [*"aab "] if self.plain else CHARACTERS + [*pattern]
        words = ["".join(self.random.choices(characters, k=self.random.choice([1, 1, 2, 3, 4, 5]))) for _ in range(20)]
        if self.dialect == "ere" and re.search(r"\$|(?<!\[)\^", pattern):  # grep's matchers disagree; docs/regex.md
            return ["", *(word for word in words if "\n" not in word)]
        return ["", *words] + ([] if self.plain else ["\r\n", "a\n", "a\r\n"])


def agree(ours, theirs, splits_characters):
    (whole, span), (their_whole, their_span) = ours, theirs
    if not splits_characters and isinstance(their_span, tuple) and their_span[0] % 2:
        return whole == their_whole  # a search that starts inside a character; docs/regex.md
    return whole == their_whole and (span == their_span or (span and their_span and engines.ANYWHERE in (span, their_span)))


def splits_characters(dialect, pattern):
    return dialect == "js" and not set(pattern.rpartition("/")[2]) & set("uv")


class Differential(unittest.TestCase):
    def compare_words(self, dialect, count):
        rich, plain = Generator(dialect), Generator(dialect, plain=True)
        makers = [(rich, rich.pattern), (plain, plain.pattern), (rich, rich.soup)]
        jobs = [(pattern, source.words(pattern)) for source, make in makers for pattern in (make() for _ in range(count * SCALE))]
        faults, compared = [], 0
        for (pattern, words), theirs, ours in zip(jobs, getattr(engines, dialect)(jobs), engines.langeq(dialect, jobs)):
            if "refused" in (ours, theirs) or ours == theirs == "error":
                continue
            if "error" in (ours, theirs):
                faults.append(f"{pattern!r}: only {'langeq' if ours == 'error' else 'the engine'} rejects it")
                continue
            compared += 1
            wrong = [row for row in zip(words, ours, theirs) if not agree(*row[1:], splits_characters(dialect, pattern))]
            faults += ["%r on %r: langeq %s, the engine %s" % (pattern, *row) for row in wrong[:1]]
        self.assertFalse(len(faults), "\n" + "\n".join(sorted(faults, key=len)[:25]))
        self.assertGreater(compared, len(jobs) / 3)

    def compare_pairs(self, dialect):
        """A pattern against itself with one token changed, so that both verdicts are common."""
        source = Generator(dialect, plain=True)
        short_words = ["".join(word) for length in range(5) for word in itertools.product("ab ", repeat=length)]
        edits = [("(?>", "(?:"), ("(?:", "(?>"), ("*", "*?"), ("+", "++"), ("*", "*+"), ("a", "(?:a|ab)"), ("?", "??"), ("*", "+")]
        jobs, witnesses = [], []
        while len(witnesses) < 120 * SCALE:
            first, (old, new) = source.pattern(), source.random.choice(edits)
            second = first.replace(old, new, 1)
            command = [LANGEQ, "equal", "--json", "--match", "span", "--timeout", "5", f"{dialect}:{first}", f"{dialect}:{second}"]
            if first == second or (answer := json.loads(subprocess.run(command, capture_output=True).stdout))["verdict"] in ("error", "unknown"):
                self.assertTrue(first == second or "bug" not in json.dumps(answer), command)
                continue
            witnesses.append(answer["witness"])
            words = short_words + ([answer["witness"]["text"]] if answer["witness"] else [])
            jobs += [(first, words), (second, words)]
        results = getattr(engines, dialect)(jobs)
        for witness, (first, words), (second, _), a, b in zip(witnesses, jobs[::2], jobs[1::2], results[::2], results[1::2]):
            differing = [word for word, x, y in zip(words, a, b) if x[1] != y[1]]
            if not witness:
                self.assertEqual(differing, [], (first, second))
                continue
            spans = [side[-1][1] and [side[-1][1][0] // 2, (side[-1][1][1] + 1) // 2] for side in (a, b)]
            self.assertEqual(spans, witness["spans"], (first, second, witness))
            self.assertEqual(min(map(len, differing)), witness["length"], (first, second, witness))
        self.assertTrue(10 < sum(map(bool, witnesses)) < len(witnesses) - 10)

    def test_pcre(self):
        self.compare_words("pcre", 600)
        self.compare_pairs("pcre")

    def test_python(self):
        self.compare_words("python", 600)
        self.compare_pairs("python")

    def test_js(self):
        self.compare_words("js", 600)
        self.compare_pairs("js")

    def test_java(self):
        self.compare_words("java", 600)
        self.compare_pairs("java")

    def test_re2(self):
        self.compare_words("re2", 600)

    def test_ere(self):
        self.compare_words("ere", 200)


if __name__ == "__main__":
    unittest.main(verbosity=2)
