"""The paper's four scoring rules (its steps 3, 4 and 8)."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, get_args

from ushape.model.closure import Scale
from ushape.model.problem import Problem

ScoringRule = Literal["pw", "nf", "nif", "we"]
SCORING_RULES: tuple[ScoringRule, ...] = get_args(ScoringRule)


class Scoring(NamedTuple):
    """A task scores `own[task] + measure(followers[side][task] & unassigned)`.

    On the front, a task's followers come after it in the network; on the back, before it.
    """

    own: Sequence[int]
    followers: tuple[Sequence[int], Sequence[int]]
    measure: Callable[[int], int]


def scoring(problem: Problem, rule: ScoringRule) -> Scoring:
    """Return the scoring of a rule."""
    network, nothing = problem.network, [0] * len(problem)
    match rule:
        case "pw":  # positional weight: its own time and that of all followers
            followers = (network.descendants, network.ancestors)
            return Scoring(problem.times, followers, Scale(problem.times).total)
        case "nf":  # number of followers
            return Scoring(nothing, (network.descendants, network.ancestors), int.bit_count)
        case "nif":  # number of immediate followers
            followers = (_bitsets(network.successors), _bitsets(network.predecessors))
            return Scoring(nothing, followers, int.bit_count)
        case "we":  # work element time
            return Scoring(problem.times, (nothing, nothing), int.bit_count)


def _bitsets(neighbours: Sequence[Sequence[int]]) -> list[int]:
    bitsets = [0] * len(neighbours)
    for task, others in enumerate(neighbours):
        for other in others:
            bitsets[task] |= 1 << other
    return bitsets
