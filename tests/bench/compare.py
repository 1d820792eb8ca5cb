#!/usr/bin/env python3
"""Runs a list of cases through langeq and its peers, and prints time and peak memory side by side.

A case is a line of JSON with `id`, `family`, `args` (a question and its operands), `verdict` and optionally `folder`.
A peer is a command that takes the same arguments and exits with 0 for "holds", 1 for "fails", and anything else for a
case that it cannot take. If it prints "solving SECONDS s", as langeq's --stats does, that time is compared too.
"""

import argparse
import json
import math
import re
import shlex
from collections import defaultdict
from pathlib import Path
from typing import Any

from measure import LANGEQ, Measurement, geometric_mean, measure

Case = dict[str, Any]
Results = dict[str, dict[str, Measurement]]  # by case, then by program
STATUS = {"holds": 0, "fails": 1}
SLOW_PEER_SECONDS = 0.02
COLORS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#555555"]


def solving(result: Measurement) -> float:
    found = re.search(r"solving ([\d.]+) s", result.output)
    return min(float(found[1]), result.cpu) if found and result.status is not None else result.cpu


def run_case(case: Case, programs: dict[str, tuple[list[str], float]], runs: int) -> dict[str, Measurement]:
    row, cells = {}, []
    for name, (command, limit) in programs.items():
        result = measure([*command, *case["args"]], limit, runs, case.get("folder"))
        wrong = result.status in STATUS.values() and result.status != STATUS[case["verdict"]]
        if wrong or result.status not in (None, *STATUS.values()):
            cells.append(f"{name} {'WRONG VERDICT' if wrong else 'no answer'}")
            continue
        row[name] = result
        over = ">" if result.status is None else ""
        cells.append(f"{name} {over}{result.cpu * 1e3:.1f} ms ({solving(result) * 1e3:.1f}) {result.memory / 2**20:.1f} MiB")
    print(f"{case['id']:15}", *(f"{cell:40}" for cell in cells), flush=True)
    return row


def print_ratios(results: Results, group: str, ids: list[str], peer: str) -> None:
    shared = [results[id] for id in ids if peer in results[id] and "langeq" in results[id]]
    if shared:
        whole = geometric_mean(row[peer].cpu / row["langeq"].cpu for row in shared)
        alone = geometric_mean(max(solving(row[peer]), 1e-6) / solving(row["langeq"]) for row in shared)
        print(f"{peer} takes {whole:.2f} times the CPU time on {group}, and {alone:.2f} times for solving alone")


def print_families(cases: list[Case], results: Results, names: list[str]) -> None:
    families = defaultdict(list)
    for case in cases:
        families[case.get("family", "all")].append(case["id"])
    print("\nGeometric means in ms, whole process (solving alone); * marks time-outs, counted as their limit\n")
    print("| family | cases |", " | ".join(names), "|\n|" + " --- |" * (len(names) + 2))
    for family, ids in families.items():
        cells = []
        for name in names:
            own = [results[id][name] for id in ids if name in results[id]]
            times = [geometric_mean(max(time(result), 1e-6) for result in own) * 1e3 for time in (lambda r: r.cpu, solving)]
            cells.append(f"{times[0]:.1f} ({times[1]:.1f})" + "*" * any(r.status is None for r in own) if own else "-")
        print(f"| {family} | {len(ids)} |", " | ".join(cells), "|")


def print_summary(groups: dict[str, list[str]], results: Results, peers: list[str]) -> None:
    answered = {id: row for id, row in results.items() if "langeq" in row and row["langeq"].status is not None}
    slowest = max(row["langeq"].cpu for row in answered.values())
    print(f"\nlangeq answered {len(answered)} of {len(results)} correctly, the slowest in {slowest:.2f} s")
    for peer in peers:
        for group, ids in groups.items():
            print_ratios(results, group, ids, peer)
        larger = [id for id, row in answered.items() if peer in row and row["langeq"].memory >= row[peer].memory]
        print(f"langeq needs more memory than {peer} on {len(larger)}:", *larger)
    best = {id: min(solving(row[peer]) for peer in peers if peer in row) for id, row in answered.items() if len(row) > 1}
    gains = {id: time / solving(results[id]["langeq"]) for id, time in best.items() if time >= SLOW_PEER_SECONDS}
    if gains:
        print(f"solving, on the {len(gains)} cases where the best peer needs 20 ms: {geometric_mean(gains.values()):.1f} times faster;", end=" ")
        print("least:", *(f"{id} {gains[id]:.1f}" for id in sorted(gains, key=gains.__getitem__)[:6]))


def cactus_plot(results: Results, names: list[str]) -> str:
    """SVG: for each program, how many cases it answers within a time."""
    def point(count: float, seconds: float) -> tuple[float, float]:
        return 70 + count * 520 / len(results), 330 - (math.log10(max(seconds, 1e-3)) + 3) * 70

    parts = ['<rect width="720" height="380" fill="white"/>', '<text x="330" y="370" text-anchor="middle">cases answered</text>']
    parts.append('<text x="70" y="18">CPU time of the whole process, for each case</text>')
    for seconds, label in [(1e-3, "1 ms"), (1e-2, "10 ms"), (0.1, "100 ms"), (1, "1 s"), (10, "10 s")]:
        y = point(0, seconds)[1]
        parts.append(f'<path d="M70 {y}H590" stroke="#ddd"/><text x="62" y="{y + 4}" text-anchor="end">{label}</text>')
    for count in range(0, len(results) + 1, 10):
        parts.append(f'<text x="{point(count, 1)[0]:.0f}" y="348" text-anchor="middle">{count}</text>')
    for index, (name, color) in enumerate(zip(names, COLORS)):
        times = sorted(row[name].cpu for row in results.values() if name in row and row[name].status is not None)
        points = " ".join("%.0f,%.0f" % point(count, seconds) for count, seconds in enumerate(times, 1))
        parts.append(f'<polyline points="{points}" fill="none" stroke="{color}" stroke-width="2"/>')
        parts.append(f'<text x="602" y="{60 + 20 * index}" fill="{color}">{name} ({len(times)})</text>')
    header = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 380" font-family="sans-serif" font-size="13">'
    return "\n".join([header, *parts, "</svg>\n"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("lists", nargs="+", type=Path)
    parser.add_argument("--peer", action="append", default=[], metavar="NAME[@SECONDS]=COMMAND")
    parser.add_argument("--timeout", type=float, default=20, help="CPU seconds for each run")
    parser.add_argument("--runs", type=int, default=5, help="the least time of this many counts")
    parser.add_argument("--only", default="", metavar="REGEX", help="cases whose id matches")
    parser.add_argument("--plot", type=Path, metavar="SVG")
    options = parser.parse_args()

    programs = {"langeq": ([LANGEQ, "--stats"], options.timeout)}
    for peer in options.peer:
        label, _, command = peer.partition("=")
        name, _, limit = label.partition("@")
        programs[name] = (shlex.split(command), float(limit or options.timeout))
    lists = {path.stem: [{"folder": path.parent} | json.loads(line) for line in path.read_text().splitlines()] for path in options.lists}
    lists = {name: [case for case in cases if re.search(options.only, case["id"])] for name, cases in lists.items()}
    cases = [case for group in lists.values() for case in group]
    results = {case["id"]: run_case(case, programs, options.runs) for case in cases}
    print_families(cases, results, list(programs))
    print_summary({name: [case["id"] for case in group] for name, group in lists.items()}, results, list(programs)[1:])
    if options.plot:
        options.plot.write_text(cactus_plot(results, list(programs)))


if __name__ == "__main__":
    main()
