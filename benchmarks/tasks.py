"""Task lists, and the command-line options that all the scripts share."""

import argparse
import csv
import re
import shlex
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Task:
    group: str
    name: str
    """The path as the list gives it."""
    path: Path
    """Absolute: a C file, or a folder whose C files form one program."""
    directory: Path
    """Where the verifier runs: the task's folder, or else that of its list."""
    expected: str
    """`safe` or `unsafe`."""
    flags: tuple[str, ...]
    """They may name further files."""

    @property
    def sources(self) -> list[str]:
        """Relative to the directory."""
        if self.path == self.directory:
            return sorted(source.name for source in self.path.glob("*.c"))
        return [self.name]


def read_tasks(task_list: Path) -> list[Task]:
    folder = task_list.absolute().parent
    tasks = []
    with task_list.open(newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
            path = folder / row["path"]
            tasks.append(Task(row["group"], row["path"], path, path if path.is_dir() else folder,
                              row["expected"], tuple(shlex.split(row["flags"] or ""))))
    return tasks


def comma_separated(text: str) -> list[str]:
    return text.split(",")


def executable(text: str) -> str:
    """Tasks run in other directories, where a relative path would name something else."""
    return str(Path(text).absolute()) if "/" in text else text


def invgen_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--invgen", type=executable,
                        default=str(HERE.parent / "build" / "bin" / "invgen"),
                        help="the binary to measure (default: build/bin/invgen)")
    parser.add_argument("--timeout", type=float, default=10, help="seconds a task (default: 10)")
    return parser


def task_parser(description: str | None) -> argparse.ArgumentParser:
    parser = invgen_parser(description)
    parser.add_argument("lists", nargs="*", type=Path, default=[HERE / "cases" / "tasks.tsv"],
                        metavar="TASKS.tsv", help="task lists (default: the project's own cases)")
    parser.add_argument("--group", type=comma_separated, help="only these groups, as a,b,c")
    parser.add_argument("--path", default="", metavar="REGEX",
                        help="only the tasks whose path matches")
    parser.add_argument("--expected", choices=["safe", "unsafe"], help="only this label")
    parser.add_argument("--every", type=int, default=1, metavar="N",
                        help="only every Nth of the tasks that are left")
    return parser


def selected_tasks(arguments: argparse.Namespace) -> list[Task]:
    try:
        listed = [task for task_list in arguments.lists for task in read_tasks(task_list)]
    except OSError as error:
        raise SystemExit(f"cannot read a task list: {error}")
    except KeyError as error:
        raise SystemExit(f"a task list lacks the column {error}")
    tasks = [
        task for task in listed
        if (not arguments.group or task.group in arguments.group)
        and arguments.expected in (None, task.expected) and re.search(arguments.path, task.name)
    ]
    if not tasks:
        raise SystemExit("no task matches")
    return tasks[::arguments.every]
