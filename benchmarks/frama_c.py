#!/usr/bin/env python3
"""Counts the safe tasks on which Frama-C WP, with Z3, accepts what `--annotate` writes.

A task counts if WP proves every goal: the loop invariants, the loop assigns and the assertions.
"""

import os
import re
import sys
import tempfile
from pathlib import Path

from measure import measure
from tasks import Task, selected_tasks, task_parser
from verifiers import Invgen

PRELUDE = r"""
/*@ requires condition != 0; assigns \nothing; */ void assert(int condition);
/*@ assigns \nothing; ensures condition != 0; */ void assume(int condition);
/*@ assigns \nothing; */ int unknown(void);
"""
"""The meaning in ACSL of the functions that Code2Inv leaves undeclared."""


def objection(invgen: Invgen, task: Task, annotated: Path) -> str | None:
    if invgen.run(task, f"--annotate={annotated.absolute()}").status != 0:
        return "invgen does not prove it"
    annotated.write_bytes(PRELUDE.encode() + annotated.read_bytes())
    run = measure(["frama-c", "-wp", "-wp-prover", "z3", "-wp-par", "1", "-wp-timeout",
                   str(round(invgen.timeout)), str(annotated)], 20 * invgen.timeout)
    goals = re.search(r"Proved goals: +(\d+) / (\d+)", run.output)
    if not goals:
        return "Frama-C fails: " + (run.output + run.errors).strip().rpartition("\n")[2]
    return None if goals[1] == goals[2] != "0" else f"WP proves {goals[1]} of {goals[2]} goals"


def main() -> None:
    parser = task_parser(__doc__)
    parser.set_defaults(expected="safe")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the annotated files there")
    arguments = parser.parse_args()
    tasks = selected_tasks(arguments)
    invgen = Invgen(arguments.invgen, arguments.timeout)
    accepted = 0
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["WHY3CONFIG"] = f"{scratch}/why3.conf"
        if measure(["why3", "config", "detect"], 120).status != 0:
            sys.exit("`why3 config detect` fails")
        directory = arguments.keep or Path(scratch)
        directory.mkdir(parents=True, exist_ok=True)
        for task in tasks:
            problem = objection(invgen, task, directory / task.name.replace("/", "_"))
            accepted += problem is None
            print(f"{task.name}: {problem or 'accepted'}", flush=True)
    print(f"Frama-C WP accepts {accepted} of {len(tasks)}")


if __name__ == "__main__":
    main()
