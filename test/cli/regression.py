"""Runs the files of test/regression that are named on the command line, or else all of them.

The first line of each is `// expect: proved`, `refuted`, `unknown` or `error`, and the second may
be `// flags: ...`.
"""

import re
import shlex
import sys
import unittest
from pathlib import Path

from harness import ERROR, PATIENCE, PROVED, REFUTED, ROOT, UNKNOWN, CommandTest

EXIT_CODES = {"proved": PROVED, "refuted": REFUTED, "unknown": UNKNOWN, "error": ERROR}
HEADER = re.compile(r"// expect: (proved|refuted|unknown|error)\b.*\n(?:// flags: (.*))?")


class Regression(CommandTest):
    def test_verdicts(self) -> None:
        for name in sys.argv[1:] or sorted(map(str, ROOT.glob("test/regression/**/*.c"))):
            with self.subTest(name):
                self.check(Path(name).resolve())

    def check(self, source: Path) -> None:
        header = HEADER.match(source.read_text(encoding="utf-8-sig", errors="replace"))
        assert header, "the first line must be such as `// expect: proved`"
        expected = EXIT_CODES[header[1]]
        # Only unknown takes the whole timeout, and a slow machine cannot spoil that one.
        flags = [f"--timeout={2 if expected == UNKNOWN else PATIENCE}",
                 *shlex.split(header[2] or "")]
        if "--infer" in flags:
            result = self.invgen(source, *flags)
        else:
            result = self.verify_with_evidence(source, flags)
        self.assertEqual(result.returncode, expected, result.stdout + result.stderr)
        self.assertNotRegex(result.stdout, "internal error|analysis of this file failed")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
