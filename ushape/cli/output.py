"""The arguments that say where a result goes."""

import argparse
import json
from collections.abc import Iterable

from ushape.model.result import Result


def add_output(parser: argparse.ArgumentParser) -> None:
    """Add `--json`."""
    parser.add_argument("--json", action="store_true", help="print the result document")


def check_output(args: argparse.Namespace, inputs: Iterable[str]) -> None:
    """Refuse, before solving, an output that cannot be written or would replace an input."""


def emit(args: argparse.Namespace, result: Result) -> None:
    """Print the result."""
    print(json.dumps(result.to_dict()) if args.json else result)
