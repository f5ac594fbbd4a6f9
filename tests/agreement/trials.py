"""Small seeded problems with random mixes of limits and rules, and what a solver makes of them.

By default the integer program gets every fifth. With USHAPE_THOROUGH=1 it gets all, and they have
up to one task more.
"""

import random
from typing import NamedTuple

import networkx as nx

import ushape
from tests.support.effort import cases
from tests.support.networks import (
    add_random_choice,
    add_random_limits,
    add_random_machines,
    add_random_rules,
    folded_network,
    random_network,
)


class Trial(NamedTuple):
    """One problem. It prints as all that it takes to repeat it."""

    seed: str
    rng: random.Random
    graph: nx.DiGraph
    cycle_time: int
    layout: str
    limits: dict

    def __repr__(self):
        nodes, arcs = dict(self.graph.nodes(data=True)), list(self.graph.edges)
        return f"{self.seed}: {self.layout} at {self.cycle_time}, {self.limits}, {nodes}, {arcs}"


def trials(name, count, solver, *, tasks, cycle_times=(10, 12, 30), limited=1.0, choice=0.0):
    """Yield `count` problems, or the integer program's share of the same.

    `limited` is the share with stage limits, and `choice` that with stations by choice and caps.
    Some of the latter have machines too.
    """
    for number in range(0, count, cases(5, 1) if solver == "mip" else 1):
        rng = random.Random(seed := f"{name} {number}")
        cycle_time, layout = rng.choice(cycle_times), rng.choice(["u", "u", "straight"])
        draw = folded_network if layout == "u" and rng.random() < 0.4 else random_network
        graph = draw(rng, rng.randint(tasks[0], tasks[1] + cases(0, 1)), cycle_time)
        limits = add_random_limits(rng, graph, cycle_time) if rng.random() < limited else {}
        if rng.random() < 0.3:
            add_random_rules(rng, graph)
        if choice and rng.random() < choice:
            limits |= add_random_choice(rng, graph)
            if rng.random() < 0.2:
                limits |= add_random_machines(rng, graph, cycle_time)
        yield Trial(seed, rng, graph, cycle_time, layout, limits)


def unless_infeasible(solve, *arguments, **options):
    """Return a solver's result, or None if it proves that there is none."""
    try:
        return solve(*arguments, **options)
    except ushape.InfeasibleError:
        return None
