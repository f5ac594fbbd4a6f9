"""The columns beside ids, times and precedence: those that limits name, and those merely kept."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import printable, quoted
from ushape.model.limits import LIMITS
from ushape.model.rules import parse_labels
from ushape.reading.draft import Draft
from ushape.reading.files.sheet import Cell, flaw_of, text_of
from ushape.reading.plan import Further
from ushape.reading.table.references import is_blank
from ushape.reading.table.times import Options, Time, Times, natural, read_times
from ushape.reading.words import TIMING, role_of, topic_of, unit_of

_TIMED_TOPICS = {kind.topic for limit in LIMITS if (kind := limit.column) and kind.holds == "times"}

Values = dict[str, list[object]]  # by the name of an attribute, a value for each task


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
) -> tuple[Values, Fraction | None]:
    """Check the columns that were asked for. Return their values by name, and the unit of time.

    `options` has the unit of the task times, to which other times are brought.
    """
    numbers = {
        further: numbers_in(column, options, further.noun)
        for further, column in columns.items()
        if further.holds != "labels"
    }
    units = (times.unit for further, times in numbers.items() if further.is_model)
    unit = options.unit or next(filter(None, units), None)
    values = Values()
    for further, column in columns.items():
        found: list[object]
        if further.holds == "labels":
            found = [label_in(cell, single=further.use == "current") for cell in column.cells]
        elif further.holds == "counts":
            found = list(map(_count, column.cells, numbers[further].values))
        else:
            found = [*in_unit(numbers[further], unit if further.holds == "times" else None)]
        report_faults(draft, tasks, column, found)
        _check_as_a_whole(draft, further, column)
        values.setdefault(further.name, found)
    return values, unit


def report_faults(
    draft: Draft, tasks: Sequence[str], column: Column, values: Sequence[object]
) -> None:
    """Record each of a column's values that is an error."""
    for at, value in enumerate(values):
        if isinstance(value, InputError) and tasks[at]:  # a missing id is reported by itself
            cause = f"in {quoted(column.header)}, task {printable(tasks[at])} {value}"
            draft.faults.add(column.place_of(at), cause)


def kept(column: Column, options: Options) -> list[object]:
    """Return a column that nobody has asked for: exact numbers if it has only those, else text."""
    if all(text_of(cell)[:1] in "0123456789.,-" or is_blank(cell) for cell in column.cells[:20]):
        times = numbers_in(column, options, "value")
        if not any(isinstance(value, InputError) for value in times.values):
            is_time = role_of(column.header) in TIMING or topic_of(column.header) in _TIMED_TOPICS
            values = in_unit(times, options.unit if is_time else None)
            return ["" if is_blank(c) else v for c, v in zip(column.cells, values, strict=True)]
    return ["" if is_blank(cell) else text_of(cell) for cell in column.cells]


def numbers_in(column: Column, options: Options, noun: str) -> Times:
    """Read a column in which a blank is 0. Its unit is that of its header, else of `options`."""
    cells = [0 if is_blank(cell) else cell for cell in column.cells]
    if noun == "deviation":
        cells = [cell.lstrip("± ") if isinstance(cell, str) else cell for cell in cells]
    return read_times(cells, options._replace(unit=unit_of(column.header) or options.unit), noun)


def in_unit(times: Times, unit: Fraction | None) -> list[Time | InputError]:
    """Return times in another unit, if both units are known."""
    if not unit or not times.unit or times.unit == unit:
        return times.values
    factor = times.unit / unit
    return [v if isinstance(v, InputError) else natural(Fraction(v) * factor) for v in times.values]


def _count(cell: Cell, number: Time | InputError) -> object:
    """A blank stays blank, as it does not mean 0."""
    if isinstance(number, int | InputError):
        return "" if is_blank(cell) else number
    return InputError(f"has {quoted(text_of(cell))}, which is not a whole number")


def label_in(cell: Cell, single: bool = False) -> str | InputError:
    """Return a cell as text. If it must be `single`, it is a station."""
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
        draft.warn(f"{name} is empty, so {further.flag} takes nothing from it.")
    if further.is_deviation and topic_of(column.header) == "variance":
        draft.warn(
            f"{name} was read as standard deviations; if it holds variances, as its name says, "
            "use their square roots."
        )
