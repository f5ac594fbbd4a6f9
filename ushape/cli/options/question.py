"""The line that is asked for: its network, cycle time, layout and limits, taken together."""

import argparse
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ushape.basics.errors import InputError
from ushape.basics.numbers import positive
from ushape.cli.options.cycle_time import add_cycle_time, given_cycle_time
from ushape.cli.options.network import add_network, read_network
from ushape.model.network import Graph, Network
from ushape.model.problem import LAYOUTS, Problem
from ushape.reading.balance.stated import StatedBalance


@dataclass(frozen=True)
class Question:
    """Each part is the arguments' if they give it, else a stored balance's, else the file's."""

    file: str
    graph: Graph
    layout: str
    named_cycle_time: Fraction | None  # by the arguments or the balance

    @property
    def cycle_time(self) -> Fraction:
        """The cycle time, which is an error to ask for if nothing has one."""
        if self.named_cycle_time:
            return self.named_cycle_time
        if "cycle_time" not in self.graph.graph:
            raise InputError(f"{self.file} holds no cycle time: give one after the file name")
        return positive(self.graph.graph["cycle_time"], f"{self.file}: the cycle time")

    @cached_property
    def problem(self) -> Problem:
        """All of it in whole numbers, to hold a balance against."""
        return Problem.of(Network.of(self.graph), self.cycle_time, self.layout)


def add_question(parser: argparse.ArgumentParser) -> None:
    """Add FILE and C, with the options that say how to read them and what the line is like."""
    add_network(parser)
    add_cycle_time(parser)
    add_layout(parser)


def add_layout(parser: argparse.ArgumentParser) -> None:
    """Add `--layout`, which is None unless it is given."""
    parser.add_argument(
        "--layout",
        choices=LAYOUTS,
        help="the shape of the line (default: u, or that of a balance that is read)",
    )


def read_question(args: argparse.Namespace, stated: StatedBalance | None = None) -> Question:
    """Read the network. What the arguments leave open is taken from `stated`."""
    stated = stated or StatedBalance()
    cycle_time = given_cycle_time(args) or stated.cycle_time
    return Question(args.file, read_network(args), args.layout or stated.layout or "u", cycle_time)
