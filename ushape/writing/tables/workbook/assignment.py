"""The sheet that people edit, and the sums over it that the other sheets are made of."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from ushape.basics.numbers import decimal_places
from ushape.model.balance import Balance, problem_of
from ushape.model.closure import members
from ushape.model.network import Network
from ushape.results.figures import Times
from ushape.results.usage import usages_of
from ushape.writing.tables.rows import assignment_rows
from ushape.writing.tables.workbook.live import STAGE
from ushape.writing.tables.xlsx import write_table

MOST_STATIONS = "most stations"  # the column of what a task's stage may have by choice
_MOST_CATEGORIES = 50  # that get a column each
_SPARE_ROWS = 200  # that formulas cover, for tasks that are added by hand


class Assignment:
    """A row for each task, with the quantities that its limits count."""

    def __init__(self, workbook: Any, balance: Balance) -> None:
        network = problem_of(balance).network
        tasks = [task for stage in usages_of(balance) for leg in stage.legs for task in leg]
        rows = assignment_rows(balance)
        for row, task in zip(rows, tasks, strict=True):
            row |= _quantities(network, task)
            if "limits" in row:
                row["limits"] = row.pop("limits")  # the widest goes last
        self._header, self._last = list(rows[0]), len(rows) + 1 + _SPARE_ROWS
        timed = ["time", "cycle_time", "deviation", *(f"model {m}" for m in network.limits.models)]
        styles = {
            title: _time_style([row[title] for row in rows], Times.of(network).unit)
            for title in timed
            if title in self._header
        }
        styles |= dict.fromkeys(categories_of(network).values(), "0%;;")
        table = [list(row.values()) for row in rows]
        sheet = write_table(workbook, "Assignment", self._header, table, styles)
        sheet.autofilter(0, 0, len(rows), len(self._header) - 1)
        if "limits" in self._header:
            sheet.print_area(0, 0, len(rows), len(self._header) - 2)
        side = self._header.index("side")
        sides = {"validate": "list", "source": ["front", "back"]}
        sheet.data_validation(1, side, len(rows), side, sides)

    def cells(self, title: str) -> str:
        """Return the range of a column."""
        letter = xl_col_to_name(self._header.index(title))
        return f"Assignment!${letter}$2:${letter}${self._last}"

    def total(self, title: str, back: bool = False) -> str:
        """Return the formula for a column's sum over a stage, or over its back."""
        return f"SUMIFS({self.cells(title)},{self._where(back)})"

    def count(self, back: bool = False) -> str:
        """Return the formula for the number of tasks in a stage, or on its back."""
        return f"COUNTIFS({self._where(back)})"

    def here(self, stage: str = STAGE) -> str:
        """Return an array that is true for the tasks of a stage."""
        return f"({self.cells('stage')}={stage})"

    def _where(self, back: bool) -> str:
        return f"{self.cells('stage')},{STAGE}" + f',{self.cells("side")},"back"' * back


def categories_of(network: Network) -> dict[str, str]:
    """Return for each category the column with its share of each task's time."""
    categories = network.study.categories
    return {} if categories[_MOST_CATEGORIES:] else {name: f"share {name}" for name in categories}


def _quantities(network: Network, task: int) -> Iterator[tuple[str, Fraction | str]]:
    """The first word of each title keeps a user's column from passing for `stage` or `side`."""
    quantities = network.quantities
    yield from ((f"model {name}", column.at(task)) for name, column in quantities.models.items())
    if quantities.deviations:
        yield "deviation", quantities.deviations.at(task)
    yield from ((f"sum {c.name}", Fraction(c.values[task], c.scale)) for c in quantities.capped)
    for name, kinds in quantities.kinds.items():
        yield f"kinds {name}", "; ".join(kinds.labels[k] for k in members(kinds.sets[task]))
    if (most := network.limits.max_parallel) > 1 and network.rules.caps:
        yield MOST_STATIONS, Fraction(min(most, network.rules.caps.get(task, most)))
    for category, column in categories_of(network).items():
        yield column, network.study.parts[task].get(category, Fraction(0))


def _time_style(times: list[Any], unit: str) -> str:
    """The cells show the unit, so that the headers stay the names by which they are read."""
    suffix = "".join(f"\\{char}" for char in f" {unit[:40]}") if unit else ""
    if isinstance(times[0], str):
        return f"@{suffix}"
    endless = any(decimal_places(time.denominator) is None for time in times)
    return f"{'0.00#' if endless else 'General'}{suffix}"
