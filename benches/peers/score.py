"""Check routes against an instance's rules and work out their value. Only the order of the stops is taken on trust."""

from itertools import accumulate, pairwise

from instance import MINUTE, Family, Instance, Routes, Vehicle


class BrokenRule(Exception):
    """The routes are not a plan for the instance."""


class TasksLeftOut(Exception):
    """The routes keep the rules, but miss required tasks."""


def score(instance: Instance, routes: Routes) -> float:
    """The served priority in Damm's set, and otherwise the cost in the file's units."""
    served = {task for route in routes.values() for task in route}
    if len(served) != sum(map(len, routes.values())):
        raise BrokenRule("a task is served twice")
    cost = 0
    for index, route in routes.items():
        if route:
            vehicle = instance.vehicles[index]
            if vehicle.barred.intersection(route):
                raise BrokenRule("a vehicle serves a task that it may not")
            check_loads(instance, vehicle, route)
            cost += instance.vehicle_cost + timed_travel(instance, vehicle, route)
    forgone = [task.prize for index, task in enumerate(instance.tasks) if index not in served]
    if None in forgone:
        raise TasksLeftOut(f"{forgone.count(None)} of {len(instance.tasks)}")
    if instance.family is Family.FTSP:
        return sum(instance.tasks[index].prize or 0 for index in served)
    return (cost + sum(prize or 0 for prize in forgone)) / MINUTE


def check_loads(instance: Instance, vehicle: Vehicle, route: list[int]) -> None:
    changes = [-instance.tasks[task].from_depot for task in route]
    at_departure = -sum(changes)
    positions = {task: position for position, task in enumerate(route)}
    for shipment in instance.shipments:
        pickup, delivery = positions.get(shipment.pickup), positions.get(shipment.delivery)
        if pickup is None and delivery is None:
            continue
        if pickup is None or delivery is None or delivery < pickup:
            raise BrokenRule("a delivery does not follow its pickup in one route")
        changes[pickup] += shipment.load
        changes[delivery] -= shipment.load
    if max(accumulate(changes, initial=at_departure)) > vehicle.capacity:
        raise BrokenRule("a vehicle is overloaded")


def timed_travel(instance: Instance, vehicle: Vehicle, route: list[int]) -> int:
    """The route's travel, once its times are checked. It leaves as late as it can, which makes it last the least."""
    tasks = [instance.tasks[index] for index in route]
    places = [vehicle.depot, *(task.place for task in tasks), vehicle.depot]
    first_leg, *onward = (int(instance.travel[leg]) for leg in pairwise(places))
    stops = list(zip(tasks, onward, strict=True))

    latest = vehicle.end
    for task, leg in reversed(stops):
        latest = min(task.latest_start, latest - leg - task.service)
        if latest < task.earliest_start:
            raise BrokenRule("a window or the end of a shift is missed")
    departure = latest - first_leg
    if departure < vehicle.start:
        raise BrokenRule("a route must leave before its shift starts")

    now = latest
    for task, leg in stops:
        now = max(now, task.earliest_start) + task.service + leg
    if instance.max_duration is not None and now - departure > instance.max_duration:
        raise BrokenRule("a route lasts too long")
    return first_leg + sum(onward)
