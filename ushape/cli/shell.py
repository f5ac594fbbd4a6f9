"""What all commands share: parsing, notes on stderr, and errors turned into exit statuses."""

import argparse
import errno
import io
import logging
import os
import sys
import textwrap
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn, TextIO

from ushape.basics.errors import InputError, SolverError, UshapeError
from ushape.basics.version import VERSION
from ushape.basics.wording import printable
from ushape.cli.interrupts import imports_uninterrupted

INTERRUPTED = 130
_NO_BALANCE, _BAD_INPUT, _FAULT = 1, 2, 3
_LONGEST_CAUSE = 300  # characters
_READER_LEFT = (errno.EPIPE, errno.EINVAL)  # as `head` does; Windows calls it the latter


class Parser(argparse.ArgumentParser):
    """A parser with short errors, whose options may stand anywhere among the arguments."""

    _intermixing = False

    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a later flag shares its start.
        super().__init__(allow_abbrev=False, **options)

    def adopt(self, command: ModuleType) -> None:
        """Take a command's help and arguments, and its `run` unless a subcommand has that."""
        self.description = summary(command)
        command.configure(self)
        if not self._subparsers:
            self.set_defaults(run=command.run)
            self.usage = " ".join(["%(prog)s", *self._main_arguments(), "[options]"])

    def _main_arguments(self) -> Iterator[str]:
        """Yield the positional and the required ones. All the options would fill a screen."""
        for action in self._actions:
            name = str(action.metavar or action.dest)
            if action.nargs in ("+", "*"):
                name += " ..."
            if action.required:
                yield " ".join([*action.option_strings[:1], name])
            elif not action.option_strings:
                yield f"[{name}]"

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
        self.exit(_BAD_INPUT, f"error: {printable(message)} (see {self.prog} --help)\n")


class _Outlet:
    """Stands in for a stream. After a failure it drops what is written, and keeps the cause.

    So a command still writes its files, and ends with its own status.
    """

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream or io.StringIO()  # there is none after `>&-`
        self.fault: OSError | None = None  # unless it is only that the reader has left
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
        except OSError as error:
            self._give_up(error)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._give_up(error)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _give_up(self, error: OSError) -> None:
        if error.errno not in _READER_LEFT:
            self.fault = error
        # Python flushes the stream once more at exit, and would complain then.
        with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())


def summary(command: ModuleType) -> str:
    """Return the first line of a command's docstring."""
    return (command.__doc__ or "").partition("\n")[0]


def note(message: str) -> None:
    """Tell the user something on stderr."""
    print(*map(printable, message.split("\n")), sep="\n", file=sys.stderr)


def execute(run: Callable[[], int]) -> int:
    """Run a command, and turn what goes wrong into a short message and an exit status."""
    with redirect_stdout(_Outlet(sys.stdout)) as out, redirect_stderr(_Outlet(sys.stderr)):
        log, handler = logging.getLogger("ushape"), logging.StreamHandler()
        log.setLevel(logging.INFO)
        log.addHandler(handler)
        try:
            status = _status_of(run)
        finally:
            log.removeHandler(handler)
        out.flush()
        if out.fault:
            note(f"error: standard output cannot be written: {out.fault.strerror}")
            return max(status, _BAD_INPUT)
        return status


def _status_of(run: Callable[[], int]) -> int:
    try:
        with imports_uninterrupted():
            return run()
    except SystemExit as stop:  # from the parser, after the help or an error
        return int(stop.code or 0)
    except SolverError as error:
        return _fault(error)
    except UshapeError as error:
        note(f"error: {error}")
        return _BAD_INPUT if isinstance(error, InputError) else _NO_BALANCE
    except KeyboardInterrupt:
        note("interrupted")
        return INTERRUPTED
    except MemoryError:
        note("error: the computer ran out of memory; for a search, try a lower --memory-limit")
        return _FAULT
    except Exception as error:
        return _fault(error)


def _fault(error: Exception) -> int:
    """Say in two lines what a report of the fault needs, and return its status."""
    if os.environ.get("USHAPE_TRACEBACK"):
        note("".join(traceback.format_exception(error)).rstrip())
        return _FAULT
    place = traceback.extract_tb(error.__traceback__)[-1]
    cause = textwrap.shorten(f"{type(error).__name__}: {error}", _LONGEST_CAUSE)
    note(
        f"error: an unexpected fault in ushape {VERSION}: {cause} "
        f"({Path(place.filename).name}, line {place.lineno})\n"
        "Please report it. With USHAPE_TRACEBACK=1 in the environment, you see the details."
    )
    return _FAULT
