"""Files as students hand them in, for the tests and the benchmark of `grade`."""

import io
import zipfile
from collections.abc import Iterable, Mapping
from typing import Union
from xml.sax.saxutils import escape, quoteattr

Transition = tuple[int, str, int]

ENDS_IN_ABB = "book:(a+b)*abb"


def jff(transitions: Iterable[Transition], final: Iterable[int], initial: int = 0, names: str = "q{}") -> str:
    transitions, final = list(transitions), set(final)
    states = sorted({initial, *final, *(end for source, _, target in transitions for end in (source, target))})
    lines = ['<?xml version="1.0" encoding="UTF-8" standalone="no"?><structure>', "<type>fa</type>", "<automaton>"]
    for state in states:
        marks = "<initial/>" * (state == initial) + "<final/>" * (state in final)
        name = quoteattr(names.format(state))
        lines.append(f'<state id="{state}" name={name}><x>{100 * state}.0</x><y>90.0</y>{marks}</state>')
    for source, label, target in transitions:
        lines.append(f"<transition><from>{source}</from><to>{target}</to><read>{escape(label)}</read></transition>")
    return "\n".join([*lines, "</automaton>", "</structure>"])


def dfa(rows: str) -> list[Transition]:
    """Each word of `rows` has a state's targets on a and on b, or - for none."""
    return [
        (state, letter, int(target))
        for state, row in enumerate(rows.split())
        for letter, target in zip("ab", row)
        if target != "-"
    ]


def zipped(files: Mapping[str, Union[str, bytes]]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


RIGHT = jff(dfa("10 12 13 10"), [3])
WRONG = jff(dfa("10 12 03 10"), [3])
