"""The assignment as a table with a row for each task, as the CSV and the workbook hold it.

It has no station counts: they follow from the tasks, and would go stale as soon as one is moved.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ushape.basics.numbers import is_float_exact
from ushape.model.balance import Balance, problem_of


class AssignmentRow(NamedTuple):
    """Its field names are the header."""

    task: str
    description: str
    time: Fraction
    stage: int
    side: str
    cycle_time: Fraction | str  # as "288 per 7" if no decimal is exact; "288/7" could become a date
    layout: str


def assignment_rows(balance: Balance) -> Iterator[AssignmentRow]:
    """Yield the tasks stage by stage, the front before the back."""
    network, exact = problem_of(balance).network, balance.cycle_time
    cycle_time = exact if is_float_exact(exact) else f"{exact.numerator} per {exact.denominator}"
    for number, stage in enumerate(balance.stages, 1):
        for side, names in (("front", stage.front), ("back", stage.back)):
            for name in names:
                task = network.index[name]
                about = str(name), network.descriptions[task], network.time(task)
                yield AssignmentRow(*about, number, side, cycle_time, balance.layout)
