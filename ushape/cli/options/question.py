"""The line that is asked for: its network, cycle time, layout and limits, taken together."""

import argparse
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from ushape.basics.demand import Demand
from ushape.basics.errors import InputError
from ushape.basics.numbers import positive
from ushape.cli.options.cycle_time import add_cycle_time, given_cycle_time, given_demand
from ushape.cli.options.limits import add_limits, given_limits
from ushape.cli.options.network import add_network, read_network
from ushape.cli.options.project import given_project, pinned_graph, with_settings
from ushape.cli.shell import note
from ushape.model.limits import Limits
from ushape.model.network import Graph, Network
from ushape.model.problem import LAYOUTS, Problem
from ushape.projects.line import Desk
from ushape.reading.balance.stated import StatedBalance
from ushape.results.result import Result


@dataclass(frozen=True)
class Question:
    """Each part is the arguments' if they give it, else a stored balance's, else the file's."""

    file: str
    graph: Graph
    layout: str
    limits: Limits
    named_cycle_time: Fraction | None  # by the arguments or the balance
    demand: Demand
    project: Desk | None = None  # if FILE is one

    @property
    def has_cycle_time(self) -> bool:
        """Whether anything gives one."""
        return self.named_cycle_time is not None or "cycle_time" in self.graph.graph

    @property
    def cycle_time(self) -> Fraction:
        """The cycle time, which is an error to ask for if nothing has one."""
        if self.named_cycle_time:
            return self.named_cycle_time
        if not self.has_cycle_time:
            raise InputError(
                f"{self.file} holds no cycle time: give one after the file name, "
                "or give --demand with --available"
            )
        return positive(self.graph.graph["cycle_time"], f"{self.file}: the cycle time")

    @property
    def takt(self) -> Fraction | None:
        """What a project's demand asks for, if its line is balanced to another cycle time."""
        brief = self.project.line.brief if self.project else None
        return brief.asked if brief and brief.cycle_time == self.cycle_time else None

    @property
    def options(self) -> dict[str, Any]:
        """The layout and the limits, as the keyword arguments that every solver takes."""
        return {"layout": self.layout, **self.limits.options()}

    @cached_property
    def network(self) -> Network:
        """The tasks under the limits."""
        return Network.of(self.graph, self.limits)

    def problem_at(self, cycle_time: Fraction) -> Problem:
        """Return all of it in whole numbers, to hold a balance against."""
        return Problem.of(self.network, cycle_time, self.layout)

    def with_pins(self) -> "Question":
        """Return the question for a solver, which keeps the pins of a project."""
        return replace(self, graph=pinned_graph(self.project)) if self.project else self

    def with_demand(self, result: Result) -> Result:
        """Return a result with the demand as it was given, which no solver needs to know."""
        return replace(result, demand=self.demand)


def add_question(parser: argparse.ArgumentParser) -> None:
    """Add FILE and C, with the options that say how to read them and what the line is like."""
    add_network(parser)
    add_cycle_time(parser)
    add_layout(parser)
    add_limits(parser)


def add_layout(parser: argparse.ArgumentParser) -> None:
    """Add `--layout`, which is None unless it is given."""
    parser.add_argument(
        "--layout",
        choices=LAYOUTS,
        help="the shape of the line (default: u, or that of a balance that is read)",
    )


def read_question(
    args: argparse.Namespace, stated: StatedBalance | None = None, current: str | None = None
) -> Question:
    """Read the network. What the arguments leave open is taken from `stated`.

    `current` names the column of today's stations.
    """
    project = given_project(args)
    stated = with_settings(stated, project, args.file) if project else stated or StatedBalance()
    limits = given_limits(args, stated.limits)
    inherits = any(getattr(args, name) is None for name in stated.limits.options())
    if inherits and limits.describe():
        note(f"limits, with those stored in {stated.file}: {'; '.join(limits.describe())}")
    demand = given_demand(args, stated.demand)
    graph = project.line.brief.graph if project else read_network(args, limits, current)
    cycle_time = given_cycle_time(args, limits, graph.graph.get("unit"), stated.demand)
    layout = args.layout or stated.layout or "u"
    return Question(
        args.file, graph, layout, limits, cycle_time or stated.cycle_time, demand, project
    )
