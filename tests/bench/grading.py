#!/usr/bin/env python3
"""Grades seeded Canvas downloads of 1,000 and 10,000 JFLAP files to CSV, and prints what that costs."""

import collections
import csv
import random
import sys
import tempfile
from pathlib import Path

from measure import LANGEQ, measure

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from homework import jff, zipped  # noqa: E402

MODULI = [3, 5, 7, 9, 13]  # the exercises: binary numbers that these divide, so as many states
SLIPS = [0, 0, 0, 0, 0, 1, 1, 2, 3, 8]


def answer(modulus: int, slips: int, rng: random.Random) -> str:
    transitions = [(state, bit, (2 * state + int(bit)) % modulus) for state in range(modulus) for bit in "01"]
    for index in rng.choices(range(len(transitions)), k=slips):
        transitions[index] = (*transitions[index][:2], rng.randrange(modulus))
    number = rng.sample(range(modulus), modulus)
    return jff([(number[source], bit, number[target]) for source, bit, target in transitions], number[:1], number[0])


def write_class(folder: Path, size: int) -> None:
    rng = random.Random(1)
    for modulus in MODULI:
        (folder / f"{modulus}.jff").write_text(answer(modulus, 0, rng))
    (folder / "sheet.ini").write_text("require = dfa\n" + "".join(f"[q{m}]\nreference = {m}.jff\n" for m in MODULI))
    files = {
        f"student{student}_{1000 + student}_{5000 + student}_q{modulus}.jff": answer(modulus, rng.choice(SLIPS), rng)
        for student in range(size // len(MODULI))
        for modulus in MODULI
    }
    (folder / "class.zip").write_bytes(zipped(files))


def main() -> None:
    print(f"{'files':>6} {'wrong':>6} {'CPU s':>7} {'wall s':>7} {'MiB':>5} {'CPU ratio':>10}")
    first = 0.0
    for size in (1000, 10000):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            write_class(folder, size)
            run = measure([LANGEQ, "grade", "sheet.ini", "class.zip", "--csv", "-"], limit=60, folder=folder)
        results = collections.Counter(row["result"] for row in csv.DictReader(run.output.splitlines()))
        if results["correct"] + results["wrong"] != size:
            sys.exit(f"not every file was graded: {results}")
        first = first or run.cpu
        print(f"{size:6} {results['wrong']:6} {run.cpu:7.2f} {run.wall:7.2f} {run.memory >> 20:5} {run.cpu / first:10.1f}")


if __name__ == "__main__":
    main()
