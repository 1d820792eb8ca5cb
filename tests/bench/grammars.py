#!/usr/bin/env python3
"""Measures the readers and the commands for grammars.

The first table needs nothing: it reads generated grammars of two sizes. The second is on public grammars, in the
folder that --cases names: it holds diffs.jsonl and cases.jsonl, and the files that they name under data/.
"""

import argparse
import json
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import LANGEQ, Argument, measure

SIZES = [5000, 50000]

# The head of a file and its i-th rule; rule 0 is the one that is asked about.
NOTATIONS: dict[str, tuple[str, Callable[[int], str]]] = {
    "abnf": ("", lambda i: f'R{i} = "k{i}" *(ALPHA / %x30-39) [R{i // 2}] ; note\n'),
    "rfc": ("Request for Comments: 0\n", lambda i: f'   Some prose.\n\n      R{i} = "k{i}" /\n         R{i // 2}\n\n'),
    "w3c-ebnf": ("", lambda i: f"R{i} ::= 'k{i}' ([a-z] | #x30)* R{i // 2}? /* note */\n"),
    "iso-ebnf": ("", lambda i: f"R{i} = 'k{i}', {{'a' | '0'}}, [R{i // 2}]; (* note *)\n"),
    "bnf": ("", lambda i: f'<R{i}> ::= "k{i}" | "a" <R{i // 2}>\n'),
    "antlr": ("lexer grammar L;\n", lambda i: f"R{i} : 'k{i}' [a-z0-9]* R{i // 2}? -> skip ;\n"),
    "flex": ("", lambda i: f'R{i} "k{i}"[a-z0-9]*{{R{i // 2}}}?\n'),
}


def milliseconds(arguments: list[Argument], folder: Path) -> float:
    result = measure([LANGEQ, *arguments], folder=folder)
    if result.status not in (0, 1):
        raise SystemExit(f"langeq {arguments[0]} ended with {result.status} on {arguments[1]}")
    return 1000 * result.cpu


def measure_readers(folder: Path) -> None:
    print(f"| notation | {SIZES[0]:,} rules | {SIZES[1]:,} rules | ratio |\n| --- | --- | --- | --- |")
    for notation, (head, rule) in NOTATIONS.items():
        times = []
        for size in SIZES:
            (folder / "grammar").write_text(head + "".join(map(rule, range(size))))
            times.append(milliseconds(["empty", "grammar#R0", "--format", notation], folder))
        print(f"| `{notation}` | {times[0]:.0f} ms | {times[1]:.0f} ms | {times[1] / times[0]:.1f} |")


def measure_public(folder: Path) -> None:
    def cases(name: str) -> list[dict]:
        return [json.loads(line) for line in (folder / name).read_text().split("\n") if line]

    uri = next(c["args"] for c in cases("cases.jsonl") if c["args"][:2] == ["equal", "data/rfc3986.abnf#URI"])
    runs = {"`equal` of RFC 3986's `URI` and a Python regex": uri}
    runs |= {f"`diff` {Path(c['old']).name} {Path(c['new']).name}": ["diff", c["old"], c["new"]] for c in cases("diffs.jsonl")}
    runs["`lint` PostgreSQLLexer.g4"] = ["lint", "data/PostgreSQLLexer.g4"]
    print("\n| command | CPU time |\n| --- | --- |")
    for title, arguments in runs.items():
        print(f"| {title} | {milliseconds(arguments, folder):.0f} ms |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=Path, metavar="FOLDER")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        measure_readers(Path(folder))
    if options.cases:
        measure_public(options.cases)


if __name__ == "__main__":
    main()
