"""Priority rules under stage limits. They prove nothing.

A task without a label fits any stage, and is best kept to fill up. A chain of tasks whose labels
keep changing advances only a little in each stage, so it must be worked on from the start. A
task that takes one model far longer is hard to place under a peak, and should not be left over.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from ushape.model.problem import Problem
from ushape.search.kernels.bits import Floats

# The most that a mix gives to a labelled task: for its size; as such; for the changes of label on
# the longest chain through it; and for those on the longer way from it to either end. Then to any
# task, for the square of what its worst model takes beyond the mean.
_MOST = np.array([3, 1.5, 12, 24, 5])
_LEAST_SCALE = 0.1


class LimitRules:
    """What each rule says of each task, in shares of a stage."""

    def __init__(self, problem: Problem, size: Floats) -> None:
        network, self._rules = problem.network, np.zeros((len(_MOST), len(size)))
        if problem.model_times:
            beyond = np.max(problem.model_times, axis=0) - problem.times
            self._rules[-1] = np.minimum(1, beyond / problem.cycle_time) ** 2
        for sets in (kinds.sets for kinds in network.quantities.kinds.values()):
            before = _changes(sets, network.order, network.predecessors)
            after = _changes(sets, reversed(network.order), network.successors)
            longest = max(1, (before + after).max())
            through, onward = (before + after) / longest, np.maximum(before, after) / longest
            counts = size.mean() * np.array([np.ones(len(size)), through**3, onward**2])
            self._rules[:-1] += np.vstack([size, counts]) * np.array(list(map(bool, sets)))
        self.labelled = self._rules[1] > 0

    def mix(self, rng: np.random.Generator) -> Floats:
        """Return a random mix."""
        values: Floats = (
            _LEAST_SCALE ** rng.random() * (rng.random(len(_MOST)) * _MOST) @ self._rules
        )
        return values


def _changes(sets: Sequence[int], order: Iterable[int], before: Sequence[Sequence[int]]) -> Floats:
    """Return about how often the label changes on the way to each task."""
    ways = [(0, 0)] * len(sets)  # the changes, and the last labels
    for task in order:
        ways[task] = max(
            (changes + bool(sets[task] and not sets[task] & last), sets[task] or last)
            for changes, last in [ways[other] for other in before[task]] or [(0, 0)]
        )
    return np.array([changes for changes, _ in ways], float)
