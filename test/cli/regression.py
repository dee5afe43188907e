"""Runs the tests of test/regression that are named on the command line, or else all of them.

A test is a C file, or a folder with a `main.c` whose C files form one program. The first line of
the file, or of `main.c`, is `// expect: proved`, `refuted`, `unknown`, `not proved` (refuted or
unknown) or `error`. The second may be `// flags: ...`. A file whose name ends in `_unsafe` also
meets engines that cannot refute, so that a quick counterexample hides no false proof. A replay
must fail, unless the file says `// ASan misses this.`
"""

import re
import shlex
import sys
import unittest
from pathlib import Path

from harness import ERROR, PATIENCE, PROVED, REFUTED, ROOT, UNKNOWN, CommandTest

EXIT_CODES = {"proved": [PROVED], "refuted": [REFUTED], "unknown": [UNKNOWN],
              "not proved": [REFUTED, UNKNOWN], "error": [ERROR]}
PROVERS = ["arrays", "filters", "templates"]
HEADER = re.compile(rf"// expect: ({'|'.join(EXIT_CODES)})\b.*\n(?:// flags: (.*))?")


def all_tests() -> list[str]:
    top = ROOT / "test" / "regression"
    folders = {main.parent for main in top.glob("*/**/main.c")}
    return sorted({str(source.parent if source.parent in folders else source)
                   for source in top.glob("**/*.c")})


class Regression(CommandTest):
    def test_verdicts(self) -> None:
        for name in sys.argv[1:] or all_tests():
            with self.subTest(name):
                self.check(Path(name).resolve())

    def check(self, source: Path) -> None:
        main = source / "main.c" if source.is_dir() else source
        text = main.read_text(encoding="utf-8-sig", errors="replace")
        header = HEADER.match(text)
        assert header, "the first line must be such as `// expect: proved`"
        expected = EXIT_CODES[header[1]]
        # Only unknown takes the whole timeout, and a slow machine cannot spoil that one.
        flags = [f"--timeout={2 if UNKNOWN in expected else PATIENCE}",
                 *shlex.split(header[2] or "")]
        if "--infer" in flags or "// ASan misses this." in text:
            result = self.verify(source, flags)
        else:
            result = self.verify_with_evidence(source, flags)
        self.assertIn(result.returncode, expected, result.stdout + result.stderr)
        self.assertNotRegex(result.stdout, "internal error|analysis of this file failed")
        for engine in PROVERS if source.stem.endswith("_unsafe") else []:
            result = self.verify(source, [f"--engine={engine}", "--timeout=0.5", *flags[1:]])
            self.assertIn(result.returncode, [REFUTED, UNKNOWN], result.stdout + result.stderr)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
