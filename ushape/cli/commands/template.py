"""Write a filled-in table of tasks to start from."""

import argparse
import os
from pathlib import Path

from ushape.basics.errors import InputError
from ushape.cli.shell import note
from ushape.writing.tables.template import write_template


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a new .xlsx or .csv file")


def run(args: argparse.Namespace) -> int:
    if os.path.lexists(args.file):
        raise InputError(
            f"{args.file}: it exists already, and may hold your tasks; choose a new name"
        )
    write_template(args.file)
    note(f"wrote {args.file}; put in your own tasks, or try: ushape solve {args.file} 45")
    note(f"only Task and Time are needed; `ushape info {args.file}` says what the others are for")
    return 0
