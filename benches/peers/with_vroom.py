"""VROOM, through pyvroom."""

from dataclasses import dataclass
from datetime import timedelta
from importlib import metadata

import numpy as np
import vroom  # type: ignore[import-untyped]

from instance import Family, Instance, Routes
from solver import Usage, timed

EXPLORATION_LEVEL = 5
"""Its highest."""


@dataclass
class Vroom:
    threads: int
    name: str = "VROOM"
    version: str = f"pyvroom {metadata.version('pyvroom')}"

    def lacks(self, instance: Instance) -> str | None:
        if instance.family is Family.PCVRPTW:
            return "prizes"
        return None if instance.max_duration is None else "route duration"

    def solve(self, instance: Instance, limit: float) -> tuple[Routes, Usage]:
        problem = model(instance)
        solution, usage = timed(lambda: problem.solve(EXPLORATION_LEVEL, self.threads, timedelta(seconds=limit)))
        routes: Routes = {}
        for step in solution.routes.itertuples():
            if step.type not in ("start", "end"):
                routes.setdefault(int(step.vehicle_id), []).append(int(step.id))
        return routes, usage


def model(instance: Instance) -> vroom.Input:
    """A task that some vehicle may not serve needs a skill of its own, which the other vehicles have."""
    restricted = {task for vehicle in instance.vehicles for task in vehicle.barred}
    problem = vroom.Input()
    problem.set_durations_matrix("car", instance.travel.astype(np.uint32))
    for index, vehicle in enumerate(instance.vehicles):
        problem.add_vehicle(
            vroom.Vehicle(
                index,
                start=vehicle.depot,
                end=vehicle.depot,
                capacity=[vehicle.capacity],
                skills=restricted - vehicle.barred,
                time_window=vroom.TimeWindow(vehicle.start, vehicle.end),
                costs=vroom.VehicleCosts(fixed=instance.vehicle_cost),
            )
        )

    def stop(index: int) -> dict[str, object]:
        task = instance.tasks[index]
        windows = [vroom.TimeWindow(task.earliest_start, task.latest_start)]
        return {"id": index, "location": task.place, "default_service": task.service, "time_windows": windows}

    for index in instance.lone_tasks:
        task = instance.tasks[index]
        load, skills = vroom.Amount([task.from_depot]), restricted & {index}
        problem.add_job(vroom.Job(**stop(index), delivery=load, skills=skills, priority=task.prize or 0))
    for shipment in instance.shipments:
        pickup, delivery = vroom.ShipmentStep(**stop(shipment.pickup)), vroom.ShipmentStep(**stop(shipment.delivery))
        problem.add_shipment(pickup, delivery, vroom.Amount([shipment.load]))
    return problem
