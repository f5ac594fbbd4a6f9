"""The arguments that limit what a stage may hold."""

import argparse

from ushape.basics.errors import InputError
from ushape.basics.wording import quoted
from ushape.model.limits import LIMITS, Limits


def add_limits(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each limit."""
    group = parser.add_argument_group("stage limits, which may be combined")
    for limit in LIMITS:
        repeated = limit.takes == "columns"
        group.add_argument(
            limit.flag,
            dest=limit.name,
            action="append" if repeated else "store",
            metavar=limit.metavar,
            help=limit.help.replace("%", "%%") + ("; may be repeated" if repeated else ""),
        )


def given_limits(args: argparse.Namespace, stored: Limits | None = None) -> Limits:
    """Return the limits that the arguments give and, flag by flag, else the stored ones."""
    options = {}
    for limit in LIMITS:
        if (given := getattr(args, limit.name)) is not None:
            value = limit.parse(
                _by_column(limit.flag, given) if limit.takes == "columns" else given
            )
            if value is None:
                raise InputError(f"{limit.flag} is empty; give a value, or leave it out")
            options[limit.name] = value
    return Limits.of(options, stored)


def _by_column(flag: str, pairs: list[str]) -> dict[str, str]:
    numbers: dict[str, str] = {}
    for pair in pairs:
        column, _, number = map(str.strip, pair.rpartition("="))  # a header may hold an =
        if not column:
            raise InputError(f"{flag}: {quoted(pair)} must be a column, an = and a number")
        if column in numbers:
            raise InputError(f"{flag} names {quoted(column)} twice")
        numbers[column] = number
    return numbers
