"""The arguments that say how a line is simulated."""

import argparse
from typing import Any

from ushape.simulation.simulate import check_one_source


def add_conditions(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """Add `--buffer` and `--variation`, and return their group."""
    group = parser.add_argument_group("simulation")
    group.add_argument(
        "--buffer",
        type=int,
        metavar="N",
        help="the units that may wait between two places of the line (default: 1)",
    )
    group.add_argument(
        "--variation",
        metavar="P",
        help="in place of --spread: each deviation is this share of its task's time, as 20%%",
    )
    return group


def add_meet_demand(parser: argparse.ArgumentParser) -> None:
    """Add `--meet-demand`, with the conditions of its simulation."""
    add_conditions(parser).add_argument(
        "--meet-demand",
        action="store_true",
        help="add stations until the simulated output meets the demand",
    )


def given_conditions(args: argparse.Namespace) -> dict[str, Any]:
    """Return `buffer` and `variation`, each None unless it is given."""
    check_one_source(args.spread, args.variation)
    return {"buffer": args.buffer, "variation": args.variation}
