"""The timeout is hard, and no worker is left behind."""

import os
import signal
import subprocess
import time
from pathlib import Path
from typing import Callable, TypeVar

from harness import ERROR, HARD, INVGEN, PATIENCE, SAFE, UNKNOWN, CommandTest

Value = TypeVar("Value")


def wait_for(find: Callable[[], Value]) -> Value:
    end = time.monotonic() + PATIENCE
    while not (found := find()):
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.01)
    return found


def children(process: int) -> list[int]:
    try:
        return [int(word)
                for word in Path(f"/proc/{process}/task/{process}/children").read_text().split()]
    except OSError:
        return []


def is_running(process: int) -> bool:
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(") ")[2][0] not in "ZX"
    except OSError:
        return False


class Processes(CommandTest):
    def start(self, *arguments: str) -> subprocess.Popen[str]:
        # A shell that starts a job in the background makes it ignore Ctrl-C.
        process = subprocess.Popen([INVGEN, f"--timeout={10 * PATIENCE}", *arguments],
                                   cwd=self.directory, stdout=subprocess.PIPE, encoding="utf-8",
                                   preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def hanging_source(self) -> str:
        """The parser waits for ever on a header that nobody writes."""
        os.mkfifo(self.directory / "never.h")
        return self.write("hangs.c", '#include "never.h"\n' + SAFE)

    def test_no_worker_outlives_its_parent(self) -> None:
        for cause in [signal.SIGINT, signal.SIGTERM, signal.SIGKILL]:
            with self.subTest(cause.name):
                process = self.start("--output=out.txt", self.write("a.c", HARD))
                (parser,) = wait_for(lambda: children(process.pid))
                workers = wait_for(lambda: children(parser))
                process.send_signal(cause)
                self.assertEqual(process.wait(), -cause)
                wait_for(lambda: not any(map(is_running, [parser, *workers])))
                self.assertEqual(os.listdir(self.directory), ["a.c"])

    def test_the_timeout_holds_while_parsing(self) -> None:
        output = self.invgen("--timeout=0.2", self.hanging_source(), expect=UNKNOWN).stdout
        self.assertIn("hangs.c: warning: stopped at the timeout", output)

    def test_a_crash_in_the_parser_costs_only_its_file(self) -> None:
        process = self.start("-j", "1", self.hanging_source(), self.write("a.c", SAFE))
        (parser,) = wait_for(lambda: children(process.pid))
        os.kill(parser, signal.SIGKILL)
        output, _ = process.communicate()
        self.assertEqual(process.returncode, ERROR)
        self.assertIn("hangs.c: error: the analysis of this file failed: Killed", output)
        self.assertIn("a.c:3:13: proved", output)

    def test_a_hanging_parser_costs_only_its_file(self) -> None:
        quick = "void f(int x) { assert(x == x); }"
        files = [self.write("a.c", quick), self.hanging_source(), self.write("b.c", quick)]
        output = self.invgen("--timeout=3", *files, expect=UNKNOWN).stdout
        self.assertIn("hangs.c: warning: stopped at the timeout", output)
        self.assertIn("2 proved, 0 refuted, 1 unknown", output)

    def test_each_file_is_worked_on_in_a_fork_of_the_parser(self) -> None:
        process = self.start("-j", "1", self.write("a.c", HARD), self.write("b.c", SAFE))
        (parser,) = wait_for(lambda: children(process.pid))
        (first,) = wait_for(lambda: children(parser))
        workers = wait_for(lambda: children(first))
        os.kill(first, signal.SIGKILL)
        output, _ = process.communicate()
        self.assertIn("a.c: error: the analysis of this file failed: Killed", output)
        self.assertIn("b.c:3:13: proved", output)
        wait_for(lambda: not any(map(is_running, [parser, *workers])))
