"""Read the public files: VRPLIB as PyVRP's collection writes it, Li and Lim's, and Damm's."""

from collections.abc import Iterator
from pathlib import Path

from instance import MINUTE, Family, Instance, Shipment, Task, Vehicle

LI_LIM_VEHICLE_COST = 10_000 * MINUTE
"""Their records rank by vehicles and then by distance, which a cost this high comes to."""

VRPLIB_TYPES = {"VRPTW", "PCVRPTW", "SDVRPTW", "MDVRPTW"}
VRPLIB_FIELDS = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "NODE_COORD", "DEPOT", "EOF"),
    *("DEMAND", "SERVICE_TIME", "TIME_WINDOW", "PRIZE"),
    *("VEHICLES", "CAPACITY", "VEHICLES_DEPOT", "VEHICLES_MAX_DURATION", "VEHICLES_ALLOWED_CLIENTS"),
}


class Unreadable(Exception):
    """A file is not an instance that can be compared."""


def read(path: Path) -> Instance:
    try:
        lines = [line for line in path.read_text().splitlines() if line.strip()]
        if path.suffix == ".vrp":
            return read_vrplib(path, lines)
        if path.name.startswith("FTSP_"):
            return read_damm(path, lines)
        return read_li_lim(path, lines)
    except KeyError as missing:
        raise Unreadable(f"it has no entry for {missing}") from missing
    except (IndexError, StopIteration) as error:
        raise Unreadable("it has too few values") from error
    except (OSError, ValueError) as error:
        raise Unreadable(str(error)) from error


def seconds(minutes: str) -> int:
    return round(float(minutes) * MINUTE)


class Vrplib:
    """The fields of a file. Each is one value for all, or a section with a row for each node or vehicle."""

    def __init__(self, lines: list[str]) -> None:
        self.values: dict[str, str] = {}
        self.sections: dict[str, dict[int, list[str]]] = {}
        rows: dict[int, list[str]] = {}
        for line in lines:
            name, colon, value = (part.strip() for part in line.partition(":"))
            if colon:
                self.values[name] = value
            elif name[0].isalpha():
                rows = self.sections.setdefault(name.removesuffix("_SECTION"), {})
            elif name != "-1":
                number, *cells = name.split()
                rows[int(number) - 1] = cells

    def of(self, index: int, name: str, default: str | None = None) -> str:
        if name in self.sections:
            return self.sections[name][index][0]
        return self.values[name] if default is None else self.values.get(name, default)


def read_vrplib(path: Path, lines: list[str]) -> Instance:
    file = Vrplib(lines)
    if file.values["TYPE"] not in VRPLIB_TYPES or file.values["EDGE_WEIGHT_TYPE"] != "EUC_2D":
        raise Unreadable(f"only {', '.join(sorted(VRPLIB_TYPES))} with EUC_2D are compared")
    if unknown := {*file.values, *file.sections} - VRPLIB_FIELDS:
        raise Unreadable(f"{', '.join(sorted(unknown))} would be ignored")
    family, nodes = Family[file.values["TYPE"]], range(int(file.values["DIMENSION"]))
    clients = [node for node in nodes if node not in file.sections.get("DEPOT", [0])]

    def window(node: int) -> tuple[int, int]:
        opens, closes = file.sections["TIME_WINDOW"][node]
        return seconds(opens), seconds(closes)

    def task(node: int) -> Task:
        prize = seconds(file.of(node, "PRIZE")) if family is Family.PCVRPTW else None
        return Task(
            node, seconds(file.of(node, "SERVICE_TIME", "0")), *window(node), int(file.of(node, "DEMAND")), prize
        )

    def vehicle(index: int) -> Vehicle:
        depot = int(file.of(index, "VEHICLES_DEPOT", "1")) - 1
        listed = file.sections.get("VEHICLES_ALLOWED_CLIENTS")
        allowed = {int(number) - 1 for number in listed[index]} if listed else nodes
        barred = frozenset(position for position, node in enumerate(clients) if node not in allowed)
        return Vehicle(depot, *window(depot), int(file.of(index, "CAPACITY")), barred)

    longest = file.values.get("VEHICLES_MAX_DURATION")
    return Instance(
        path,
        family,
        [(float(x), float(y)) for x, y in (file.sections["NODE_COORD"][node] for node in nodes)],
        [task(node) for node in clients],
        [vehicle(index) for index in range(int(file.values["VEHICLES"]))],
        max_duration=seconds(longest) if longest else None,
    )


def read_li_lim(path: Path, lines: list[str]) -> Instance:
    """After the fleet, a line for each node: number, x, y, load, window, service, its pickup and its delivery."""
    fleet, *nodes = (line.split() for line in lines)
    if len(fleet) != 3 or any(len(node) != 9 or node[0] != str(number) for number, node in enumerate(nodes)):
        raise Unreadable("it is neither named FTSP_* nor laid out as Li and Lim's files are")
    shipments = tuple(Shipment(int(node[0]) - 1, int(node[8]) - 1, int(node[3])) for node in nodes if int(node[8]))
    if sorted(end for one in shipments for end in (one.pickup, one.delivery)) != list(range(len(nodes) - 1)):
        raise Unreadable("its pickups and deliveries do not pair up")
    return Instance(
        path,
        Family.PDPTW,
        [(float(node[1]), float(node[2])) for node in nodes],
        [Task(int(node[0]), seconds(node[6]), seconds(node[4]), seconds(node[5])) for node in nodes[1:]],
        [Vehicle(0, seconds(nodes[0][4]), seconds(nodes[0][5]), int(fleet[1]))] * int(fleet[0]),
        shipments,
        LI_LIM_VEHICLE_COST,
    )


def read_damm(path: Path, lines: list[str]) -> Instance:
    """Lists of numbers, in which node 0 is the depot. A task must end, and not only start, in its window."""
    words: Iterator[str] = (word for line in lines for word in line.split())

    def whole(count: int, unit: int = 1) -> list[int]:
        return [int(next(words)) * unit for _ in range(count)]

    tasks, people = whole(2)
    priorities = whole(tasks + 1)
    able = [whole(people) for _ in priorities][1:]
    services, opens, closes = (whole(tasks + 1, MINUTE) for _ in range(3))
    starts, ends = whole(people, MINUTE), whole(people, MINUTE)
    for _constant_of_their_model in range(3):
        next(words)
    return Instance(
        path,
        Family.FTSP,
        [(float(next(words)), float(next(words))) for _ in priorities],
        [Task(n, services[n], opens[n], closes[n] - services[n], prize=priorities[n]) for n in range(1, tasks + 1)],
        [
            Vehicle(0, starts[k], ends[k], barred=frozenset(task for task in range(tasks) if not able[task][k]))
            for k in range(people)
        ],
    )
