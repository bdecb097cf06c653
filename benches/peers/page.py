"""Write the tables into the page of benchmarks, between its markers."""

from pathlib import Path
from statistics import fmean

from results import Result
from summary import grouped, summarise

BEGIN, END = "<!-- peers: begin -->", "<!-- peers: end -->"


def table(headings: list[str], rows: list[list[str]]) -> str:
    first, *rest = (f"| {' | '.join(cells)} |" for cells in [headings, *rows])
    return "\n".join([first, "|---" * len(headings) + "|", *rest])


def gaps(results: list[Result]) -> str:
    entrants = list(grouped(results, lambda result: result.entrant))
    rows = [
        [
            one.family,
            one.size,
            one.measure,
            *(one.standings[name].words if name in one.standings else "" for name in entrants),
        ]
        for one in summarise(results)
    ]
    return table(["Set", "Instances", "Mean of", *entrants], rows)


def usage(results: list[Result]) -> str:
    rows = []
    for entrant, runs in grouped(results, lambda result: result.entrant).items():
        walls = [run.wall_seconds for run in runs if run.wall_seconds is not None]
        cpus = [run.cpu_seconds for run in runs if run.cpu_seconds is not None]
        if walls:
            times = (f"{seconds:.1f} s" for seconds in (fmean(walls), min(walls), max(walls), fmean(cpus)))
            rows.append([entrant, runs[0].version, str(runs[0].threads), *times])
    return table(["Solver and limit", "Version", "Threads", "Mean time", "Shortest", "Longest", "Mean CPU time"], rows)


def write(path: Path, plot: Path, results: list[Result]) -> None:
    before, _, rest = path.read_text(encoding="utf-8").partition(BEGIN)
    _, end, after = rest.partition(END)
    if not end:
        raise SystemExit(f"{path} lacks {BEGIN} followed by {END}")
    image = f"![Each solver's mean gap on each set, as in the table below]({plot.relative_to(path.parent)})"
    path.write_text("\n\n".join([before + BEGIN, image, gaps(results), usage(results), END + after]), encoding="utf-8")
