"""The arguments that limit what a stage may hold."""

import argparse
from fractions import Fraction

from ushape.basics.errors import InputError
from ushape.basics.wording import quoted
from ushape.cli.options.cycle_time import number
from ushape.model.limits import LimitOptions, Limits


def add_limits(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each of `LimitOptions`."""
    group = parser.add_argument_group("stage limits, which may be combined")

    def by_column(flag: str, name: str, metavar: str, help: str) -> None:
        group.add_argument(
            flag,
            dest=name,
            action="append",
            type=_column_and_number,
            metavar=metavar,
            help=f"{help}; may be repeated",
        )

    by_column("--model", "models", "COLUMN=DEMAND", "a model's times, and its share of the mix")
    group.add_argument(
        "--peak", type=number, metavar="P", help="the worst models may take P cycle times, as 1.2"
    )
    group.add_argument("--spread", metavar="COLUMN", help="the standard deviations of the times")
    group.add_argument(
        "--on-time", type=number, metavar="P", help="each stage's least chance to finish, as 0.95"
    )
    group.add_argument(
        "--crossing", type=number, metavar="T", help="the walk of a stage that works on both legs"
    )
    by_column("--max-sum", "max_sum", "COLUMN=V", "the most that a column may sum to in a stage")
    by_column("--max-kinds", "max_kinds", "COLUMN=N", "the most labels of a column in a stage")


def given_limits(args: argparse.Namespace, stored: Limits | None = None) -> Limits:
    """Return the limits that the arguments give and, flag by flag, else the stored ones."""
    options = {name: getattr(args, name) for name in LimitOptions.__annotations__}
    for name, flag in ("models", "--model"), ("max_sum", "--max-sum"), ("max_kinds", "--max-kinds"):
        if options[name]:
            options[name] = _once_each(flag, options[name])
    return Limits.of(options, stored)


def _column_and_number(text: str) -> tuple[str, Fraction]:
    column, _, value = text.rpartition("=")  # a header may hold an = of its own
    if not column.strip():
        raise argparse.ArgumentTypeError(f"{quoted(text)} must be a column, an = and a number")
    return column.strip(), number(value)


def _once_each(flag: str, pairs: list[tuple[str, Fraction]]) -> dict[str, Fraction]:
    values: dict[str, Fraction] = {}
    for column, value in pairs:
        if column in values:
            raise InputError(f"{flag} names {quoted(column)} twice")
        values[column] = value
    return values
