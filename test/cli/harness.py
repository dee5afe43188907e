"""What the end-to-end tests share. CTest names the binary in the variable INVGEN."""

import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "benchmarks" / "cases"
INVGEN = os.environ.get("INVGEN", str(ROOT / "build" / "bin" / "invgen"))

PROVED, REFUTED, UNKNOWN, ERROR = range(4)

PATIENCE = int(os.environ.get("PATIENCE", 300))
"""Seconds after which something counts as hanging, even on a very busy machine."""

SAFE = """\
int unknown(void);
/*@ requires 0 <= n <= 1000000;
    ensures \\result == 2 * n; */
int twice(int n) {
  int sum = 0;
  for (int i = 0; i < n; i++)
    sum += 2;
  return sum;
}
"""
UNSAFE = SAFE.replace("i < n", "i <= n")

HARD = """\
unsigned long long next(void);
int main(void) {
  unsigned long long x = next(), y = x;
  for (int i = 0; i < 100000000; i++)
    y = (y ^ y >> 29) * y * 6364136223846793005ULL + x + i;
  assert(y != 123456789);
}
"""
"""No engine decides this, so a run on it lasts until its timeout."""

Result = subprocess.CompletedProcess[str]


class CommandTest(unittest.TestCase):
    """Each test works in an empty directory of its own."""

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.directory = Path(scratch.name).resolve()

    def write(self, name: str, text: str) -> str:
        path = self.directory / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8", errors="surrogateescape")
        return name

    def read(self, name: str) -> str:
        return (self.directory / name).read_text(encoding="utf-8", errors="surrogateescape")

    def exists(self, name: str) -> bool:
        return (self.directory / name).exists()

    def call(self, *command: str | Path, expect: int | None = None,
             cwd: Path | None = None) -> Result:
        result = subprocess.run(command, cwd=cwd or self.directory, stdin=subprocess.DEVNULL,
                                capture_output=True, encoding="utf-8", timeout=10 * PATIENCE)
        if expect is not None:
            self.assertEqual(result.returncode, expect,
                             f"{command}\n{result.stdout}{result.stderr}")
        return result

    def invgen(self, *arguments: str | Path, expect: int | None = None,
               cwd: Path | None = None) -> Result:
        return self.call(INVGEN, *arguments, expect=expect, cwd=cwd)

    def report(self, *arguments: str | Path, expect: int) -> Any:
        return json.loads(self.invgen("--format=json", *arguments, expect=expect).stdout)

    def verify(self, source: Path, flags: list[str], cwd: Path | None = None) -> Result:
        """A folder is one program: invgen runs in it, on all its C files."""
        if source.is_dir():
            names = sorted(path.name for path in source.glob("*.c"))
            return self.invgen(*names, *flags, cwd=source)
        return self.invgen(source, *flags, cwd=cwd)

    def verify_with_evidence(self, source: Path, flags: list[str],
                             cwd: Path | None = None) -> Result:
        """Runs the replay of a counterexample, and rechecks the certificate of a single file."""
        proof, replay = self.directory / "proof.json", self.directory / "replay.c"
        # What an earlier call left is no evidence for this one.
        proof.unlink(missing_ok=True)
        replay.unlink(missing_ok=True)
        is_single = source.is_file() and not any(flag.endswith(".c") for flag in flags)
        certify = [f"--certificate={proof}"] if is_single else []
        result = self.verify(source, [f"--replay={replay}", *certify, *flags], cwd)
        if result.returncode == PROVED and is_single:
            compiler_flags = flags[flags.index("--"):] if "--" in flags else []
            self.invgen("check", f"--timeout={PATIENCE}", source, proof, *compiler_flags,
                        expect=PROVED, cwd=cwd)
        # Under the other readings, the failing run need not be one of this machine.
        foreign = {"--float=real", "--data-model=ILP32", "--target=thumbebv7em-none-eabi"}
        if result.returncode == REFUTED and not foreign & set(flags):
            self.check_replay(replay.name)
        return result

    def check_replay(self, name: str) -> None:
        """It must fail a property. To crash, or to end in any other way, reproduces nothing."""
        sanitiser = re.findall(r"-fsanitize=\w+", self.read(name).partition("\n")[0])
        self.call("cc", "-w", *sanitiser, name, "-lm", "-o", "replay", expect=0)
        self.assertRegex(self.call("./replay", expect=1).stderr, r":\d+:\d+: failed: ")
