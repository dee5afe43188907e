"""The project's own cases: no wrong verdict, and evidence for each right one."""

import csv
import shlex
from typing import Callable

from harness import CASES, PATIENCE, PROVED, REFUTED, UNKNOWN, CommandTest


class Cases(CommandTest):
    def check_tasks(self, groups: Callable[[str], bool], timeout: int, may_give_up: bool) -> None:
        with (CASES / "tasks.tsv").open(newline="", encoding="utf-8") as file:
            tasks = [task for task in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
                     if groups(task["group"])]
        self.assertTrue(tasks)
        for task in tasks:
            with self.subTest(task["path"]):
                flags = [f"--timeout={timeout}", *shlex.split(task["flags"])]
                result = self.verify_with_evidence(CASES / task["path"], flags, cwd=CASES)
                right = PROVED if task["expected"] == "safe" else REFUTED
                self.assertIn(result.returncode, [right, UNKNOWN] if may_give_up else [right],
                              result.stdout + result.stderr)

    def test_no_verdict_is_wrong(self) -> None:
        # How much is solved in a few seconds depends on the machine: see benchmarks/.
        self.check_tasks(lambda group: group not in ("false-pass", "false-alarm"), 4,
                         may_give_up=True)

    def test_no_program_that_can_fail_passes(self) -> None:
        self.check_tasks(lambda group: group == "false-pass", 4, may_give_up=True)

    def test_good_programs_raise_no_alarm(self) -> None:
        self.check_tasks(lambda group: group == "false-alarm", PATIENCE, may_give_up=False)

    def test_a_replay_counts_only_if_it_fails_a_property(self) -> None:
        def replay(body: str) -> str:
            return self.write("replay.c", f"#include <stdio.h>\nint main(void) {{ {body} }}\n")

        message = 'fputs("a.c:1:2: failed: x > 0", stderr);'
        self.check_replay(replay(f"{message} return 1;"))
        for body in [f"{message} __builtin_trap();", f"{message} return 0;", "return 1;"]:
            with self.subTest(body), self.assertRaises(AssertionError):
                self.check_replay(replay(body))

    def test_the_paper(self) -> None:
        for name, verdict in [("car", PROVED), ("drift", PROVED), ("car_low_limit", REFUTED),
                              ("drift_hit", REFUTED)]:
            for reading in ["real", "ieee"]:
                with self.subTest(name, reading=reading):
                    self.invgen(f"--timeout={PATIENCE}", f"--float={reading}",
                                CASES / "paper" / f"{name}.c", expect=verdict)

    def test_both_squeezing_algorithms(self) -> None:
        for engine in ["forward", "backward"]:
            for name in ["car.c", "drift.c"]:
                with self.subTest(name, engine=engine):
                    report = self.report(f"--timeout={PATIENCE}", "--float=real",
                                         f"--engine={engine}", CASES / "paper" / name,
                                         expect=PROVED)
                    self.assertEqual(report["files"][0]["properties"][0]["engine"], engine)
