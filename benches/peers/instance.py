"""One model for every set of instances.

A unit of a file's time, distance or cost is a minute. The model holds them all as whole seconds.
"""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

MINUTE = 60

Point = tuple[float, float]
Routes = dict[int, list[int]]
"""For each vehicle, its tasks in order, all as positions in the instance's lists."""


class Family(StrEnum):
    VRPTW = "Time windows"
    PCVRPTW = "Prizes"
    SDVRPTW = "Site-dependent"
    MDVRPTW = "Several depots"
    PDPTW = "Pickups and deliveries"
    FTSP = "Technicians"


@dataclass(frozen=True)
class Task:
    place: int
    service: int
    earliest_start: int
    latest_start: int
    from_depot: int = 0
    """The load that it takes from the depot."""
    prize: int | None = None
    """What leaving it out costs, or in Damm's set its priority. A task without one is required."""


@dataclass(frozen=True)
class Shipment:
    pickup: int
    delivery: int
    load: int


@dataclass(frozen=True)
class Vehicle:
    depot: int
    start: int
    end: int
    capacity: int = 0
    barred: frozenset[int] = frozenset()
    """The tasks that it may not serve."""


@dataclass(frozen=True)
class Instance:
    path: Path
    family: Family
    places: list[Point]
    tasks: list[Task]
    vehicles: list[Vehicle]
    shipments: tuple[Shipment, ...] = ()
    vehicle_cost: int = 0
    max_duration: int | None = None

    @property
    def truncates_distances(self) -> bool:
        """Whether the set's records follow the DIMACS convention, which cuts a distance off after one decimal."""
        return self.family in (Family.VRPTW, Family.PCVRPTW)

    @cached_property
    def travel(self) -> NDArray[np.int64]:
        points = np.array(self.places)
        distances: NDArray[np.float64] = np.sqrt(np.square(points[:, None] - points).sum(axis=2))
        if self.truncates_distances:
            return (distances * 10).astype(np.int64) * (MINUTE // 10)
        return (distances * MINUTE + 0.5).astype(np.int64)

    @property
    def lone_tasks(self) -> list[int]:
        """The tasks that are no end of a shipment."""
        ends = {end for shipment in self.shipments for end in (shipment.pickup, shipment.delivery)}
        return [index for index in range(len(self.tasks)) if index not in ends]
