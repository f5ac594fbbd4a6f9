"""The most work that the stages at either end of a straight line can hold (heads and tails).

Where a network narrows toward an end, the stages there must stand idle. A run from the other end
would learn that last, after it has spent the same idle time in every possible way. So a short
proof run surveys the far end first: no line has more work in its last k stages than the best state
of that run's layer k.

Maximal loads and dominance only bring work forward, so they leave that maximum as it is.
The rule for solitary tasks puts a light stage first, so a survey must do without it.
"""

import numpy as np

from ushape.search.kernels.bits import Ints
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.lines.beam import Run
from ushape.search.machinery.arrays import to_flags

_MOST_CELLS = 4_000_000  # states times tasks, over all the layers that are totalled up


class Ends:
    """What the surveys have shown. It holds for lines of no more stages than they allowed."""

    def __init__(self) -> None:
        self._known: dict[bool, tuple[int, Ints]] = {}

    def tail(self, backward: bool, stages: int) -> Ints:
        """Return, by k, the most rest in the last k stages that a run in this direction builds."""
        most_stages, tail = self._known.get(backward, (0, np.zeros(1, np.int64)))
        return tail if stages <= most_stages else tail[:1]

    def record(self, survey: Run, tasks: Tasks, backward: bool, stages: int) -> None:
        """Learn from a survey that gave up, for runs in the other direction."""
        tail, count, cells = [0], len(tasks.rests), 0
        for layer in survey.layers():
            if (cells := cells + len(layer) * count) > _MOST_CELLS:
                break
            tail.append(int((~to_flags(layer, count) @ tasks.rests).max()))
        if len(tail) >= len(self.tail(not backward, stages)):
            self._known[not backward] = stages, np.array(tail, np.int64)


def without_solitary_rule(rules: RuleArrays) -> RuleArrays:
    """Return the arrays for no rules as if some stage were fixed, so that stages cannot shift."""
    return rules._replace(due=rules.due.repeat(2, axis=0), allowed=rules.allowed.repeat(2, axis=0))
