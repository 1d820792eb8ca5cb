#!/usr/bin/env python3
"""Measures `diff` on pairs of revisions of public grammars, and fails if it misses a known answer.

Each line of a list is a JSON object: `old` and `new` are paths from the list's folder, and `changed` and `same` name
rules.
"""

import argparse
import json
import statistics
import sys
from pathlib import Path
from typing import Any

from measure import LANGEQ, Measurement, measure

DIFFERENT = {"widened", "narrowed", "changed"}


def count_met(case: dict[str, Any], result: Measurement) -> int:
    rules = json.loads(result.output).get("rules", []) if result.output else []
    changes = {rule["name"]: rule["change"] for rule in rules}
    found_changed = [name for name in case["changed"] if changes.get(name) in DIFFERENT]
    found_same = [name for name in case["same"] if changes.get(name) == "same"]
    return len(found_changed) + len(found_same)


def measure_list(path: Path, runs: int) -> bool:
    """Are all the known answers met?"""
    cases = [json.loads(line) for line in path.read_text(encoding="utf-8").split("\n") if line]
    results = []
    all_met = True
    print("| pair | known answers met | CPU time | memory |\n| --- | --- | --- | --- |")
    for case in cases:
        result = measure([LANGEQ, "diff", "--json", case["old"], case["new"]], runs=runs, folder=path.parent)
        met, known = count_met(case, result), len(case["changed"]) + len(case["same"])
        title = case.get("id", Path(case["new"]).name)
        print(f"| {title} | {met} of {known} | {result.cpu:.3f} s | {result.memory >> 20} MiB |")
        results.append(result)
        all_met &= met == known

    if results:
        times = [result.cpu for result in results]
        memory = max(result.memory for result in results)
        print(f"\n{len(results)} pairs: median {statistics.median(times):.3f} s,", end=" ")
        print(f"slowest {max(times):.2f} s, most memory {memory >> 20} MiB\n")
    return all_met and bool(results)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lists", nargs="+", type=Path, metavar="LIST")
    parser.add_argument("--runs", type=int, default=5, help="of each pair; the fastest counts")
    options = parser.parse_args()
    return 0 if all([measure_list(path, options.runs) for path in options.lists]) else 1


if __name__ == "__main__":
    sys.exit(main())
