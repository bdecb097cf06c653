"""What the solvers have in common, and how they are timed."""

import resource
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol, TypeVar

from instance import Instance, Routes

SEED = 1

T = TypeVar("T")


@dataclass(frozen=True)
class Usage:
    wall: float
    cpu: float


class Solver(Protocol):
    name: str
    version: str
    threads: int

    def lacks(self, instance: Instance) -> str | None:
        """A rule of the instance that the solver cannot state."""

    def solve(self, instance: Instance, limit: float) -> tuple[Routes, Usage]: ...


def cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def timed(work: Callable[[], T]) -> tuple[T, Usage]:
    """The CPU time counts every thread, and every program that the work runs."""
    wall, cpu = time.perf_counter(), cpu_seconds()
    outcome = work()
    return outcome, Usage(time.perf_counter() - wall, cpu_seconds() - cpu)
