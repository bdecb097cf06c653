"""Run Fieldboard, PyVRP and VROOM in turns on public instances, and write the outcome into docs/benchmarks.md."""

import argparse
import csv
import math
import multiprocessing
import os
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import formats
import page
import plot
import results
from instance import Instance
from results import Result
from score import BrokenRule, TasksLeftOut, score
from solver import Solver
from with_fieldboard import Fieldboard
from with_pyvrp import PyVrp
from with_vroom import Vroom

ROOT = Path(__file__).resolve().parents[2]
RESULTS, PAGE, PLOT = ROOT / "benches/peers/results.csv", ROOT / "docs/benchmarks.md", ROOT / "docs/images/quality.svg"


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a positive number")
    return float(text)


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 benches/peers", description=__doc__)
    add = parser.add_argument
    add("instances", nargs="*", type=Path, help="files, or folders to search for *.vrp and *.txt")
    add("--best", type=Path, metavar="CSV", help="under a header, the end of each file's path and its best known value")
    add("--seconds", type=positive, default=30.0, help="every solver's limit (30)")
    add("--fractions", type=positive, nargs="*", default=[0.1], help="Fieldboard also gets these parts of it (0.1)")
    add("--threads", type=int, default=os.cpu_count() or 1, help="for Fieldboard and VROOM (one for each core)")
    add("--fieldboard", type=Path, default=ROOT / "target/release/fieldboard", metavar="PATH", help="the program")
    add("--trial", type=Path, metavar="CSV", help="save the results here, print the tables and leave the docs alone")
    add("--resume", action="store_true", help="keep the saved results, and run only the instances that they lack")
    add("--report", action="store_true", help="run nothing: write the tables and the plot from the saved results")
    given = parser.parse_args()
    if given.report == bool(given.instances):
        parser.error("give either instances or --report")
    if given.threads < 1:
        parser.error("--threads must be at least 1")
    return given


def read_instances(sources: list[Path]) -> list[Instance]:
    found: dict[tuple[str, str], Instance] = {}
    for source in sources:
        if not source.exists():
            sys.exit(f"{source} does not exist")
        for path in sorted([*source.rglob("*.vrp"), *source.rglob("*.txt")]) if source.is_dir() else [source]:
            try:
                instance = formats.read(path)
            except formats.Unreadable as cause:
                print(f"Skipped {path}: {cause}", file=sys.stderr)
                continue
            if found.setdefault((instance.family, path.stem), instance) is not instance:
                print(f"Skipped {path}: its set already has an instance of that name", file=sys.stderr)
    return list(found.values()) or sys.exit("No instance was found")


def read_best_known(path: Path) -> dict[str, float]:
    best = {}
    with path.open(newline="", encoding="utf-8-sig") as file:
        for line, row in enumerate(csv.reader(file), 1):
            if line > 1 and row:
                try:
                    best[f"/{row[0]}"] = positive(row[1])
                except (IndexError, ValueError, argparse.ArgumentTypeError):
                    sys.exit(f"{path}, line {line}: expected a file's name and a positive number")
    return best


def run(solver: Solver, limit: float, instance: Instance, best_known: float | None) -> Result:
    name, tasks = instance.path.stem, len(instance.tasks)
    result = Result(instance.family, name, tasks, best_known, solver.name, solver.version, solver.threads, limit)
    if rule := solver.lacks(instance):
        result.failure = f"lacks {rule}"
        return result
    try:
        # In a process of its own, a solver leaves no memory or threads behind, and its crash does not end the rest.
        with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as process:
            routes, usage = process.submit(solver.solve, instance, limit).result()
    except Exception as error:
        result.failure, result.detail = "failed", " ".join(str(error).split())
        return result
    result.wall_seconds, result.cpu_seconds = round(usage.wall, 3), round(usage.cpu, 3)
    try:
        result.value = round(score(instance, routes), 3)
    except TasksLeftOut as count:
        result.failure, result.detail = "left tasks out", str(count)
    except BrokenRule as broken:
        result.failure, result.detail = "no valid plan", str(broken)
    return result


def compare(given: argparse.Namespace, saved: Path) -> None:
    fieldboard = Fieldboard(given.fieldboard, given.threads)
    limits = sorted({round(given.seconds * fraction, 6) for fraction in [*given.fractions, 1]})
    turns: list[tuple[Solver, float]] = [(fieldboard, limit) for limit in limits]
    turns += [(PyVrp(), given.seconds), (Vroom(given.threads), given.seconds)]
    best = read_best_known(given.best) if given.best else {}
    rows = results.load(saved) if given.resume and saved.exists() else []
    done = {(row.family, row.instance) for row in rows}
    for instance in read_instances(given.instances):
        if (instance.family, instance.path.stem) in done:
            continue
        known = next((value for ending, value in best.items() if str(instance.path.resolve()).endswith(ending)), None)
        for solver, limit in turns:
            rows.append(row := run(solver, limit, instance, known))
            print(f"{row.family.name} {row.instance}: {row.entrant}:", row.failure or row.value, row.detail, flush=True)
        results.save(saved, rows)


def main() -> None:
    given = arguments()
    saved = given.trial or RESULTS
    if not given.report:
        compare(given, saved)
    rows = results.load(saved)
    print(page.gaps(rows), page.usage(rows), sep="\n\n")
    if not given.trial:
        plot.write(PLOT, rows)
        page.write(PAGE, PLOT, rows)


if __name__ == "__main__":
    try:
        main()
    except (OSError, subprocess.CalledProcessError) as problem:
        sys.exit(str(problem))
