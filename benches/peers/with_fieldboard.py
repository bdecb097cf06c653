"""Fieldboard, through its command. Tasks are named T1… and technicians K1…, as it names those of Damm's files."""

import csv
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from instance import MINUTE, Family, Instance, Routes
from solver import SEED, Usage, timed

Row = dict[str, object]


class Fieldboard:
    name = "Fieldboard"

    def __init__(self, program: Path, threads: int) -> None:
        self.program = str(program.resolve())
        self.threads = threads
        self.version = subprocess.check_output([self.program, "--version"], text=True).split()[-1]

    def lacks(self, instance: Instance) -> str | None:
        return None

    def solve(self, instance: Instance, limit: float) -> tuple[Routes, Usage]:
        with TemporaryDirectory() as scratch:
            plan = Path(scratch, "plan.csv")
            source = instance.path if instance.family is Family.FTSP else write_tables(instance, Path(scratch, "day"))
            options = [f"--time={limit}", f"--threads={self.threads}", f"--seed={SEED}", f"--out={plan}"]
            command = [self.program, "solve", str(source.resolve()), *options]
            ended, usage = timed(lambda: subprocess.run(command, capture_output=True, text=True, check=False))
            if not plan.exists():
                raise RuntimeError(ended.stderr.strip() or f"exit status {ended.returncode}")
            return read_plan(plan), usage


def read_plan(path: Path) -> Routes:
    routes: Routes = {}
    with path.open(newline="", encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            if row["kind"] == "task":
                routes.setdefault(int(row["technician"][1:]) - 1, []).append(int(row["task"][1:]) - 1)
    return routes


def clock(seconds: int) -> str:
    minutes, second = divmod(seconds, MINUTE)
    return f"{minutes // 60:02}:{minutes % 60:02}:{second:02}"


def place(instance: Instance, index: int) -> Row:
    if instance.truncates_distances:
        return {"place": f"P{index}"}
    return dict(zip("xy", instance.places[index], strict=True))


def technician_rows(instance: Instance) -> list[Row]:
    longest = {} if instance.max_duration is None else {"max_minutes": instance.max_duration / MINUTE}
    return [
        {"id": f"K{number}", "shift_start": clock(vehicle.start), "shift_end": clock(vehicle.end)}
        | place(instance, vehicle.depot)
        | {"capacity": vehicle.capacity, **longest}
        for number, vehicle in enumerate(instance.vehicles, 1)
    ]


def task_rows(instance: Instance) -> list[Row]:
    rows: list[Row] = []
    for index, task in enumerate(instance.tasks):
        row: Row = {"id": f"T{index + 1}", "duration": task.service / MINUTE, **place(instance, task.place)}
        row |= {"window_start": clock(task.earliest_start), "window_end": clock(task.latest_start)}
        row |= {"required": "yes"} if task.prize is None else {"priority": 0, "value": task.prize / MINUTE}
        if task.from_depot:
            row["delivery"] = task.from_depot
        allowed = [f"K{number}" for number, vehicle in enumerate(instance.vehicles, 1) if index not in vehicle.barred]
        if len(allowed) < len(instance.vehicles):
            row["allowed_technicians"] = ";".join(allowed)
        rows.append(row)
    for shipment in instance.shipments:
        rows[shipment.delivery] |= {"after": rows[shipment.pickup]["id"], "carries": shipment.load}
    return rows


def write_tables(instance: Instance, folder: Path) -> Path:
    def write(table: str, rows: Sequence[Mapping[str, object]]) -> None:
        with (folder / f"{table}.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(column for row in rows for column in row)))
            writer.writeheader()
            writer.writerows(rows)

    # A kilometre takes a minute, and a minute costs 1.
    settings: Row = {"goal": "cost", "window_rule": "start", "speed_kmh": 60, "detour": 1, "cost_per_travel_hour": 60}
    settings["cost_fixed"] = instance.vehicle_cost // MINUTE
    folder.mkdir()
    write("settings", [{"setting": name, "value": value} for name, value in settings.items()])
    write("technicians", technician_rows(instance))
    write("tasks", task_rows(instance))
    if instance.truncates_distances:
        names = [place(instance, index)["place"] for index in range(len(instance.places))]
        with (folder / "travel.csv").open("w", newline="") as file:
            legs = zip(names, (instance.travel / MINUTE).tolist(), strict=True)
            csv.writer(file).writerows([["from", *names], *([name, *minutes] for name, minutes in legs)])
    return folder
