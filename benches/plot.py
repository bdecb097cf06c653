#!/usr/bin/env python3
"""Draw docs/images/quality.svg from benches/quality.csv: served priority against time, a panel for each size of day."""

import csv
import math
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

HERE = Path(__file__).parent
COLOURS = {"Fieldboard": "#0072b2", "VROOM": "#d55e00", "PyVRP": "#009e73", "OR-Tools": "#8a5fb0"}
LABEL_DROPS = {"Fieldboard": -7, "VROOM": 4, "PyVRP": -3, "OR-Tools": 12}
WIDTH, HEIGHT, LEFT, TOP = 360, 240, 64, 44
SHORTEST, LONGEST = 0.02, 60.0


@dataclass(frozen=True)
class Run:
    tasks: int
    instance: str
    solver: str
    limit: float
    seconds: float
    priority: float


def points(runs: list[Run]) -> dict[str, list[tuple[float, float]]]:
    """For each solver and limit, the mean time and the mean percentage of the best priority that any run found."""
    best = {run.instance: max(other.priority for other in runs if other.instance == run.instance) for run in runs}
    groups: dict[tuple[str, float], list[Run]] = defaultdict(list)
    for run in runs:
        groups[run.solver, run.limit].append(run)
    curves: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for (solver, _), group in sorted(groups.items()):
        share = mean(100 * run.priority / best[run.instance] for run in group)
        curves[solver].append((mean(run.seconds for run in group), share))
    return curves


def text(x: float, y: float, words: str, anchor: str, colour: str = "#555") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def panel(title: str, curves: dict[str, list[tuple[float, float]]]) -> list[str]:
    lowest = min(share for curve in curves.values() for _, share in curve)
    step = math.ceil((100 - lowest) / 5)
    floor = 100 - step * math.ceil((100.3 - lowest) / step)

    def x(seconds: float) -> float:
        return WIDTH * math.log(seconds / SHORTEST) / math.log(LONGEST / SHORTEST)

    def y(share: float) -> float:
        return HEIGHT * (100 - share) / (100 - floor)

    parts = [text(0, -22, title, "start", "#111"), text(WIDTH / 2, HEIGHT + 38, "seconds", "middle")]
    for share in range(floor, 101, step):
        parts += [f'<path d="M0 {y(share):.1f}H{WIDTH}" stroke="#e3e3e3"/>', text(-8, y(share) + 4, f"{share}%", "end")]
    for seconds in (0.1, 1, 10):
        parts += [f'<path d="M{x(seconds):.1f} 0V{HEIGHT}" stroke="#e3e3e3"/>']
        parts += [text(x(seconds), HEIGHT + 18, f"{seconds:g}", "middle")]
    for solver, curve in curves.items():
        line = " ".join(f"{x(seconds):.1f},{y(share):.1f}" for seconds, share in curve)
        parts.append(f'<polyline points="{line}" fill="none" stroke="{COLOURS[solver]}" stroke-width="2"/>')
        parts += [f'<circle cx="{x(at):.1f}" cy="{y(share):.1f}" r="4" fill="{COLOURS[solver]}"/>' for at, share in curve]
        seconds, share = curve[len(curve) // 3]
        parts.append(text(x(seconds) - 9, y(share) + LABEL_DROPS[solver], solver, "end", COLOURS[solver]))
    return parts


def main() -> None:
    with (HERE / "quality.csv").open(newline="") as file:
        runs = [
            Run(int(tasks), instance, solver, float(limit), float(seconds), float(priority))
            for tasks, instance, solver, limit, seconds, priority in list(csv.reader(file))[1:]
        ]
    sizes = (200, 999)
    size = f'width="{len(sizes) * (WIDTH + LEFT) + 20}" height="{HEIGHT + TOP + 52}"'
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">']
    parts.append('<rect width="100%" height="100%" fill="white"/>')
    for index, tasks in enumerate(sizes):
        parts.append(f'<g transform="translate({LEFT + index * (WIDTH + LEFT)} {TOP})">')
        parts += panel(f"{tasks} tasks: priority served, of the best found", points([r for r in runs if r.tasks == tasks]))
        parts.append("</g>")
    (HERE.parent / "docs/images/quality.svg").write_text("\n".join([*parts, "</svg>\n"]))


if __name__ == "__main__":
    main()
