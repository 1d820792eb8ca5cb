#!/usr/bin/env python3
"""Gives each reader an input and one ten times as large, and prints how its cost beyond start-up grows."""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from measure import LANGEQ, measure


def moves(line: str, size: int) -> str:
    """A ring of states."""
    return "".join(line.format(p=state, q=(state + 1) % size) for state in range(size))


def jflap(size: int) -> str:
    states = moves('<state id="{p}" name="q{p}"/>\n', size).replace("/>", "><initial/><final/></state>", 1)
    transitions = moves("<transition><from>{p}</from><to>{q}</to><read>a</read></transition>\n", size)
    return f"<structure><type>fa</type><automaton>{states}{transitions}</automaton></structure>"


def automata_lib(size: int) -> str:
    rows = {f"q{state}": {"a": f"q{(state + 1) % size}"} for state in range(size)}
    return json.dumps(
        {"states": list(rows), "input_symbols": ["a"], "transitions": rows, "initial_state": "q0", "final_states": ["q0"]}
    )


def designer(size: int) -> str:
    nodes = [{"text": f"q{state}", "isAcceptState": not state} for state in range(size)]
    links = [{"type": "Link", "nodeA": state, "nodeB": (state + 1) % size, "text": "a"} for state in range(size)]
    return json.dumps({"nodes": nodes, "links": [{"type": "StartLink", "node": 0}, *links]})


def timbuk(size: int) -> str:
    head = f"Ops a:1 x:0\nAutomaton A\nStates {moves('q{p} ', size)}\nFinal States q0\nTransitions\nx -> q0\n"
    return head + moves("a(q{p}) -> q{q}\n", size)


@dataclass
class Reader:
    name: str
    write: Callable[[int], str]  # a file with so many states, alternatives or rules
    rule: str = ""


def dialect(name: str, quote: str = "") -> Reader:
    return Reader(f"{name}.txt", lambda size: f"{name}:{quote}{moves('a{p}(b|c)|', size)}a*{quote}")


READERS = [
    Reader("table.fa", lambda size: "a\n<-> " + moves("q{p} q{q}\n", size)),
    Reader("explicit.mata", lambda size: "@NFA-explicit\n%Initial q0\n%Final q0\n" + moves("q{p} a q{q}\n", size)),
    Reader("bits.mata", lambda size: "@NFA-bits\n%Initial q0\n%Final q0\n" + moves("q{p} a1 & !a2 q{q}\n", size)),
    Reader("jflap.jff", jflap),
    Reader("automata-lib.json", automata_lib),
    Reader("designer.json", designer),
    Reader("graph.dot", lambda size: f"digraph {{ s [shape=point]; 0 [peripheries=2]; s -> 0; {moves('{p} -> {q} [label=a];', size)} }}"),
    Reader("fado.fado", lambda size: "@DFA 0\n" + moves("{p} a {q}\n", size)),
    Reader("grail.grail", lambda size: "(START) |- 0\n0 -| (FINAL)\n" + moves("{p} a {q}\n", size)),
    Reader("openfst.att", lambda size: moves("{p} {q} a\n", size) + "0\n"),
    Reader("rabit.ba", lambda size: moves("a,{p}->{q}\n", size) + "0\n"),
    Reader("timbuk.tmb", timbuk),
    *map(dialect, ["book", "pcre", "python", "java", "re2", "ere"]),
    dialect("js", "/"),
    Reader("rules.abnf", lambda size: 'r = *"a"\n' + moves('r{p} = "a" r{q} / "b"\n', size), "#r"),
    Reader("w3c.ebnf", lambda size: "r ::= 'a'*\n" + moves("r{p} ::= 'a' r{q} | 'b'\n", size), "#r"),
    Reader("iso.ebnf", lambda size: 'r = {"a"};\n' + moves('r{p} = "a", r{q} | "b";\n', size), "#r"),
    Reader("rules.bnf", lambda size: '<r> ::= ""\n' + moves('<r{p}> ::= "a" <r{q}> | "b"\n', size), "#r"),
    Reader("antlr.g4", lambda size: "lexer grammar antlr; R : 'a'*;\n" + moves("R{p} : 'a' R{q} | 'b';\n", size), "#R"),
    Reader("flex.l", lambda size: "R a*\n" + moves("R{p} a{p}|b\n", size) + "%%\n{R} ;\n", "#R"),
    Reader("problem.lq", lambda size: moves('let l{p} = "a{p}" | all\n', size) + 'assert "" in l0\n'),
]


def command(reader: Reader, size: int, folder: Path) -> list[str]:
    """Each language has the empty word, so asking for it adds little to reading."""
    (folder / reader.name).write_text(reader.write(size))
    if reader.name.endswith(".lq"):
        return [LANGEQ, "check", reader.name]
    return [LANGEQ, "accepts", reader.name + reader.rule, ""]


def cpu_milliseconds(arguments: list[str], folder: Path) -> float:
    result = measure(arguments, runs=3, folder=folder)
    if result.status != 0:
        sys.exit(f"{arguments} ended with status {result.status}")
    return result.cpu * 1000


def million_instructions(arguments: list[str], folder: Path) -> float:
    counter = ["valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=counts"]
    subprocess.run([*counter, *arguments], cwd=folder, check=True, capture_output=True)
    return int((folder / "counts").read_text().rpartition("summary:")[2]) / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=10_000, help="of the smaller input")
    parser.add_argument("--instructions", action="store_true", help="count them with Valgrind, so that caches play no part")
    parser.add_argument("names", nargs="*", help="only the readers whose names hold one of these")
    options = parser.parse_args()
    cost, unit = (million_instructions, "M instr.") if options.instructions else (cpu_milliseconds, "CPU ms")
    print(f"{'reader':18} {'MB':>6} {unit:>9} {'ratio':>6}")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for reader in READERS:
            if options.names and not any(part in reader.name for part in options.names):
                continue
            start, small, large = (cost(command(reader, size, folder), folder) for size in (1, options.size, 10 * options.size))
            ratio = (large - start) / (small - start) if small > start else math.nan
            print(f"{reader.name:18} {(folder / reader.name).stat().st_size / 1e6:6.1f} {large:9.0f} {ratio:6.1f}", flush=True)


if __name__ == "__main__":
    main()
