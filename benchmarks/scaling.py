#!/usr/bin/env python3
"""Measures the cost of ten times as many files, and of ten times as many functions in a file."""

import tempfile
from pathlib import Path
from statistics import median

from measure import measure
from summary import table
from tasks import invgen_parser

FUNCTION = r"""
/*@ requires 0 <= n <= 100000;
    ensures \result == {step} * n; */
int multiply{step}(int n) {{
  int sum = 0;
  for (int i = 0; i < n; i++)
    sum += {step};
  return sum;
}}
"""


def write_sources(directory: Path, files: int, functions: int) -> list[str]:
    paths = [directory / f"file{index}.c" for index in range(files)]
    for index, path in enumerate(paths):
        path.write_text("".join(FUNCTION.format(step=2 + index + each)
                                for each in range(functions)))
    return [str(path) for path in paths]


def main() -> None:
    parser = invgen_parser(__doc__)
    parser.set_defaults(timeout=600)
    parser.add_argument("--size", type=int, default=20, help="the smaller count (default: 20)")
    parser.add_argument("--runs", type=int, default=3, help="to take the median of (default: 3)")
    arguments = parser.parse_args()

    def seconds(files: int, functions: int) -> float:
        with tempfile.TemporaryDirectory() as scratch:
            command = [arguments.invgen, f"--timeout={arguments.timeout}",
                       *write_sources(Path(scratch), files, functions)]
            runs = [measure(command, files * arguments.timeout) for _ in range(arguments.runs)]
        if any(run.status != 0 for run in runs):
            raise SystemExit(f"invgen does not prove {files} files of {functions} functions")
        return median(run.seconds for run in runs)

    small, large = arguments.size, 10 * arguments.size
    times = {"files": (seconds(small, 1), seconds(large, 1)),
             "functions in a file": (seconds(1, small), seconds(1, large))}
    print(table(["count of", f"{small}: s", f"{large}: s", "ratio"],
                ([name, f"{few:.2f}", f"{many:.2f}", f"{many / few:.1f}"]
                 for name, (few, many) in times.items())))


if __name__ == "__main__":
    main()
