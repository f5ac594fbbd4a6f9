"""The public benchmark sets and their reference values, found through `USHAPE_DATA`."""

import csv
import os
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from pathlib import Path

import ushape
from ushape.model.limits import LimitOptions
from ushape.model.network import Graph

DATA = Path(os.environ.get("USHAPE_DATA") or Path(__file__).parents[2] / "shared" / "data")
MISSING = f"the benchmark data are not in {DATA}; set USHAPE_DATA (see instances/README.md)"


@dataclass(frozen=True)
class Case:
    """A network at a cycle time. `reference` is to test against, never to solve with."""

    name: str
    path: Path
    cycle_time: int
    reference: dict[str, int] = field(default_factory=dict, compare=False)
    drawn: Graph | None = None  # the file's network with further columns
    limits: LimitOptions = field(default_factory=LimitOptions, compare=False)

    @property
    def network(self) -> Graph:
        return self.drawn or read(self.path)

    def confirm(self, lower: int, upper: int) -> None:
        """Stop the run if a bound or a balance for the U contradicts the reference."""
        known = self.reference
        if lower > known.get("upper", lower) or upper < known.get("lower", upper):
            raise SystemExit(f"{self.name} at {self.cycle_time}: {lower}-{upper} against {known}")


@cache
def read(path: Path) -> Graph:
    """Read a network once."""
    return ushape.read(path)


def scholl(name: str) -> Path:
    """Return the file of one of Scholl's networks."""
    return DATA / "scholl" / f"{name}.IN2"


def rows(table: str) -> list[tuple[str, dict[str, int]]]:
    """Return the rows of a reference table as (network name, figures)."""
    if not DATA.is_dir():
        raise SystemExit(MISSING)
    with (DATA / f"{table}.csv").open(newline="") as file:
        return [
            (row.pop("network"), {column: int(value) for column, value in row.items() if value})
            for row in csv.DictReader(file)
        ]


def classic() -> list[Case]:
    """The 269 problems with no long task."""
    return _cases("classic")


def parallel() -> list[Case]:
    """The 14,829 problems with long tasks."""
    return _cases("parallel")


def parallel_sample() -> list[Case]:
    """Every 50th of the 14,829."""
    return parallel()[::50]


def by_network(cases: list[Case]) -> dict[str, list[Case]]:
    """Return the cases of each network."""
    return {name: list(group) for name, group in groupby(cases, lambda case: case.name)}


def three_a_network() -> list[Case]:
    """Each network's first and last classic cycle time, and its middle one with long tasks."""
    long = by_network(parallel())
    return [
        case
        for name, cases in by_network(classic()).items()
        for case in (cases[0], cases[-1], long[name][len(long[name]) // 2])
    ]


def otto() -> list[Case]:
    """The instances of Otto, Otto and Scholl, each at its own cycle time."""
    if not DATA.is_dir():
        raise SystemExit(MISSING)
    paths = sorted((DATA / "otto").glob("*.alb"))
    return [Case(path.stem, path, int(read(path).graph["cycle_time"])) for path in paths]


def _cases(table: str) -> list[Case]:
    return [Case(name, scholl(name), row["cycle_time"], row) for name, row in rows(table)]
