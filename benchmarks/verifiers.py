"""The tools under test, each as a function from a task to a result."""

import json
import tempfile
from dataclasses import dataclass
from typing import Sequence

from measure import Measurement, measure
from tasks import Task

ALLOWED_OVERRUN = 1.0
"""Seconds past its timeout after which invgen counts as having overrun."""

ANSWERS = {0: "safe", 1: "unsafe", 2: "unknown", 3: "error"}


@dataclass(frozen=True)
class Result:
    tool: str
    task: Task
    answer: str
    """`safe`, `unsafe`, `unknown`, `error`, `crash` or `overrun`."""
    measurement: Measurement
    engines: str = ""
    """Those that decided the task, joined by `+`."""
    detail: str = ""
    """Why there is no verdict."""

    @property
    def solved(self) -> bool:
        return self.answer == self.task.expected

    @property
    def wrong(self) -> bool:
        return self.answer in ("safe", "unsafe") and not self.solved


def first_line(text: str) -> str:
    return text.strip().partition("\n")[0]


@dataclass(frozen=True)
class Invgen:
    binary: str
    timeout: float
    flags: Sequence[str] = ()

    def run(self, task: Task, *flags: str) -> Measurement:
        command = [self.binary, f"--timeout={self.timeout}", *self.flags, *flags, *task.sources,
                   *task.flags]
        return measure(command, self.timeout + 5 * ALLOWED_OVERRUN, task.directory)

    def engines(self) -> list[str]:
        return measure([self.binary, "--list-engines"], self.timeout).output.split()

    def verify(self, task: Task, engine: str = "auto") -> Result:
        tool = "invgen" if engine == "auto" else engine
        run = self.run(task, "--format=json", f"--engine={engine}")
        answer = "overrun" if run.status is None else ANSWERS.get(run.status, "crash")
        try:
            report = json.loads(run.output)
        except ValueError:
            return Result(tool, task, answer, run, detail=first_line(run.errors))
        properties = [each for file in report["files"] for each in file["properties"]]
        decisive = {"safe": "proved", "unsafe": "refuted"}.get(answer)
        engines = {each["engine"] for each in properties if each["verdict"] == decisive}
        reasons = [message["text"] for part in [*report["files"], report]
                   for message in part["messages"] if message["severity"] == "error"]
        reasons += [each["cause"] for each in properties if each["verdict"] == "unknown"]
        result = Result(tool, task, answer, run, "+".join(sorted(engines)),
                        first_line("\n".join(reasons)))
        if run.seconds > self.timeout + ALLOWED_OVERRUN and not result.wrong:
            return Result(tool, task, "overrun", run)
        return result


def spacer(invgen: Invgen, task: Task) -> Result:
    """Z3's Spacer on `--emit=chc`. Only Z3's time counts, not that of the translation."""
    clauses = invgen.run(task, "--emit=chc")
    if clauses.status != 0:
        return Result("spacer", task, "unknown", clauses, detail=first_line(clauses.errors))
    with tempfile.NamedTemporaryFile("w", suffix=".smt2") as file:
        file.write(clauses.output)
        file.flush()
        run = measure(["z3", "fp.engine=spacer", file.name], invgen.timeout)
    # One answer an entry point. The clauses have a model exactly if no run fails.
    answers = set(run.output.splitlines())
    if run.status is not None and answers == {"sat"}:
        return Result("spacer", task, "safe", run)
    if "unsat" in answers and answers <= {"sat", "unsat", "unknown"}:
        return Result("spacer", task, "unsafe", run)
    return Result("spacer", task, "unknown", run,
                  detail="timeout" if run.status is None else first_line(run.output))
