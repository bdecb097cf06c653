"""Gaps to the best known value, averaged over each set of instances."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from statistics import fmean
from typing import TypeVar

from instance import Family
from results import Result

K = TypeVar("K")


def grouped(results: Iterable[Result], key: Callable[[Result], K]) -> dict[K, list[Result]]:
    groups: dict[K, list[Result]] = defaultdict(list)
    for result in results:
        groups[key(result)].append(result)
    return dict(groups)


@dataclass(frozen=True)
class Standing:
    """How one solver with one limit did on a set. It has a gap only if it has a valid plan for every instance."""

    solver: str
    gap: float | None
    words: str


@dataclass(frozen=True)
class SetSummary:
    family: Family
    size: str
    measure: str
    standings: dict[str, Standing]


def summarise(results: list[Result]) -> list[SetSummary]:
    sets = grouped(results, lambda result: result.family)
    return [summarise_set(family, sets[family]) for family in Family if family in sets]


def summarise_set(family: Family, results: list[Result]) -> SetSummary:
    by_priority = family is Family.FTSP
    instances = grouped(results, lambda result: result.instance)

    def gap(result: Result, value: float) -> float:
        found = [other.value for other in instances[result.instance] if other.value is not None]
        best = result.best_known or (max(found) if by_priority else min(found))
        return 100 * (best - value if by_priority else value - best) / best if best else 0

    def standing(runs: list[Result]) -> Standing:
        gaps = [gap(run, run.value) for run in runs if run.value is not None]
        if len(gaps) == len(instances):
            return Standing(runs[0].solver, fmean(gaps), f"{fmean(gaps):z.2f}%")
        failures = grouped((run for run in runs if run.failure), lambda run: run.failure)
        words = [
            why if len(failed) == len(instances) else f"{why} on {len(failed)}" for why, failed in failures.items()
        ]
        if gaps:
            words.insert(0, f"{fmean(gaps):z.2f}% on {len(gaps)}")
        return Standing(runs[0].solver, None, "; ".join(words))

    fewest, most = min(result.tasks for result in results), max(result.tasks for result in results)
    known = {result.best_known is not None for result in results}
    reference = "known or found" if len(known) == 2 else "known" if True in known else "found"
    return SetSummary(
        family,
        f"{len(instances)} × {most:,} tasks" if fewest == most else f"{len(instances)} × {fewest:,} to {most:,} tasks",
        f"{'Priority below' if by_priority else 'Cost above'} the best {reference}",
        {entrant: standing(runs) for entrant, runs in grouped(results, lambda result: result.entrant).items()},
    )
