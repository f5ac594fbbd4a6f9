"""The columns beside ids, times and precedence: those that limits name, and those merely kept."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import printable, quoted
from ushape.model.rules import parse_labels
from ushape.reading.draft import Draft
from ushape.reading.files.sheet import Cell, flaw_of, text_of
from ushape.reading.table.choices import Further
from ushape.reading.table.references import is_blank
from ushape.reading.table.times import Options, Time, Times, natural, read_times
from ushape.reading.words import TIMING, role_of, topic_of, unit_of

_NOUNS = {"model": "time", "spread": "deviation", "max_sum": "value"}


class Column(NamedTuple):
    """A header, and a cell for each task."""

    header: str
    cells: Sequence[Cell]
    place_of: Callable[[int], str]  # of a task's cell, for a message


def read_further(
    draft: Draft,
    tasks: Sequence[str],
    columns: Mapping[Further, Column],
    options: Options,
) -> tuple[dict[str, Sequence[object]], Fraction | None]:
    """Check the columns that were asked for. Return their values by name, and the unit of time.

    `options` has the unit of the task times, to which models and deviations are brought.
    """
    numbers = {
        further: _numbers(column, options, _NOUNS[further.use])
        for further, column in columns.items()
        if further.use in _NOUNS
    }
    units = (times.unit for further, times in numbers.items() if further.use == "model")
    unit = options.unit or next(filter(None, units), None)
    values: dict[str, Sequence[object]] = {}
    for further, column in columns.items():
        found: Sequence[object]
        if further in numbers:
            found = _in_unit(numbers[further], None if further.use == "max_sum" else unit)
        else:
            found = [_label(cell, single=further.use == "current") for cell in column.cells]
        for at, value in enumerate(found):
            if isinstance(value, InputError):
                cause = f"in {quoted(column.header)}, task {printable(tasks[at])} {value}"
                draft.faults.add(column.place_of(at), cause)
        _check_as_a_whole(draft, further, column)
        values.setdefault(further.name, found)
    return values, unit


def kept(column: Column, options: Options) -> list[object]:
    """Return a column that nobody has asked for: exact numbers if it has only those, else text."""
    if all(text_of(cell)[:1] in "0123456789.,-" or is_blank(cell) for cell in column.cells[:20]):
        times = _numbers(column, options, "value")
        if not any(isinstance(value, InputError) for value in times.values):
            is_time = role_of(column.header) in TIMING or topic_of(column.header) in (
                "deviation",
                "model",
            )
            values = _in_unit(times, options.unit if is_time else None)
            return ["" if is_blank(c) else v for c, v in zip(column.cells, values, strict=True)]
    return ["" if is_blank(cell) else text_of(cell) for cell in column.cells]


def _numbers(column: Column, options: Options, noun: str) -> Times:
    cells = [0 if is_blank(cell) else cell for cell in column.cells]
    if noun == "deviation":
        cells = [cell.lstrip("± ") if isinstance(cell, str) else cell for cell in cells]
    return read_times(cells, options._replace(unit=unit_of(column.header) or options.unit), noun)


def _in_unit(times: Times, unit: Fraction | None) -> list[Time | InputError]:
    if not unit or not times.unit or times.unit == unit:
        return times.values
    factor = times.unit / unit
    return [v if isinstance(v, InputError) else natural(Fraction(v) * factor) for v in times.values]


def _label(cell: Cell, single: bool) -> str | InputError:
    if flaw := flaw_of(cell):
        return InputError(f"has {quoted(text_of(cell))}, which is {flaw}")
    text = "" if is_blank(cell) else re.sub(r"^(\d+)\.0$", r"\1", text_of(cell))
    if single and parse_labels(text)[1:]:
        return InputError(f"has several stations, {quoted(text)}; give each task one")
    return text


def _check_as_a_whole(draft: Draft, further: Further, column: Column) -> None:
    name = quoted(column.header)
    if all(map(is_blank, column.cells)):
        if further.use == "current":
            draft.faults.add(draft.file, f"no task has a station in {name}")
        draft.warn(f"{name} is empty, so {further.option} takes nothing from it.")
    if further.use == "spread" and topic_of(column.header) == "variance":
        draft.warn(
            f"{name} was read as standard deviations; if it holds variances, as its name says, "
            "use their square roots."
        )
