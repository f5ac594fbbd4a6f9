"""The arguments that say where a result goes."""

import argparse
import json
import os
from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from ushape.basics.errors import InputError
from ushape.cli.options.network import input_files
from ushape.cli.options.project import write_as_project
from ushape.cli.shell import note
from ushape.projects.file import EXTENSION as PROJECT
from ushape.projects.file import is_project_file
from ushape.results.result import Result
from ushape.writing.atomic import InUseError, check_writable, replacing
from ushape.writing.files import EXTENSIONS, PICTURE_EXTENSIONS, PICTURES, check_extension, save
from ushape.writing.to_json import write_document


def add_files(parser: argparse._ActionsContainer, what: str) -> None:
    """Add `-o`."""
    parser.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        type=Path,
        metavar="OUT",
        help=f"also write {what}; may be repeated",
    )


def add_output(parser: argparse.ArgumentParser) -> None:
    """Add `--json`, `-o` and `--picture`."""
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print the result document")
    add_files(
        group,
        "a report (.html), pictures (.svg .png .pdf), the balance (.xlsx .csv .json), "
        "or a project (.ushape)",
    )
    group.add_argument("--picture", choices=PICTURES, help="put only this one in picture files")


def check_output(
    args: argparse.Namespace,
    *read: str | None,
    extensions: Sequence[str] = (*EXTENSIONS, PROJECT),
    also: Path | None = None,
    moves: bool = False,
) -> None:
    """Refuse, before solving, an output that cannot be written or would replace an input.

    `read` names the balances that are read, and `also` an output other than `-o`. `moves` says
    whether the result will have any.
    """
    picture = getattr(args, "picture", None)
    if picture == "moves" and not moves:
        raise InputError("--picture moves shows a change of today's line: use `ushape rebalance`")
    if picture == "models" and not (args.models or any(read) or is_project_file(args.file)):
        raise InputError("--picture models needs --model")
    for path in args.output:
        check_extension(path, extensions)
    for path in filter(None, [*args.output, also]):
        check_writable(path, [*input_files(args), *filter(None, read)])


def wants_report(args: argparse.Namespace) -> bool:
    """Return whether an output has room for what the U saves over a straight line."""
    return any(path.suffix.lower() in (".html", ".xlsx") for path in args.output)


def emit(args: argparse.Namespace, result: Result, *remarks: str, **keys: object) -> None:
    """Print the result and write its files. `remarks` join the text, and `keys` the document."""
    if result.interrupted:
        note("interrupted: this is the best balance so far")
    document = result.to_dict() | keys
    print(json.dumps(document) if args.json else "\n".join([str(result), *remarks]), flush=True)
    write_result(args, result, document)


def write_result(args: argparse.Namespace, result: Result, document: dict[str, Any]) -> None:
    """Write the files of `-o`. A .json file gets the `document`."""

    def write(path: Path) -> None:
        extension = path.suffix.lower()
        if extension == ".json":
            with replacing(path) as draft:
                write_document(document, draft)
        elif extension == PROJECT:
            write_as_project(args, result, path)
        else:
            save(result, path, args.picture if extension in PICTURE_EXTENSIONS else None)

    write_files(args.output, write)


def write_files(paths: Sequence[Path], write: Callable[[Path], None]) -> None:
    """Write as many of the files as can be, and then raise for the others."""
    faults = []
    for path in paths:
        try:
            _write_somewhere(path, write)
        except InputError as error:
            faults.append(str(error))
    if faults:
        raise InputError("\n".join(faults))


def _write_somewhere(path: Path, write: Callable[[Path], None]) -> None:
    """A file that was opened during the search stays as it is, but the search must not be lost."""
    try:
        write(path)
    except InUseError as error:
        write(spare := _free_name(path))
        raise InputError(f"{error}; the result is in {spare}") from None
    note(f"wrote {path}")


def _free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
    return next(name for name in names if not os.path.lexists(name))
