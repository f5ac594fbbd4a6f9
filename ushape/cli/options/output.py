"""The arguments that say where a result goes."""

import argparse
import json
from collections.abc import Sequence
from pathlib import Path

from ushape.cli.options.network import input_files
from ushape.cli.shell import note
from ushape.results.result import Result
from ushape.writing.atomic import check_writable
from ushape.writing.files import EXTENSIONS, PICTURES, check_extension, save


def add_files(parser: argparse.ArgumentParser, what: str) -> None:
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
    parser.add_argument("--json", action="store_true", help="print the result document")
    add_files(
        parser, "a report (.html), pictures (.svg .png .pdf), or the balance (.xlsx .csv .json)"
    )
    parser.add_argument("--picture", choices=PICTURES, help="put only this one in picture files")


def check_output(
    args: argparse.Namespace,
    *read: str | None,
    extensions: Sequence[str] = EXTENSIONS,
    also: Path | None = None,
) -> None:
    """Refuse, before solving, an output that cannot be written or would replace an input.

    `read` names the inputs other than the network, and `also` an output other than `-o`.
    """
    for path in args.output:
        check_extension(path, extensions)
    for path in filter(None, [*args.output, also]):
        check_writable(path, [*input_files(args), *filter(None, read)])


def emit(args: argparse.Namespace, result: Result, *remarks: str, **keys: object) -> None:
    """Print the result and write its files. `remarks` join the text, and `keys` the document."""
    if result.interrupted:
        note("interrupted: this is the best balance so far")
    try:
        print(
            json.dumps(result.to_dict() | keys) if args.json else "\n".join([str(result), *remarks])
        )
    finally:  # also if the reader of stdout has left
        for path in args.output:
            save(result, path, args.picture)
            note(f"wrote {path}")
