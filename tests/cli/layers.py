"""Folders depend on each other in the order of the table in docs/architecture.md."""

import re
import unittest

from cli import ROOT


class Layers(unittest.TestCase):
    def test_includes_point_upward(self):
        table = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8").partition("## Failure")[0]
        order = re.findall(r"^\| `(\w+)` \|", table, re.M)
        sources = sorted((ROOT / "src").glob("*/**/*.[ch]"))
        self.assertTrue(sources)
        for path in sources:
            folder = path.relative_to(ROOT / "src").parts[0]
            allowed = ["cli"] if folder == "cli" else order[: order.index(folder) + 1]
            for used in re.findall(r'^#include "(\w+)/', path.read_text(encoding="utf-8"), re.M):
                with self.subTest(path=str(path)):
                    self.assertIn(used, allowed)


if __name__ == "__main__":
    unittest.main()
