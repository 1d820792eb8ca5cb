"""The real regex engines, and langeq's probe, behind one interface.

A job is a pattern and some words. Its result is "error", "refused", or for each word a pair: does the pattern match
it whole, and the first match's start and end in halves of characters (None for no match, ANYWHERE if not known).
External programs read a job from each line, as fields of "x" and hexadecimal UTF-8, and print "WHOLE[:START:END]" for
each word.
"""

import ctypes
import ctypes.util
import os
import re
import shutil
import subprocess
import tempfile
import unittest
import warnings
from pathlib import Path

HERE = Path(__file__).resolve().parent
ANYWHERE = "anywhere"


def halves(word, position, encoding):
    width = 2 if encoding == "utf-16-le" else 1
    prefix = word.encode(encoding)[: position * width]
    whole = prefix.decode(encoding, "ignore")
    return 2 * len(whole) + (whole.encode(encoding) != prefix)


def run(command, jobs, encoding=None):
    lines = "".join(" ".join("x" + text.encode().hex() for text in [pattern, *words]) + "\n" for pattern, words in jobs)
    output = subprocess.run(command, input=lines, capture_output=True, text=True, check=True).stdout.splitlines()
    assert len(output) == len(jobs)

    def answer(word, field):
        whole, *span = field.split(":")
        if span == ["?"]:
            return whole == "1", ANYWHERE
        if whole not in "01":
            return field, None
        return whole == "1", tuple(halves(word, int(at), encoding) if encoding else int(at) for at in span) or None

    return [
        line if line in ("error", "refused") else [answer(*pair) for pair in zip(words, line.split())]
        for line, (_, words) in zip(output, jobs)
    ]


def require(present, name):
    if not present:
        assert not os.environ.get("LANGEQ_NO_SKIPS"), f"{name} is not installed"
        raise unittest.SkipTest(f"{name} is not installed")


def langeq(dialect, jobs):
    probe = Path(os.environ["LANGEQ"]).parent / "tests" / "regex-probe"
    return run([probe], [(f"{dialect}:{pattern}", words) for pattern, words in jobs])


def js(jobs):
    require(shutil.which("node"), "Node.js")
    return run(["node", HERE / "engines" / "node.js"], jobs, "utf-16-le")


def java(jobs):
    require(shutil.which("javac"), "a Java development kit")
    return run(["java", "-XX:TieredStopAtLevel=1", HERE / "engines" / "Java.java"], jobs, "utf-16-le")


def re2(jobs):
    flags = subprocess.run(["pkg-config", "--cflags", "--libs", "re2"], capture_output=True, text=True)
    require(flags.returncode == 0 and shutil.which("c++"), "RE2 with a C++ compiler")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["c++", HERE / "engines" / "re2.cc", "-o", f"{folder}/re2", *flags.stdout.split()], check=True)
        return run([f"{folder}/re2"], jobs, "utf-8")


def python(jobs):
    def answer(pattern, words):
        try:
            compiled = re.compile(pattern)
        except (re.error, OverflowError, ValueError):
            return "error"
        found = [compiled.search(word) for word in words]
        return [(bool(compiled.fullmatch(word)), at and (2 * at.start(), 2 * at.end())) for word, at in zip(words, found)]

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return [answer(*job) for job in jobs]


def pcre(jobs):
    name = ctypes.util.find_library("pcre2-8")
    require(name, "libpcre2")
    library = ctypes.CDLL(name)
    pointer, size = ctypes.c_void_p, ctypes.c_size_t
    library.pcre2_compile_8.restype = library.pcre2_match_data_create_8.restype = pointer
    library.pcre2_get_ovector_pointer_8.restype = ctypes.POINTER(size)
    data = pointer(library.pcre2_match_data_create_8(1, None))
    utf, both_ends = 0x80000, ctypes.c_uint32(0xA0000000)

    def match(code, word, options):
        text = word.encode()
        return library.pcre2_match_8(code, text, size(len(text)), size(0), options, data, None) >= 0

    def first(code, word):
        if not match(code, word, 0):
            return None
        return tuple(halves(word, at, "utf-8") for at in library.pcre2_get_ovector_pointer_8(data)[:2])

    def answer(pattern, words):
        text = pattern.encode()
        code = pointer(library.pcre2_compile_8(text, size(len(text)), utf, ctypes.byref(size()), ctypes.byref(size()), None))
        return [(match(code, word, both_ends), first(code, word)) for word in words] if code else "error"

    return [answer(*job) for job in jobs]


def ere(jobs):
    require("GNU" in subprocess.run(["grep", "--version"], capture_output=True, text=True).stdout, "GNU grep")

    def grep(pattern, words, *options):
        text = "".join(word + "\0" for word in words).encode()
        command = ["grep", "-Eazn", *options, "-e", pattern]
        done = subprocess.run(command, input=text, capture_output=True, env=os.environ | {"LC_ALL": "C.UTF-8"}, timeout=3)
        return None if done.returncode > 1 else [line.split(b":", 2) for line in done.stdout.split(b"\0")[:-1]]

    def answer(pattern, words):
        found = grep(pattern, words)
        if found is None:
            return "error"
        spans = {int(line[0]) - 1: ANYWHERE for line in found}
        whole = {int(line[0]) - 1 for line in grep(pattern, words, "-x")}
        # grep prints no empty matches, so it tells positions only for patterns that have none.
        if not re.search(r"[*?]|\{0|\{,|\\[bB<>`']|[$^]|(^|[(|])($|[|)])", pattern):
            for number, offset, text in reversed(grep(pattern, words, "-ob")):
                index = int(number) - 1
                start = int(offset) - sum(len(word.encode()) + 1 for word in words[:index])
                spans[index] = tuple(halves(words[index], at, "utf-8") for at in (start, start + len(text)))
        return [(index in whole, spans.get(index)) for index in range(len(words))]

    def answer_in_time(job):
        try:
            return answer(*job)
        except subprocess.TimeoutExpired:  # grep never ends on some repeated anchors, such as (\>a|)+
            return "refused"

    return [answer_in_time(job) for job in jobs]
