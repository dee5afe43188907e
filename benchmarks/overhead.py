#!/usr/bin/env python3
"""Compares invgen's median time with that of `clang-19 -fsyntax-only` on the same files."""

from statistics import median

from measure import measure
from summary import grouped, table
from tasks import Task, selected_tasks, task_parser
from verifiers import Invgen

CLANG = ["clang-19", "-fsyntax-only", "-w", "-Wno-implicit-function-declaration",
         "-Wno-implicit-int"]


def compare(invgen: Invgen, tasks: list[Task]) -> list[str]:
    pairs = [(invgen.run(task), measure([*CLANG, *task.sources], invgen.timeout, task.directory))
             for task in tasks]
    ours, clang = (median(run.seconds for run in runs) for runs in zip(*pairs))
    return [str(len(tasks)), f"{ours:.3f}", f"{clang:.3f}", f"{ours / clang:.1f}"]


def main() -> None:
    arguments = task_parser(__doc__).parse_args()
    invgen = Invgen(arguments.invgen, arguments.timeout)
    groups = grouped(selected_tasks(arguments), lambda task: task.group)
    print(table(["group", "tasks", "invgen s", "clang s", "ratio"],
                ([group, *compare(invgen, tasks)] for group, tasks in groups.items())))


if __name__ == "__main__":
    main()
