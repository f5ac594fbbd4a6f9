"""Shares and durations, as people type them in options, cells and forms."""

import re
from datetime import timedelta
from fractions import Fraction

from ushape.basics.errors import InputError
from ushape.basics.numbers import exact, parse, show
from ushape.basics.wording import printable, quoted

HOUR = 3600  # seconds

_PART_OF_A_WHOLE = (2, 100)  # the usual percentages; a bare 1 is then 100%
_SECONDS_BY_NAMES = {
    ("ms",): Fraction("0.001"),
    ("tmu",): Fraction("0.036"),
    ("cmin",): Fraction("0.6"),
    ("s", "sec", "secs", "second", "seconds"): Fraction(1),
    ("min", "m", "mins", "minute", "minutes"): Fraction(60),
    ("h", "hr", "hrs", "hour", "hours"): Fraction(HOUR),
}
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))? *h?", re.ASCII)
_HOURS_AND_MINUTES = re.compile(r"(\d{1,9}) *h *([0-5]?\d) *(?:min|m)?", re.ASCII)
_WITH_UNIT = re.compile(r"([-+\d.,/]+) *([a-z]+)", re.ASCII)
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+", re.ASCII)
_THOUSANDS_COMMA = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}", re.ASCII)


def amount(value: object, what: str) -> Fraction:
    """Return a number, which may be text with a decimal point or a decimal comma.

    >>> amount("7,5", "the hours"), amount(420, "the demand")
    (Fraction(15, 2), Fraction(420, 1))
    """
    if not isinstance(value, str):
        return exact(value, what)
    text = value.strip()
    if _THOUSANDS_COMMA.fullmatch(text):
        readings = f"{text.replace(',', '')} or {text.replace(',', '.')}"
        raise InputError(f"{what} is {text}, which can mean two numbers; write {readings}")
    try:
        return parse(text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text)
    except InputError:
        raise InputError(f"{what} is {quoted(value)}, which is not a number") from None


def share(value: object, what: str, usual: tuple[int, int] = _PART_OF_A_WHOLE) -> Fraction:
    """Return a share that is written `85%`, `85` or `0.85`. The caller checks its range.

    A bare number is read in the one way that puts it in the `usual` range of percentages, and is
    refused if both ways do or neither does. A `Fraction` is a share that has been read already.

    >>> [show(share(text, "the OEE")) for text in ("85%", "85", "0.85", "1", "1%")]
    ['0.85', '0.85', '0.85', '1', '0.01']
    """
    text = value.strip() if isinstance(value, str) else ""
    in_percent = text.endswith(("%", "％"))
    try:
        number = amount(text[:-1] if in_percent else value, what)
    except InputError:
        raise InputError(f"{what} is {quoted(value)}, which is not a share such as 85%") from None
    if number < 0:
        raise InputError(f"{what} is negative, {printable(value)}")
    if in_percent:
        return number / 100
    if isinstance(value, Fraction) or number == 0:
        return number
    least, most = usual
    if usual == _PART_OF_A_WHOLE and number > most:  # too large either way, as the caller will say
        return number / 100
    percentages = [percent for percent in (number, 100 * number) if least <= percent <= most]
    if len(percentages) == 1:
        return percentages[0] / 100
    raise InputError(
        f"{what} is {show(number)}, which can mean {show(number)}% or {show(100 * number)}%; "
        "write it with a percent sign"
    )


def seconds_per(unit: str | None) -> Fraction | None:
    """Return how many seconds a unit of time lasts, or None if it is not known."""
    name = (unit or "").strip().lower()
    return next((length for names, length in _SECONDS_BY_NAMES.items() if name in names), None)


def duration(value: object, what: str, unit: str | None) -> Fraction:
    """Return a duration in `unit`, the unit of the task times. A bare number is in that unit.

    >>> [show(duration(text, "the shift", "min")) for text in ("7.5h", "450 min", "7:30", "450")]
    ['450', '450', '450', '450']
    """
    seconds = stated_seconds(value, what)
    if seconds is None:
        return amount(value, what)
    if (length := seconds_per(unit)) is None:
        cause = f"the unit {quoted(unit)} is not known" if unit else "the task times have no unit"
        raise InputError(
            f"{what} is {printable(value)}, but {cause}. Give a plain number in the unit of the "
            "task times, or name their unit in the header, as in 'Time (s)'"
        )
    return seconds / length


def stated_seconds(value: object, what: str) -> Fraction | None:
    """Return the seconds of a duration that shows its unit, or None for a bare number.

    A clock time such as `7:30` is hours and minutes.
    """
    if isinstance(value, timedelta):
        return Fraction(value // timedelta(microseconds=1), 10**6)
    if not isinstance(value, str):
        return None
    text = value.strip().lower()
    if clock := _CLOCK.fullmatch(text) or _HOURS_AND_MINUTES.fullmatch(text):
        parts = zip(clock.groups("0"), (HOUR, 60, 1), strict=False)
        return Fraction(sum(int(part) * length for part, length in parts))
    written = _WITH_UNIT.fullmatch(text)
    if written and (length := seconds_per(written[2])):
        return amount(written[1], what) * length
    if written or ":" in text:
        raise InputError(
            f"{what} is {quoted(value)}, which is not a duration such as 7.5h, 450min or 7:30"
        )
    return None
