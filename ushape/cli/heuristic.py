"""Balance a line with the HUP heuristic of Plebani and Chen."""

import argparse
from collections.abc import Sequence

from ushape.cli import output, source
from ushape.cli.shell import Parser, add_layout, execute
from ushape.heuristic.hup import hup
from ushape.heuristic.scores import SCORING_RULES


def main(argv: Sequence[str] | None = None) -> int:
    """Run `python -m ushape.heuristic` and return its exit status."""
    parser = Parser(prog="python -m ushape.heuristic", description=__doc__)
    source.add_network(parser)
    source.add_cycle_time(parser)
    parser.add_argument(
        "--rule",
        type=str.lower,
        choices=SCORING_RULES,
        help="score by positional weight, number of followers, number of immediate followers or "
        "work element time (default: the best of the four)",
    )
    add_layout(parser)
    output.add_output(parser)
    return execute(_run, parser.parse_args(argv))


def _run(args: argparse.Namespace) -> int:
    output.check_output(args, source.input_files(args))
    network = source.read_network(args)
    output.emit(args, hup(network, source.cycle_time(args, network), args.rule, args.layout))
    return 0
