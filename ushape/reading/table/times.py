"""A column of times. The column as a whole settles the decimal mark and the unit."""

import datetime
import math
import re
import unicodedata
from collections.abc import Collection, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.numbers import decimal_of, decimal_places, exact, positive, show
from ushape.basics.wording import quoted
from ushape.reading.files.sheet import Cell, Formula, flaw_of, is_number, text_of
from ushape.reading.words import seconds_in

Time = int | Decimal | Fraction

AMBIGUOUS = "which is ambiguous"  # said of a number that the decimal mark would settle

_SECOND = Fraction(1)
_LONGEST = 80
_CLOCK = re.compile(r"(?:(\d+):(?=[0-5]?\d:))?(\d+):([0-5]\d(?:[.,]\d+)?)(?: ?(?:min|m|s))?", re.A)
_AMOUNT = re.compile(r"([-+]?[\d.,' ]*\d[.,]?(?:[eE][-+]?\d{1,4})?) ?([^\W\d_]*)\.?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_USUAL = re.compile(r"(\d{1,9})(?:\.(\d\d?))?", re.A)  # which nothing can put in doubt
_SEVERAL = re.compile(r"\d+(?:[.,]\d+)?(?: +\d+(?:[.,]\d+)?)+")
_PLAIN = re.compile(r"[-+]?(?:\d+([.,])?\d*|([.,])\d+)(?:[eE][-+]?\d+)?")


class Options(NamedTuple):
    """What is known about a column beside its cells."""

    decimal: str | None = None  # "point" or "comma", if the user has said
    unit: Fraction | None = None  # in seconds, if the header says
    denoise: bool = True  # whether long decimals come from floating point
    semicolons: bool = False  # which part the cells where the comma is the decimal mark
    beside: Sequence[Cell] = ()  # other numbers of the table, which show its decimal mark


class Times(NamedTuple):
    """A column as it was read. An error continues 'task X ...'."""

    values: list[Time | InputError]
    unit: Fraction | None  # in seconds
    remark: str  # on the unit, if values were converted


class _Written(NamedTuple):
    amount: str | Decimal | Fraction  # text while its decimal mark is in question
    unit: Fraction | None = None
    clock: bool = False


def is_time(cell: Cell) -> bool:
    """Return whether a cell looks like a time, right or wrong."""
    return isinstance(_parsed(cell), _Written)


def could_be_time(cell: Cell) -> bool:
    """Return whether a cell may be meant for a time, and so must not be passed over."""
    return is_time(cell) or isinstance(cell, Formula) or is_several_numbers(cell)


def is_several_numbers(cell: Cell) -> bool:
    """Return whether a cell is like `2 7 3 4`."""
    return isinstance(cell, str) and bool(_SEVERAL.fullmatch(cell)) and not is_time(cell)


def decimals_shown(cell: Cell) -> int:
    """Return how many decimals a cell's text ends with, zeros too: 2 for `12.50`."""
    shown = re.fullmatch(r"\d*[.,](\d{1,2}|\d{4,12})\D*", cell) if isinstance(cell, str) else None
    return len(shown[1]) if shown else 0


def read_times(cells: Sequence[Cell], options: Options, noun: str = "time") -> Times:
    """Read a column. `noun` is what its errors call a value."""
    parsed = list(map(_parsed, cells))
    distinct = {written for written in parsed if isinstance(written, _Written)}
    around = [written for written in map(_parsed, options.beside) if isinstance(written, _Written)]
    mark = _decimal_mark([*distinct, *around], options)
    unit, remark = _common_unit(distinct, options)

    def value_of(written: _Written) -> Time | str:
        amount, own_unit, _ = written
        if not own_unit and (usual := _USUAL.fullmatch(str(amount))):
            return Decimal(usual[0].rstrip("0")) if (usual[2] or "").strip("0") else int(usual[1])
        try:
            number = _number(amount, mark, options) if isinstance(amount, str) else Fraction(amount)
        except InputError as error:
            return str(error)
        if unit is None and own_unit and number:
            return "with a unit, but others have none; give all a unit, or put one in the header"
        return natural(number * own_unit / unit if unit and own_unit else number)

    def checked(cell: Cell, value: Time | str) -> Time | InputError:
        if not isinstance(value, str):
            return value if value >= 0 else InputError(f"has a negative {noun}, {value}")
        shown = f"has the {noun} {quoted(text_of(cell))}, {value}"
        return InputError(f"has no {noun}" if cell == "" else shown)

    values = {written: value_of(written) for written in distinct}
    found = (written if isinstance(written, str) else values[written] for written in parsed)
    return Times(list(map(checked, cells, found)), unit or options.unit, remark)


def near_times(cells: Sequence[Cell]) -> list[float | None]:
    """Return a column near enough to compare its times. A cell that cannot be read is None."""
    values = read_times(cells, Options()).values
    return [None if isinstance(value, InputError) else float(value) for value in values]


def read_cycle_time(cell: Cell, beside: Sequence[Cell], options: Options) -> Time:
    """Read a cycle time that is written in the same way as the times `beside` it."""
    time = read_times([cell, *beside], options, "cycle time").values[0]
    if isinstance(time, InputError):
        raise InputError(f"the line {time}")
    return natural(positive(time, "the cycle time"))


def _parsed(cell: Cell) -> _Written | str:
    """Return what a cell says, or why it is no time."""
    return "which is a list" if isinstance(cell, list) else _parsed_once(cell)


@lru_cache(maxsize=2**15, typed=True)
def _parsed_once(cell: Cell) -> _Written | str:
    try:
        return _written(cell)
    except InputError as error:
        return str(error)


def _written(cell: Cell) -> _Written:
    if (isinstance(cell, str) or is_number(cell)) and _USUAL.fullmatch(str(cell)):
        return _Written(cell if isinstance(cell, str) else Decimal(str(cell)))
    if isinstance(cell, datetime.time):
        cell = datetime.datetime.combine(datetime.date.min, cell) - datetime.datetime.min
    if isinstance(cell, datetime.timedelta):
        return _Written(Fraction(round(cell.total_seconds() * 1000), 1000), _SECOND, True)
    if isinstance(cell, float) and not math.isfinite(cell):
        raise InputError("which is not a number")
    if isinstance(cell, float) or (is_number(cell) and "." not in str(cell)):
        return _Written(exact(cell, "which"))
    if isinstance(cell, Decimal):
        return _Written(exact(_without_noise(cell), "which"))
    if isinstance(cell, str) and len(cell) < _LONGEST:
        text = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("’", "'")
        if clock := _CLOCK.fullmatch(text):
            minutes = 60 * int(clock[1] or 0) + int(clock[2])
            return _Written(60 * minutes + Fraction(clock[3].replace(",", ".")), _SECOND, True)
        match = _AMOUNT.fullmatch(text)
        if match and (_PLAIN.fullmatch(match[1]) or _GROUPED.fullmatch(match[1])):
            if not match[2]:
                return _Written(match[1])
            if unit := seconds_in(match[2]):
                return _Written(match[1], unit)
    kind = "several numbers parted by spaces" if _SEVERAL.fullmatch(str(cell)) else "not a number"
    raise InputError(f"which is {flaw_of(cell) or kind}")


def _decimal_mark(times: Collection[_Written], options: Options) -> dict[str, bool]:
    """Say, for each mark that is not in doubt, whether it is decimal in a number like 1,250."""
    if options.decimal:
        return {".": options.decimal == "point", ",": options.decimal == "comma"}
    amounts = [time.amount for time in times if isinstance(time.amount, str)]
    decimal, grouping = set(), set()
    for amount in amounts:
        if _EITHER_WAY.fullmatch(amount):
            continue
        if grouped := _GROUPED.fullmatch(amount):
            grouping.add(grouped[1])
            decimal.add(grouped[2])
        elif plain := _PLAIN.fullmatch(amount):
            decimal.add(plain[1] or plain[2])
    # A point is decimal unless something hints at a country where it parts thousands.
    hundreds = any(amount.isdigit() and len(amount) == 3 for amount in amounts)
    if not ("," in decimal or "." in grouping or options.semicolons or hundreds):
        decimal.add(".")
    return {mark: mark in decimal for mark in ".," if (mark in decimal) != (mark in grouping)}


def _number(amount: str, is_decimal: dict[str, bool], options: Options) -> Fraction:
    either_way, grouped = _EITHER_WAY.fullmatch(amount), _GROUPED.fullmatch(amount)
    if either_way and either_way[1] not in is_decimal:
        small, large = (
            amount.replace(",", ".").rstrip("0").rstrip("."),
            amount.replace(either_way[1], ""),
        )
        raise InputError(f"{AMBIGUOUS}: {small} or {large}?")
    if grouped and not (either_way and is_decimal[either_way[1]]):
        amount = amount.replace(grouped[1], "")
    number = Decimal(amount.replace(",", "."))
    return exact(_without_noise(number) if options.denoise else number, "which")


def _without_noise(number: Decimal) -> Decimal:
    """A long run of decimals is a float written out, and is read as that float would be."""
    _, digits, exponent = number.as_tuple()
    if len(digits) >= 15 and -60 < int(exponent) <= -10:
        return decimal_of(float(f"{number:.12g}"))
    return number


def _common_unit(written: Collection[_Written], options: Options) -> tuple[Fraction | None, str]:
    """Return the unit to bring all times to, or None if bare numbers leave it open."""
    units = {time.unit for time in written if time.unit}
    bare = any(not time.unit and str(time.amount).strip("0.,") for time in written)
    if any(time.clock for time in written) and (not bare or options.unit in (None, _SECOND)):
        return (None, "") if bare and len(units) > 1 else (_SECOND, "clock times are in seconds")
    if len(units) <= 1 and not bare:
        return next(iter(units), None), ""
    if options.unit:
        converted = units - {options.unit}
        return options.unit, "times are in the unit of the header" if converted else ""
    if bare:
        return _SECOND if units == {_SECOND} else None, ""
    return _SECOND, "times are in seconds"


def natural(number: Fraction) -> Time:
    """Return a number as an int or a Decimal, if one holds it exactly."""
    if number.denominator == 1:
        return int(number)
    return number if decimal_places(number.denominator) is None else Decimal(show(number))
