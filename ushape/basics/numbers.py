"""Exact numbers: how they enter, and how they are written."""

import math
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Rational, Real

from ushape.basics.errors import InputError
from ushape.basics.wording import quoted

Number = int | float | Decimal | Fraction

_FAITHFUL_DIGITS = 15  # every decimal of this length survives the trip through a float
_COMPUTED_DIGITS = 12
_MAX_DIGITS = 60
_TOO_LARGE = 10 ** (_MAX_DIGITS + 1)
_DIGITS_SHOWN = 6  # of a number whose decimals never end


def decimal_of(value: float) -> Decimal:
    """Return the decimal that was typed to get `value`, or a computed value without its noise.

    >>> decimal_of(0.1), decimal_of(0.1 + 0.2), decimal_of(2 / 3)
    (Decimal('0.1'), Decimal('0.3'), Decimal('0.666666666667'))
    """
    if value.is_integer():
        return Decimal(int(value))
    typed = f"{value:.{_FAITHFUL_DIGITS}g}"
    return Decimal(typed if float(typed) == value else f"{value:.{_COMPUTED_DIGITS}g}")


def exact(value: object, what: str) -> Fraction:
    """Return `value` as a fraction, or raise an `InputError` that calls it `what`."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise InputError(f"{what} is {quoted(value)}, which is not a number")
    if isinstance(value, Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
        if abs(number) >= _TOO_LARGE or number.denominator >= _TOO_LARGE**2:
            raise InputError(f"{what} has too many digits for 64-bit sums")
        return number
    # By way of str, so that a 32-bit float is not widened into noise.
    decimal = value if isinstance(value, Decimal) else decimal_of(float(str(value)))
    if not decimal.is_finite():
        raise InputError(f"{what} is {value}, which is not a finite number")
    if decimal and (
        abs(decimal.adjusted()) > _MAX_DIGITS or len(decimal.as_tuple().digits) > _MAX_DIGITS
    ):
        raise InputError(f"{what} is {decimal:.3e}, which has too many digits for 64-bit sums")
    return Fraction(decimal)


def parse(text: str) -> Fraction:
    """Return a decimal such as 42.5, or a ratio such as 28800/700."""
    try:
        first, *divisor = (exact(Decimal(part), "the value") for part in text.split("/", 1))
        return exact(first / divisor[0], "the value") if divisor else first
    except (InvalidOperation, ZeroDivisionError):
        hint = "; write decimals with a point" if "," in text else ""
        raise InputError(f"{quoted(text)} is not a number{hint}") from None


def positive(value: object, what: str) -> Fraction:
    """Return `value` as a fraction above zero."""
    number = exact(value, what)
    if number <= 0:
        raise InputError(f"{what} must be above 0, not {show(number)}")
    return number


def not_negative(value: object, what: str) -> Fraction:
    """Return `value` as a fraction of zero or more."""
    number = exact(value, what)
    if number < 0:
        raise InputError(f"{what} is negative, {show(number)}; it must be 0 or more")
    return number


def whole(value: object, what: str, least: int = 1) -> int:
    """Return `value` as a whole number of at least `least`."""
    number = exact(value, what)
    if number.denominator != 1 or number < least:
        raise InputError(f"{what} must be a whole number from {least} up, not {show(number)}")
    return int(number)


def seconds(time_limit: object) -> float:
    """Return a time limit in seconds: zero or more, with None and infinity for no limit."""
    if time_limit is None or time_limit == math.inf:
        return math.inf
    number = exact(time_limit, "the time limit")
    if number < 0:
        raise InputError(f"the time limit must be 0 or more, not {show(number)}")
    return float(number)


def ceil_sqrt(number: int) -> int:
    """Return the least whole number whose square is at least `number`."""
    return number and math.isqrt(number - 1) + 1


def decimal_places(denominator: int) -> int | None:
    """Return how many decimals 1 / `denominator` has, or None if they never end."""
    candidates = range(denominator.bit_length())
    return next((places for places in candidates if 10**places % denominator == 0), None)


def show(number: Fraction | int) -> str:
    """Write a number for people: in full if its decimals end, else rounded.

    >>> show(Fraction(33, 4)), show(Fraction(288, 7))
    ('8.25', '41.1429')
    """
    places = _places_shown(number)
    return f"{Decimal(f'{round(number * 10**places)}e-{places}'):f}"


def rounded_up(number: Fraction | int, more_places: int = 0) -> Fraction:
    """Return a number that `show` writes in full, and that is never below the given one.

    A message that says how much is enough shows this.

    >>> show(rounded_up(Fraction(43, 3))), show(rounded_up(Fraction(33, 4)))
    ('14.3334', '8.25')
    """
    scale = 10 ** (_places_shown(number) + more_places)
    return Fraction(math.ceil(number * scale), scale)


def show_apart(first: Fraction | int, second: Fraction | int) -> tuple[str, str]:
    """Write two numbers that are compared, with enough digits to show which is the larger.

    >>> show_apart(Fraction(43, 3), Fraction("14.3333"))
    ('14.33333', '14.3333')
    """

    def rounded(number: Fraction | int, more_places: int) -> Fraction:
        return round(Fraction(number), _places_shown(number) + more_places)

    more_places = 0
    while first != second and (
        (rounded(first, more_places) - rounded(second, more_places)) * (first - second) <= 0
    ):
        more_places += 1
    return show(rounded(first, more_places)), show(rounded(second, more_places))


def _places_shown(number: Fraction | int) -> int:
    places = decimal_places(number.denominator)
    if places is None:
        return max(2, _DIGITS_SHOWN - 1 - math.floor(math.log10(abs(number))))
    return places


def is_float_exact(number: Fraction) -> bool:
    """Return whether a number is read back as itself from a float."""
    return Fraction(decimal_of(float(number))) == number


def plain(number: Fraction | int) -> int | float:
    """Return the nearest number that JSON and spreadsheets can hold."""
    return int(number) if number.denominator == 1 else float(number)


def stored(number: Fraction | int) -> int | float | str:
    """Return a number so that JSON keeps it exactly: as a ratio in text, if no decimal does.

    >>> stored(Fraction(3, 2)), stored(Fraction(1, 3))
    (1.5, '1/3')
    """
    return plain(number) if is_float_exact(Fraction(number)) else str(number)
