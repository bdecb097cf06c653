"""The file of results: a row for each run of a solver on an instance."""

import csv
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from instance import Family


@dataclass
class Result:
    family: Family
    instance: str
    tasks: int
    best_known: float | None
    solver: str
    version: str
    threads: int
    limit: float
    wall_seconds: float | None = None
    cpu_seconds: float | None = None
    value: float | None = None
    """By the scorer. Where there is none, `failure` says why and `detail` says more."""
    failure: str = ""
    detail: str = ""

    @property
    def entrant(self) -> str:
        return f"{self.solver}, {self.limit:g} s"


def save(path: Path, results: list[Result]) -> None:
    draft = path.with_name(f"{path.name}.new")
    with draft.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, [field.name for field in fields(Result)], lineterminator="\n")
        writer.writeheader()
        writer.writerows(asdict(result) | {"family": result.family.name} for result in results)
    draft.replace(path)


def load(path: Path) -> list[Result]:
    def figure(cell: str) -> float | None:
        return float(cell) if cell else None

    with path.open(newline="", encoding="utf-8") as file:
        return [
            Result(
                family=Family[row["family"]],
                instance=row["instance"],
                tasks=int(row["tasks"]),
                best_known=figure(row["best_known"]),
                solver=row["solver"],
                version=row["version"],
                threads=int(row["threads"]),
                limit=float(row["limit"]),
                wall_seconds=figure(row["wall_seconds"]),
                cpu_seconds=figure(row["cpu_seconds"]),
                value=figure(row["value"]),
                failure=row["failure"],
                detail=row["detail"],
            )
            for row in csv.DictReader(file)
        ]
