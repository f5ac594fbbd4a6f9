"""What all commands share: parsing, notes on stderr, and errors turned into exit statuses."""

import argparse
import io
import logging
import os
import sys
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, NoReturn

from ushape.basics.errors import InputError, UshapeError
from ushape.basics.numbers import parse
from ushape.basics.wording import printable
from ushape.model.problem import LAYOUTS

INTERRUPTED = 130


class Parser(argparse.ArgumentParser):
    """A parser with short errors, whose options may stand anywhere among the arguments."""

    _intermixing = False

    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a later flag shares its start.
        super().__init__(allow_abbrev=False, **options)

    def parse_known_args(  # type: ignore[override]
        self, args: Iterable[str] | None = None, namespace: argparse.Namespace | None = None
    ) -> tuple[argparse.Namespace, list[str]]:
        words = None if args is None else list(args)
        if self._intermixing or self._subparsers:
            return super().parse_known_args(words, namespace)
        self._intermixing = True  # before Python 3.12, intermixed parsing calls back into here
        try:
            return self.parse_known_intermixed_args(words, namespace)
        finally:
            self._intermixing = False

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"error: {printable(message)} (see {self.prog} --help)\n")


def number(text: str) -> Fraction:
    """Parse an argument exactly."""
    try:
        return parse(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_layout(parser: argparse.ArgumentParser, default: str | None = "u") -> None:
    """Add `--layout`. With no default, a balance that is read decides."""
    otherwise = default or "that of the balance, else u"
    parser.add_argument(
        "--layout",
        choices=LAYOUTS,
        default=default,
        help=f"the shape of the line (default: {otherwise})",
    )


def add_time_limit(parser: argparse.ArgumentParser, default: float, what: str = "") -> None:
    """Add `--time-limit`; `what` says what it applies to."""
    parser.add_argument(
        "--time-limit",
        type=float,
        default=default,
        metavar="S",
        help=f"seconds to search{what and ' ' + what} (default: {default:g})",
    )


def note(message: str) -> None:
    """Tell the user something on stderr."""
    print(*map(printable, message.split("\n")), sep="\n", file=sys.stderr)


def execute(run: Callable[[argparse.Namespace], int], args: argparse.Namespace) -> int:
    """Run a command, and turn what goes wrong into a short message and an exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    log, handler = logging.getLogger("ushape"), logging.StreamHandler()
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    try:
        status = run(args)
        sys.stdout.flush()
    except UshapeError as error:
        note(f"error: {error}")
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        note("interrupted")
        return INTERRUPTED
    except BrokenPipeError:  # the reader has left, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    finally:
        log.removeHandler(handler)
    return status
