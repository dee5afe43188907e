"""Tables over results, in Markdown."""

from collections import Counter, defaultdict
from statistics import mean, median
from typing import Callable, Hashable, Iterable, Sequence, TypeVar

from verifiers import Result

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*lines)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in lines)


def par2(results: Sequence[Result], timeout: float) -> float:
    """The mean time, with twice the timeout for each task that is not solved."""
    return mean(each.measurement.seconds if each.solved else 2 * timeout for each in results)


def score(results: Sequence[Result], timeout: float) -> list[str]:
    def solved(label: str) -> str:
        labelled = [each for each in results if each.task.expected == label]
        return f"{sum(each.solved for each in labelled)}/{len(labelled)}"

    return [
        solved("safe"),
        solved("unsafe"),
        str(sum(each.wrong for each in results)),
        f"{median(each.measurement.seconds for each in results):.3f}",
        f"{par2(results, timeout):.2f}",
        f"{max(each.measurement.megabytes for each in results):.0f}",
    ]


def scores(results: Sequence[Result], timeout: float) -> str:
    parts = grouped(results, lambda each: each.task.group)
    if len(parts) > 1:
        parts["all"] = list(results)
    return table(
        ["group", "tool", "proved", "refuted", "wrong", "median s", "PAR-2 s", "peak MB"],
        ([group, tool, *score(rows, timeout)] for group, part in parts.items()
         for tool, rows in grouped(part, lambda each: each.tool).items()))


def closing_engines(results: Sequence[Result]) -> str:
    def tally(rows: Sequence[Result], label: str) -> str:
        counts = Counter(engine for each in rows if each.answer == label
                         for engine in each.engines.split("+"))
        return ", ".join(f"{engine} {count}" for engine, count in counts.most_common())

    solved = (each for each in results if each.tool == "invgen" and each.solved)
    return table(["group", "proved by", "refuted by"],
                 ([group, tally(rows, "safe"), tally(rows, "unsafe")]
                  for group, rows in grouped(solved, lambda each: each.task.group).items()))


def listing(title: str, results: Sequence[Result]) -> str:
    return "\n".join([f"{title}: {len(results)}"] + [
        f"- {each.tool} {each.task.name} ({each.task.expected}): {each.answer} {each.detail}"
        .rstrip() for each in results])
