"""The public benchmark sets, found through `USHAPE_DATA`, and what is known about them.

The problems and their best known values come from the two tables beside this file. Reference files
in the data folder are a further check where they are present.
"""

import csv
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from pathlib import Path

import ushape
from ushape.model.limits import LimitOptions
from ushape.model.network import Graph

DATA = Path(os.environ.get("USHAPE_DATA") or Path(__file__).parents[2] / "shared" / "data")
MISSING = f"the benchmark data are not in {DATA}; set USHAPE_DATA (see docs/examples.md)"
HAS_REFERENCES = (DATA / "classic.csv").exists() and (DATA / "parallel.csv").exists()
OPTIMA = Path(__file__).with_name("optima.csv")
_PUBLISHED = Path(__file__).with_name("published.csv")

Optima = dict[tuple[str, int], tuple[int, int]]  # (network, what is given): (bound, best value)


@dataclass(frozen=True)
class Case:
    """A network at a cycle time. What is known of it is to test against, never to solve with.

    `reference` has "lower" and "upper", and the further columns of a reference file.
    """

    name: str
    path: Path
    cycle_time: int
    reference: dict[str, int] = field(default_factory=dict, compare=False)
    drawn: Graph | None = None  # the file's network with further columns
    limits: LimitOptions = field(default_factory=LimitOptions, compare=False)

    @property
    def optimum(self) -> tuple[int, int]:
        """Our own bound and best value for the plain problem on a U."""
        return optima()[self.name, self.cycle_time]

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


@cache
def optima() -> Optima:
    """Return our table of all 15,098. Its rows are runs of cycle times with the same two values."""
    return {
        (name, cycle_time): (row["bound"], row["best"])
        for name, row in _rows(OPTIMA)
        for cycle_time in range(row["first_cycle_time"], row["last_cycle_time"] + 1)
    }


def published(objective: str) -> Optima:
    """Return Scholl's values for straight lines: the fewest "stations", or the "cycle_time"."""
    with _PUBLISHED.open(newline="") as file:
        return {
            (row["network"], int(row["given"])): (int(row["lower"]), int(row["upper"]))
            for row in csv.DictReader(file)
            if row["objective"] == objective
        }


def classic() -> list[Case]:
    """The 269 problems with no long task."""
    return _cases("classic", published("stations"))


def parallel() -> list[Case]:
    """The 14,829 problems with long tasks."""
    classic = published("stations")
    return _cases("parallel", (key for key in optima() if key not in classic))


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


def _cases(table: str, keys: Iterable[tuple[str, int]]) -> list[Case]:
    if not (DATA / "scholl").is_dir():
        raise SystemExit(MISSING)
    file = DATA / f"{table}.csv"
    references = (
        {(name, row["cycle_time"]): row for name, row in _rows(file)} if file.exists() else {}
    )
    cases = []
    for name, cycle_time in keys:
        lower, upper = optima()[name, cycle_time]
        reference = references.get((name, cycle_time), {"lower": lower, "upper": upper})
        cases.append(Case(name, scholl(name), cycle_time, reference))
    return cases


def _rows(path: Path) -> list[tuple[str, dict[str, int]]]:
    """Return the rows of a table as (network name, figures)."""
    with path.open(newline="") as file:
        return [
            (row.pop("network"), {column: int(value) for column, value in row.items() if value})
            for row in csv.DictReader(file)
        ]
