"""Balance a line with the integer program."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from exact.mip.solver import solve, write_model
from ushape.cli import output, source
from ushape.cli.shell import Parser, add_layout, add_time_limit, execute
from ushape.writing.atomic import check_writable


def main(argv: Sequence[str] | None = None) -> int:
    """Run `python -m exact.mip` and return its exit status."""
    parser = Parser(prog="python -m exact.mip", description=__doc__)
    source.add_network(parser)
    source.add_cycle_time(parser)
    add_layout(parser)
    add_time_limit(parser, 60)
    parser.add_argument(
        "--write-model", type=Path, metavar="MODEL", help="also write the model, as .lp or .mps"
    )
    output.add_output(parser)
    return execute(_run, parser.parse_args(argv))


def _run(args: argparse.Namespace) -> int:
    inputs = source.input_files(args)
    output.check_output(args, inputs)
    network = source.read_network(args)
    cycle_time = source.cycle_time(args, network)
    if args.write_model:
        check_writable(args.write_model, inputs)
        write_model(network, cycle_time, args.layout, args.write_model)
    output.emit(args, solve(network, cycle_time, args.time_limit, args.layout))
    return 0


if __name__ == "__main__":
    sys.exit(main())
