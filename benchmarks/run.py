#!/usr/bin/env python3
"""Runs invgen, each of its engines alone, and Z3's Spacer on lists of tasks.

A task runs in the folder of its list. If its path is a folder, it runs there, on all its C files.
Exits with 1 if invgen gives a wrong verdict, crashes or overruns its timeout.
"""

import argparse
import csv
import os
import shlex
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from cactus import cactus_plot
from summary import closing_engines, grouped, listing, scores
from tasks import Task, comma_separated, selected_tasks, task_parser
from verifiers import Invgen, Result, spacer

COLUMNS = ["tool", "group", "path", "expected", "answer", "seconds", "cpu_seconds", "megabytes",
           "engines", "detail"]


def parse_arguments() -> argparse.Namespace:
    parser = task_parser(__doc__)
    parser.add_argument("--tools", type=comma_separated, default="invgen,engines,spacer",
                        help="any of invgen, spacer, an engine's name, and `engines` for each "
                        "engine alone (default: %(default)s)")
    parser.add_argument("--flags", type=shlex.split, default=[], help="more flags for invgen")
    parser.add_argument("--jobs", "-j", type=int, default=1,
                        help="tasks at a time; invgen itself uses two cores (default: 1)")
    parser.add_argument("--tsv", default=os.devnull, help="write a row for each task and tool")
    parser.add_argument("--plot", type=Path, metavar="FILE.svg", help="draw a cactus plot")
    parser.add_argument("--quiet", "-q", action="store_true", help="no line for each task")
    return parser.parse_args()


def expand_tools(names: list[str], engines: list[str]) -> list[str]:
    tools = [tool for name in names for tool in (engines if name == "engines" else [name])]
    for tool in tools:
        if tool not in ["invgen", "spacer", *engines]:
            raise SystemExit(f"unknown tool '{tool}'; the engines are {', '.join(engines)}")
    return tools


def row(result: Result) -> list[str]:
    task, run = result.task, result.measurement
    return [result.tool, task.group, task.name, task.expected, result.answer, f"{run.seconds:.3f}",
            f"{run.cpu_seconds:.3f}", f"{run.megabytes:.0f}", result.engines, result.detail]


def run_all(arguments: argparse.Namespace, tasks: list[Task]) -> list[Result]:
    invgen = Invgen(arguments.invgen, arguments.timeout, arguments.flags)
    tools = expand_tools(arguments.tools, invgen.engines())

    def run(job: tuple[Task, str]) -> Result:
        task, tool = job
        if tool == "spacer":
            return spacer(invgen, task)
        return invgen.verify(task, "auto" if tool == "invgen" else tool)

    # The tools take turns on each task, so that a change in the machine's load hits all alike.
    jobs = [(task, tool) for task in tasks for tool in tools]
    results = []
    with (open(arguments.tsv, "w", buffering=1, encoding="utf-8") as file,
          ThreadPoolExecutor(arguments.jobs) as pool):
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        writer.writerow(COLUMNS)
        for result in pool.map(run, jobs):
            results.append(result)
            writer.writerow(row(result))
            if not arguments.quiet:
                print(f"[{len(results)}/{len(jobs)}] {result.tool} {result.task.name}:",
                      result.answer + " WRONG" * result.wrong,
                      f"{result.measurement.seconds:.2f} s", result.engines, file=sys.stderr)
    return results


def main() -> int:
    arguments = parse_arguments()
    tasks = selected_tasks(arguments)
    results = run_all(arguments, tasks)
    by_tool = grouped(results, lambda each: each.tool)
    failures = [each for each in results if each.wrong or each.answer in ("crash", "overrun")]
    sections = [scores(results, arguments.timeout)]
    if "invgen" in by_tool:
        sections.append(closing_engines(results))
    first_tool = results[0].tool
    sections += [
        listing(f"Unsolved by {first_tool}",
                [each for each in by_tool[first_tool] if not each.solved and not each.wrong]),
        listing("Wrong, crashed or overran", failures),
    ]
    print("\n\n".join(sections))
    if arguments.plot:
        times = {tool: [each.measurement.seconds for each in rows if each.solved]
                 for tool, rows in by_tool.items()}
        arguments.plot.write_text(cactus_plot(times, len(tasks), arguments.timeout))
    return int(any(each.tool != "spacer" for each in failures))


if __name__ == "__main__":
    sys.exit(main())
