"""PyVRP, modelled as its own reader of VRPLIB files does it."""

from collections import defaultdict
from importlib import metadata

import numpy as np
import pyvrp
from numpy.typing import NDArray
from pyvrp.stop import MaxRuntime

from instance import MINUTE, Family, Instance, Routes, Task, Vehicle
from solver import SEED, Usage, timed

LOAD_SCALE = MINUTE
"""Its reader scales loads along with distances, so that their penalties keep in proportion."""
BARRED_LEG = 10_000_000
"""Seconds to a task that the vehicle may not serve: beyond any shift and any prize."""
PRIORITY_PRIZE = 20_000
"""Seconds of travel for a point of priority: beyond any detour, so that priority comes first."""
PRIORITY_PENALTIES = pyvrp.PenaltyParams(max_penalty=200)
"""On Damm's set this serves more than the default does."""


class PyVrp:
    name = "PyVRP"
    version = metadata.version("pyvrp")
    threads = 1

    def lacks(self, instance: Instance) -> str | None:
        return None

    def solve(self, instance: Instance, limit: float) -> tuple[Routes, Usage]:
        fleets: dict[Vehicle, list[int]] = defaultdict(list)
        for index, vehicle in enumerate(instance.vehicles):
            fleets[vehicle].append(index)
        data = model(instance, fleets)
        penalties = PRIORITY_PENALTIES if instance.family is Family.FTSP else pyvrp.PenaltyParams()
        params = pyvrp.SolveParams(penalty=penalties)
        result, usage = timed(lambda: pyvrp.solve(data, MaxRuntime(limit), SEED, collect_stats=False, params=params))

        unused, clients = [iter(fleet) for fleet in fleets.values()], instance.lone_tasks
        routes: Routes = {}
        for route in result.best.routes():
            stops = routes[next(unused[route.vehicle_type()])] = []
            for activity in route.schedule():
                if activity.is_client():
                    stops.append(clients[activity.idx])
                elif not activity.is_depot():
                    shipment = instance.shipments[activity.idx]
                    stops.append(shipment.delivery if activity.is_delivery() else shipment.pickup)
        return routes, usage


def model(instance: Instance, fleets: dict[Vehicle, list[int]]) -> pyvrp.ProblemData:
    depots = sorted({vehicle.depot for vehicle in fleets})
    profiles = list(dict.fromkeys(vehicle.barred for vehicle in fleets))
    prize_scale = PRIORITY_PRIZE if instance.family is Family.FTSP else 1

    def client(task: Task) -> pyvrp.Client:
        return pyvrp.Client(
            task.place,
            delivery=[task.from_depot * LOAD_SCALE],
            service_duration=task.service,
            tw_early=task.earliest_start,
            tw_late=task.latest_start,
            prize=(task.prize or 0) * prize_scale,
            required=task.prize is None,
        )

    def shipment(pickup: Task, delivery: Task, load: int) -> pyvrp.Shipment:
        return pyvrp.Shipment(
            pickup.place,
            delivery.place,
            *(pickup.earliest_start, pickup.latest_start, pickup.service),
            *(delivery.earliest_start, delivery.latest_start, delivery.service),
            amount=[load * LOAD_SCALE],
        )

    def vehicle_type(vehicle: Vehicle) -> pyvrp.VehicleType:
        kind = pyvrp.VehicleType(
            len(fleets[vehicle]),
            capacity=[vehicle.capacity * LOAD_SCALE],
            start_depot=depots.index(vehicle.depot),
            end_depot=depots.index(vehicle.depot),
            fixed_cost=instance.vehicle_cost,
            tw_early=vehicle.start,
            tw_late=vehicle.end,
            profile=profiles.index(vehicle.barred),
        )
        return kind if instance.max_duration is None else kind.replace(shift_duration=instance.max_duration)

    def matrix(barred: frozenset[int]) -> NDArray[np.int64]:
        legs = instance.travel.copy()
        legs[:, [instance.tasks[task].place for task in barred]] = BARRED_LEG
        np.fill_diagonal(legs, 0)
        return legs

    matrices = [matrix(barred) for barred in profiles]
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in instance.places],
        clients=[client(instance.tasks[index]) for index in instance.lone_tasks],
        depots=[pyvrp.Depot(place) for place in depots],
        vehicle_types=[vehicle_type(vehicle) for vehicle in fleets],
        distance_matrices=matrices,  # type: ignore[arg-type]
        duration_matrices=matrices,  # type: ignore[arg-type]
        shipments=[
            shipment(instance.tasks[one.pickup], instance.tasks[one.delivery], one.load) for one in instance.shipments
        ],
    )
