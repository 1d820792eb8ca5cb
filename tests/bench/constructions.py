#!/usr/bin/env python3
"""Minimisation and word lists against foma and OpenFst (Debian: foma-bin, libfst-tools, wamerican-insane).

langeq reads text and writes the whole result as text. The peers are spared some of that: foma writes nothing, and
OpenFst reads and writes its binary form, with the word list already made into a trie.
"""

import argparse
import random
import re
import subprocess
import tempfile
from pathlib import Path

from measure import LANGEQ, Measurement, measure_once

LIMIT = 120
RUNS = 3
LONGEST_REPEATED = 10
Commands = dict[str, list[list[str]]]


def compile_fst(folder: Path, lines: list[str]) -> None:
    subprocess.run(["fstcompile", "--acceptor", "-", folder / "in.fst"], input="\n".join(lines) + "\n", text=True, check=True)


def foma(*commands: str) -> list[list[str]]:
    return [["foma", "-q", *(part for command in (*commands, "print size") for part in ("-e", command)), "-s"]]


def kth_from_end(folder: Path, k: int) -> Commands:
    moves = [(0, "a", 0), (0, "b", 0), (0, "a", 1)] + [(i, c, i + 1) for i in range(1, k) for c in "ab"]
    header = f"@NFA-explicit\n%Initial q0\n%Final q{k}\n"
    (folder / "in.mata").write_text(header + "".join(f"q{p} {c} q{q}\n" for p, c, q in moves))
    (folder / "in.att").write_text("".join(f"{p}\t{q}\t{c}\t{c}\n" for p, c, q in moves) + f"{k}\n")
    compile_fst(folder, [f"{p} {q} {ord(c)}" for p, c, q in moves] + [str(k)])
    return {
        "langeq": [[LANGEQ, "convert", "--minimize", "in.mata", "-o", "out.mata"]],
        "foma": foma("read att in.att", "determinize net", "minimize net"),
        "OpenFst": [["fstdeterminize", "in.fst", "dfa.fst"], ["fstminimize", "dfa.fst", "out.fst"]],
    }


def word_list(folder: Path, words: list[str]) -> Commands:
    (folder / "words.txt").write_text("".join(f"{word}\n" for word in words), encoding="utf-8")
    states, lines = {"": 0}, []
    for word in words:
        for end in range(1, len(word) + 1):
            if word[:end] not in states:
                states[word[:end]] = len(states)
                lines.append(f"{states[word[:end - 1]]} {states[word[:end]]} {ord(word[end - 1])}")
        lines.append(str(states[word]))
    compile_fst(folder, lines)
    return {
        "langeq": [[LANGEQ, "convert", 'expr:wordlist("words.txt")', "-o", "out.mata"]],
        "foma": foma("read text words.txt"),
        "OpenFst": [["fstminimize", "in.fst", "out.fst"]],
    }


def state_count(tool: str, last: Measurement, folder: Path) -> int:
    reader = {"langeq": [LANGEQ, "info", "out.mata"], "OpenFst": ["fstinfo", "out.fst"]}.get(tool)
    text = subprocess.check_output(reader, cwd=folder, text=True) if reader else last.output
    return int(re.findall(r"^(?:# of )?states +(\d+)" if reader else r"(\d+) states", text, re.MULTILINE)[-1])


def compare(title: str, commands: Commands, folder: Path) -> None:
    runs: dict[str, list[list[Measurement]]] = {tool: [] for tool in commands}
    for _ in range(RUNS):
        for tool, stages in commands.items():
            if runs[tool] and sum(stage.cpu for stage in runs[tool][0]) > LONGEST_REPEATED:
                continue
            runs[tool].append([measure_once(stage, LIMIT, folder) for stage in stages])
            if any(stage.status != 0 for stage in runs[tool][-1]):
                raise SystemExit(f"{title}: {tool} failed")
    sizes = {tool: state_count(tool, runs[tool][-1][-1], folder) for tool in commands}
    if len(set(sizes.values())) > 1:
        raise SystemExit(f"{title}: the numbers of states differ: {sizes}")
    seconds = {tool: min(sum(stage.cpu for stage in run) for run in runs[tool]) for tool in commands}
    print(f"{title}: {sizes['langeq']} states")
    for tool in commands:
        memory = max(stage.memory for stage in runs[tool][-1]) / 2**20
        print(f"  {tool:8} {seconds[tool]:6.2f} s {seconds[tool] / seconds['langeq']:5.1f}x {memory:5.0f} MiB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--words", type=Path, default=Path("/usr/share/dict/american-english-insane"))
    words = parser.parse_args().words.read_text(encoding="utf-8").split()
    chosen = [words[i] for i in sorted(random.Random(0).sample(range(len(words)), 500_000))]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        compare("20th letter from the end", kth_from_end(folder, 20), folder)
        compare("500,000 words", word_list(folder, chosen), folder)


if __name__ == "__main__":
    main()
