"""The project's own cases: no wrong verdict, and evidence for each right one."""

import csv
import shlex

from harness import CASES, PATIENCE, PROVED, REFUTED, UNKNOWN, CommandTest


class Cases(CommandTest):
    def test_no_verdict_is_wrong(self) -> None:
        with (CASES / "tasks.tsv").open(newline="", encoding="utf-8") as file:
            tasks = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
        self.assertTrue(tasks)
        for task in tasks:
            with self.subTest(task["path"]):
                # How much is solved in a few seconds depends on the machine: see benchmarks/.
                flags = ["--timeout=4", *shlex.split(task["flags"])]
                result = self.verify_with_evidence(CASES / task["path"], flags)
                right = PROVED if task["expected"] == "safe" else REFUTED
                self.assertIn(result.returncode, (right, UNKNOWN), result.stdout)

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
