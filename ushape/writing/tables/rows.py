"""The assignment as a table with a row for each task, as the CSV and the workbook hold it.

It has no station counts: they follow from the tasks, and would go stale as soon as one is moved.
"""

import json
from fractions import Fraction

from ushape.basics.numbers import is_float_exact
from ushape.model.balance import Balance, problem_of

Row = dict[str, str | int | Fraction]


def assignment_rows(balance: Balance) -> list[Row]:
    """Return the tasks stage by stage, the front before the back. The keys are the header."""
    network, setting = problem_of(balance).network, _setting(balance)
    return [
        {
            "task": str(name),
            "description": network.descriptions[network.index[name]],
            "time": network.time(network.index[name]),
            "stage": number,
            "side": side,
            **setting,
        }
        for number, stage in enumerate(balance.stages, 1)
        for side, names in (("front", stage.front), ("back", stage.back))
        for name in names
    ]


def _setting(balance: Balance) -> Row:
    """Return what holds for the whole line. Every row has it, so that any may be deleted."""
    exact = balance.cycle_time
    # As "288 per 7" if no decimal is exact; "288/7" could become a date.
    cycle_time = exact if is_float_exact(exact) else f"{exact.numerator} per {exact.denominator}"
    setting: Row = {"cycle_time": cycle_time, "layout": balance.layout}
    if limits := problem_of(balance).network.limits.stored():
        legible = json.dumps(limits, ensure_ascii=False)
        setting["limits"] = legible if legible.isprintable() else json.dumps(limits)
    return setting
