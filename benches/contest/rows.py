"""The rows of a contest table."""

import csv
from dataclasses import dataclass
from pathlib import Path

SETS = ("minizinc", "xcsp3", "binary")


@dataclass(frozen=True)
class Row:
    name: str
    set: str
    sense: str
    """`satisfy`, `minimize` or `maximize`."""
    best_status: str = "unknown"
    best_objective: int | None = None
    files: tuple[Path, ...] = ()
    """The instance, or a MiniZinc model and then its data."""
    colors: str | None = None

    @property
    def optimises(self) -> bool:
        return self.sense != "satisfy"

    def better(self, one: int | None, other: int | None) -> bool:
        """Whether there are two objective values, and the first is the better."""
        if one is None or other is None:
            return False
        return one > other if self.sense == "maximize" else one < other


def read(table: Path, models: Path, instances: Path) -> list[Row]:
    """A row with a `repo` has its files in that folder of `models`, the others in `instances`."""

    def parse(cells: dict[str, str]) -> Row:
        folder = models / cells["repo"] if cells["repo"] else instances
        status, _, objective = cells["best"].partition(" ")
        return Row(
            name=cells["name"],
            set=cells["set"],
            sense=cells["sense"],
            best_status=status or "unknown",
            best_objective=int(objective) if objective else None,
            files=tuple((folder / file).absolute() for file in cells["files"].split()),
            colors=cells["colors"] or None,
        )

    with table.open(encoding="utf-8") as file:
        return [parse(cells) for cells in csv.DictReader(file, delimiter="\t", restval="")]
