"""How a task's time is made: from one cell, a sum or a mean, with a rating and an allowance."""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from statistics import variance
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.numbers import decimal_places, show
from ushape.basics.units import amount, share
from ushape.basics.wording import listed, printable, quoted
from ushape.model.study import PARTS, STUDY, StandardTime
from ushape.reading.draft import Draft
from ushape.reading.files.sheet import Cell, flaw_of
from ushape.reading.table.naming import DEVIATION
from ushape.reading.table.references import is_blank
from ushape.reading.table.times import Options, Time, decimals_shown, natural
from ushape.reading.tasks.further import Column, Values, in_unit, numbers_in, report_faults
from ushape.reading.words import around_brackets, seconds_in

_MORE_DECIMALS = 2  # that a computed time has than its cells
_MOST_DECIMALS = 12
# The percentages in which a bare number is looked for. An allowance of 1.15 is refused, as it may
# be a factor.
_USUAL = {"rating": (25, 250), "allowance": (2, 99)}


class Factors(NamedTuple):
    """A task's rating and allowance."""

    rating: Fraction
    allowance: Fraction


def read_shares(
    draft: Draft, tasks: Sequence[str], noun: str, typed: str | None, column: Column | None
) -> list[Fraction]:
    """Return each task's rating or allowance. The one that was `typed` fills the blanks."""
    plain = Fraction(1 if noun == "rating" else 0)
    default = plain if typed is None else _share(typed, noun, f"{draft.file}: the {noun}")
    if column is None:
        return [default] * len(tasks)
    shares, blank = [default] * len(tasks), []
    for at, (task, cell) in enumerate(zip(tasks, column.cells, strict=True)):
        if is_blank(cell):
            blank.append(task)
            continue
        with draft.faults.at(column.place_of(at)):
            shares[at] = _share(cell, noun, f"the {noun} of task {printable(task)}")
    if blank and typed is None:
        draft.warn(
            f"{quoted(column.header)} is blank for {listed(blank)}, so {100 * plain}% was taken."
        )
    return shares


def percent(typed: str, noun: str) -> str:
    """Return how a rating or an allowance was understood."""
    return f"{show(100 * _share(typed, noun, noun))}%"


def _share(cell: Cell, noun: str, what: str) -> Fraction:
    if flaw := flaw_of(cell):
        raise InputError(f"{what} is {flaw}")
    with suppress(InputError):  # a workbook holds 1% as 0.01
        if noun == "allowance" and 0 < 100 * (small := amount(cell, what)) < _USUAL[noun][0]:
            return small
    found = share(cell, what, _USUAL[noun])
    if noun == "rating" and not found:
        raise InputError(f"{what} is 0; normal pace is 100%")
    return found


def standard_times(
    draft: Draft,
    tasks: Sequence[str],
    method: str,
    columns: Sequence[Column],
    factors: Sequence[Factors],
    options: Options,
) -> tuple[Values, Fraction | None]:
    """Return the attributes that a time study makes, and its unit.

    `method` is "mean", "sum", or "time" for one column.
    """
    read = [numbers_in(column, options, "time") for column in columns]
    unit = next((times.unit for times in read if times.unit), None)
    numbers = [in_unit(times, unit) for times in read]
    for column, found in zip(columns, numbers, strict=True):
        report_faults(draft, tasks, column, found)
    names, values, empty = _short_names(columns), Values(), []
    for at, task in enumerate(tasks):
        filled = [n for n, column in enumerate(columns) if not is_blank(column.cells[at])]
        cells = {names[n]: v for n in filled if not isinstance(v := numbers[n][at], InputError)}
        if not filled and method == "sum":
            empty.append(task)
        elif not filled:
            draft.faults.add(columns[0].place_of(at), f"task {printable(task)} has no time")
        shown = max((decimals_shown(columns[n].cells[at]) for n in filled), default=0)
        for key, value in _made(method, cells or {names[0]: 0}, factors[at], shown).items():
            values.setdefault(key, []).append(value)
    if empty:
        draft.warn(f"All parts of the time are blank, so it is 0, for {listed(empty)}.")
    return values, unit


def _made(method: str, cells: dict[str, Time], factors: Factors, shown: int) -> dict[str, object]:
    exact = {name: Fraction(time) for name, time in cells.items()}
    time = StandardTime(method, exact, *factors)
    places = max(shown, *map(_decimals, exact.values()))
    made: dict[str, object] = {
        "time": _rounded(time.observed * time.factor, places),
        STUDY: {"method": method, "cells": cells}
        | {name: natural(value) for name, value in factors._asdict().items()},
    }
    if method == "sum":
        made[PARTS] = dict(cells)
    if method == "mean":
        spread = variance(exact.values()) if len(exact) > 1 else 0
        made[DEVIATION] = _rounded_root(spread * time.factor**2, places)
    return made


def scaled(values: Sequence[object], column: Column, factors: Sequence[Factors]) -> list[object]:
    """Return the times of a model, or the deviations, with each task's rating and allowance."""

    def standard(value: object, cell: Cell, factors: Factors) -> object:
        if not isinstance(value, Time):
            return value
        time = StandardTime("time", {column.header: Fraction(value)}, *factors)
        return _rounded(
            time.observed * time.factor, max(decimals_shown(cell), _decimals(time.observed))
        )

    return list(map(standard, values, column.cells, factors))


def _decimals(number: Fraction) -> int:
    return decimal_places(number.denominator) or _MORE_DECIMALS * (number.denominator > 1)


def _scale(decimals: int) -> int:
    return int(10 ** min(decimals + _MORE_DECIMALS, _MOST_DECIMALS))


def _rounded(number: Fraction, decimals: int) -> Time:
    """Round half up, to more decimals than the cells have."""
    scale = _scale(decimals)
    return natural(Fraction(math.floor(number * scale + Fraction(1, 2)), scale))


def _rounded_root(square: Fraction, decimals: int) -> Time:
    scale = _scale(decimals)
    twice = math.isqrt(math.floor(4 * square * scale**2))
    return natural(Fraction((twice + 1) // 2, scale))


def _short_names(columns: Sequence[Column]) -> list[str]:
    """Return `Waste` for `Time (Waste)` and for `Waste (s)`, as long as the names stay distinct."""
    headers = [column.header for column in columns]
    split = list(map(around_brackets, headers))
    grouped = len({start for start, _ in split}) == 1 < len(headers)
    short = [
        start if seconds_in(remark) else remark if grouped else header
        for header, (start, remark) in zip(headers, split, strict=True)
    ]
    numbered = [f"{header} {number}" for number, header in enumerate(headers, 1)]
    return next(
        names for names in (short, headers, numbered) if len(set(names) - {""}) == len(names)
    )
