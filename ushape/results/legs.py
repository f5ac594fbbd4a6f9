"""The legs of a line of which only the stages are known, or only some of the sides."""

from collections.abc import Sequence
from typing import NamedTuple

from ushape.model.problem import Plan, Problem
from ushape.model.rules import Side


class Place(NamedTuple):
    """A task in a stage, both counted from 0. The side may be left open."""

    task: int
    stage: int
    side: Side | None


def with_legs(problem: Problem, places: Sequence[Place], stages: int) -> Plan:
    """Return the plan, with an open side on the back only where the front cannot work."""
    backs = _backs(problem, {place.task: place for place in places})
    plan: list[tuple[list[int], list[int]]] = [([], []) for _ in range(stages)]
    for task, stage, side in places:
        plan[stage][side == "back" if side else task in backs].append(task)
    return plan


def _backs(problem: Problem, places: dict[int, Place]) -> set[int]:
    """Return the tasks that cannot be in front. If any sides work, these with all others do."""
    if problem.layout == "straight":
        return set()
    network = problem.network
    backs = {rule.task for rule in network.rules.fixed_side if rule.side == "back"}
    for task in (task for task in network.order if task in places):
        before = [other for other in network.predecessors[task] if other in places]
        _, stage, side = places[task]
        if side == "front":
            backs.discard(task)
        elif side == "back" or any(p in backs or places[p].stage > stage for p in before):
            backs.add(task)
    return backs
