"""Runs the command for the end-to-end tests, which `make check` starts with LANGEQ set."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LANGEQ = os.path.abspath(os.environ.get("LANGEQ", ROOT / "build" / "langeq"))


class CliTest(unittest.TestCase):
    """Each test runs in an empty folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def langeq(self, *arguments, status=0, stdin=""):
        done = subprocess.run(
            [LANGEQ, *map(str, arguments)], cwd=self.folder, input=stdin, capture_output=True, encoding="utf-8"
        )
        self.assertEqual(done.returncode, status, f"{arguments}\n{done.stdout}{done.stderr}")
        return done

    def json(self, command, *arguments, **keywords):
        return json.loads(self.langeq(command, "--json", *arguments, **keywords).stdout)


class RuleTest(CliTest):
    def words(self, operand, accepted, rejected, *options):
        for status, words in enumerate([accepted, rejected]):
            for word in words:
                self.langeq("accepts", *options, "--", operand, word, status=status)

    def error(self, *arguments):
        return self.langeq(*arguments, status=2).stderr
