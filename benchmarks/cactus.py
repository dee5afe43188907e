"""A cactus plot in SVG: for each tool, how many tasks it solves within a given time each."""

import math
from html import escape
from typing import Mapping, Sequence

WIDTH, HEIGHT = 720, 420
LEFT, RIGHT, TOP, BOTTOM = 64, 560, 20, 370
SHORTEST = 0.01
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"]


def text(x: float, y: float, content: str, anchor: str = "middle", extra: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {extra}>{escape(content)}</text>'


def line(points: Sequence[tuple[float, float]], style: str) -> str:
    coordinates = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{coordinates}" fill="none" {style}/>'


def cactus_plot(times: Mapping[str, Sequence[float]], tasks: int, timeout: float) -> str:
    """`times` has the seconds of the tasks that each tool solved."""
    longest = max(timeout, 10 * SHORTEST)

    def x(count: int) -> float:
        return LEFT + (RIGHT - LEFT) * count / tasks

    def y(seconds: float) -> float:
        share = math.log(max(seconds, SHORTEST) / SHORTEST) / math.log(longest / SHORTEST)
        return BOTTOM - (BOTTOM - TOP) * min(share, 1)

    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>']
    for exponent in range(round(math.log10(SHORTEST)), math.floor(math.log10(longest)) + 1):
        height = y(10.0**exponent)
        parts += [line([(LEFT, height), (RIGHT, height)], 'stroke="#ddd"'),
                  text(LEFT - 6, height + 4, f"{10.0**exponent:g}", "end")]
    magnitude = 10**math.floor(math.log10(tasks))
    step = magnitude if tasks >= 4 * magnitude else max(magnitude // 2, 1)
    parts += [text(x(count), BOTTOM + 16, str(count)) for count in range(0, tasks + 1, step)]
    parts += [line([(LEFT, TOP), (LEFT, BOTTOM), (RIGHT, BOTTOM)], 'stroke="black"'),
              text((LEFT + RIGHT) / 2, BOTTOM + 38, f"tasks solved, of {tasks}"),
              text(-(TOP + BOTTOM) / 2, 18, "seconds a task", extra='transform="rotate(-90)"')]
    for index, (tool, solved) in enumerate(times.items()):
        style = f'stroke="{COLOURS[index % len(COLOURS)]}" stroke-width="2"'
        if index >= len(COLOURS):
            style += ' stroke-dasharray="5 3"'
        row = TOP + 10 + 18 * index
        parts += [line([(x(rank), y(each)) for rank, each in enumerate(sorted(solved), 1)], style),
                  line([(RIGHT + 14, row), (RIGHT + 38, row)], style),
                  text(RIGHT + 44, row + 4, f"{tool} ({len(solved)})", "start")]
    return (f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
            'font-family="sans-serif" font-size="12">\n' + "\n".join(parts) + "\n</svg>\n")
