"""A column of times. The column as a whole settles the decimal mark and the unit."""

import datetime
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.numbers import decimal_of, decimal_places, exact, positive, show
from ushape.basics.wording import quoted
from ushape.reading.files.sheet import Cell, is_number, text_of
from ushape.reading.table.words import seconds_in

Time = int | Decimal | Fraction

_SECOND = Fraction(1)
_LONGEST = 80
_CLOCK = re.compile(r"(?:(\d+):(?=[0-5]?\d:))?(\d+):([0-5]\d(?:[.,]\d+)?)(?: ?(?:min|m|s))?", re.A)
_AMOUNT = re.compile(r"([-+]?[\d.,' ]*\d[.,]?(?:[eE][-+]?\d{1,4})?) ?([^\W\d_]*)\.?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_PLAIN = re.compile(r"[-+]?(?:\d+([.,])?\d*|([.,])\d+)(?:[eE][-+]?\d+)?")


class Options(NamedTuple):
    """What is known about a column beside its cells."""

    decimal: str | None = None  # "point" or "comma", if the user has said
    unit: Fraction | None = None  # in seconds, if the header says
    denoise: bool = True  # whether long decimals come from floating point
    semicolons: bool = False  # which part the cells where the comma is the decimal mark


class _Written(NamedTuple):
    amount: str | Fraction  # text while its decimal mark is in question
    unit: Fraction | None = None
    clock: bool = False


def is_time(cell: Cell) -> bool:
    """Return whether a cell looks like a time, right or wrong."""
    try:
        _written(cell)
    except InputError:
        return False
    return True


def read_times(cells: Sequence[Cell], options: Options) -> tuple[list[Time | InputError], str]:
    """Return each time, or an error that continues 'task X ...'; and a remark on the unit."""
    written: dict[int, _Written] = {}
    times: list[Time | InputError] = [0] * len(cells)
    for index, cell in enumerate(cells):
        try:
            written[index] = _written(cell)
        except InputError as error:
            times[index] = error
    mark = _decimal_mark([w.amount for w in written.values() if isinstance(w.amount, str)], options)
    unit, remark = _common_unit(list(written.values()), options)
    for index, (amount, own_unit, _) in written.items():
        try:
            number = _number(amount, mark, options) if isinstance(amount, str) else amount
            if number < 0:
                raise InputError(f"has a negative time, {show(number)}")
            if unit is None and own_unit and number:
                raise InputError(
                    f"has the time {quoted(cells[index])}, but others have no unit; "
                    "give all a unit, or put one in the header"
                )
            times[index] = _natural(number * own_unit / unit if unit and own_unit else number)
        except InputError as error:
            times[index] = error
    return times, remark


def read_cycle_time(cell: Cell, beside: Sequence[Cell], options: Options) -> Time:
    """Read a cycle time that is written in the same way as the times `beside` it."""
    time = read_times([cell, *beside], options)[0][0]
    if isinstance(time, InputError):
        raise InputError(f"the cycle {time}")
    return _natural(positive(time, "the cycle time"))


def _written(cell: Cell) -> _Written:
    if isinstance(cell, datetime.time):
        cell = datetime.datetime.combine(datetime.date.min, cell) - datetime.datetime.min
    if isinstance(cell, datetime.timedelta):
        return _Written(Fraction(round(cell.total_seconds() * 1000), 1000), _SECOND, True)
    if isinstance(cell, float) or (is_number(cell) and "." not in str(cell)):
        return _Written(exact(cell, "has a time that"))
    if isinstance(cell, Decimal):
        return _Written(exact(_without_noise(cell), "has a time that"))
    if cell == "":
        raise InputError("has no time")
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
    kind = "a date" if isinstance(cell, datetime.date) else "not a number"
    raise InputError(f"has the time {quoted(text_of(cell))}, which is {kind}")


def _decimal_mark(amounts: Sequence[str], options: Options) -> dict[str, bool]:
    """Say, for each mark that is not in doubt, whether it is decimal in a number like 1,250."""
    if options.decimal:
        return {".": options.decimal == "point", ",": options.decimal == "comma"}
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
        raise InputError(
            f"has the time {quoted(amount)}, which is ambiguous: {small} or {large}? "
            "Give --decimal comma or --decimal point"
        )
    if grouped and not (either_way and is_decimal[either_way[1]]):
        amount = amount.replace(grouped[1], "")
    number = Decimal(amount.replace(",", "."))
    return exact(_without_noise(number) if options.denoise else number, "has a time that")


def _without_noise(number: Decimal) -> Decimal:
    """A long run of decimals is a float written out, and is read as that float would be."""
    _, digits, exponent = number.as_tuple()
    if len(digits) >= 15 and -60 < int(exponent) <= -10:
        return decimal_of(float(f"{number:.12g}"))
    return number


def _common_unit(written: Sequence[_Written], options: Options) -> tuple[Fraction | None, str]:
    """Return the unit to bring all times to, or None if bare numbers leave it open."""
    units = {time.unit for time in written if time.unit}
    bare = any(not time.unit and str(time.amount).strip("0.,") for time in written)
    if any(time.clock for time in written) and (not bare or options.unit in (None, _SECOND)):
        return (None, "") if bare and len(units) > 1 else (_SECOND, "clock times are in seconds")
    if len(units) <= 1 and not bare:
        return next(iter(units), None), ""
    if options.unit:
        return options.unit, "times are in the unit of the header" * bool(units - {options.unit})
    if bare:
        return _SECOND if units == {_SECOND} else None, ""
    return _SECOND, "times are in seconds"


def _natural(number: Fraction) -> Time:
    if number.denominator == 1:
        return int(number)
    return number if decimal_places(number.denominator) is None else Decimal(show(number))
