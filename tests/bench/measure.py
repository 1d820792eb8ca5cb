"""Runs a command and measures it, for the benchmarks beside this file."""

import math
import os
import signal
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Optional, Union

ROOT = Path(__file__).resolve().parents[2]
LANGEQ = os.path.abspath(os.environ.get("LANGEQ", ROOT / "build" / "langeq"))
Argument = Union[str, Path]


@dataclass
class Measurement:
    status: Optional[int]  # None after a time-out, which counts as the limit
    cpu: float  # seconds, user and system
    wall: float
    memory: int  # peak bytes
    output: str


@cache
def launcher() -> tuple[str, tempfile.TemporaryDirectory]:
    """A child inherits its parent's peak memory, so a small C program is the parent instead of Python."""
    folder = tempfile.TemporaryDirectory()
    program = f"{folder.name}/launch"
    subprocess.run(["cc", "-O2", Path(__file__).with_name("launch.c"), "-o", program], check=True)
    return program, folder


def measure_once(command: Sequence[Argument], limit: float, folder: Optional[Argument] = None) -> Measurement:
    with tempfile.TemporaryFile() as output:
        done = subprocess.run(
            [launcher()[0], str(limit), *command], cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE
        )
        status, cpu, wall, kilobytes = done.stderr.split()[-4:]
        output.seek(0)
        text = output.read().decode(errors="replace")
    if int(status) == -signal.SIGPROF:
        return Measurement(None, limit, float(wall), int(kilobytes) * 1024, text)
    return Measurement(int(status), float(cpu), float(wall), int(kilobytes) * 1024, text)


def measure(command: Sequence[Argument], limit: float = 20, runs: int = 5, folder: Optional[Argument] = None) -> Measurement:
    """The run with the least CPU time; no further one starts once they have taken a second together."""
    results = [measure_once(command, limit, folder)]
    while len(results) < runs and sum(result.cpu for result in results) < 1:
        results.append(measure_once(command, limit, folder))
    return min(results, key=lambda result: result.cpu)


def geometric_mean(values: Iterable[float]) -> float:
    logarithms = [math.log(value) for value in values]
    return math.exp(sum(logarithms) / len(logarithms)) if logarithms else math.nan
