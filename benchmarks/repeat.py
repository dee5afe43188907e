#!/usr/bin/env python3
"""Runs each task several times, and exits with 1 if any verdict varies."""

import os
import subprocess
import sys
from collections import Counter
from contextlib import ExitStack

from tasks import selected_tasks, task_parser
from verifiers import Invgen


def main() -> int:
    parser = task_parser(__doc__)
    parser.add_argument("--runs", type=int, default=10, help="of each task (default: 10)")
    parser.add_argument("--busy", action="store_true", help="keep every core busy meanwhile")
    arguments = parser.parse_args()
    tasks = selected_tasks(arguments)
    invgen = Invgen(arguments.invgen, arguments.timeout)
    varying = 0
    with ExitStack() as stack:
        for _ in os.sched_getaffinity(0) if arguments.busy else ():
            spinner = stack.enter_context(subprocess.Popen([sys.executable, "-c", "while 1: pass"]))
            stack.callback(spinner.kill)
        for task in tasks:
            answers = Counter(invgen.verify(task).answer for _ in range(arguments.runs))
            if len(answers) > 1:
                varying += 1
                print(f"{task.name}: {dict(answers)}", flush=True)
    print(f"{len(tasks) - varying} of {len(tasks)} tasks have one verdict in {arguments.runs} runs")
    return int(varying > 0)


if __name__ == "__main__":
    sys.exit(main())
