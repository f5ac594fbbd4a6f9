"""A bound from the large tasks alone, with their precedence.

A *skeleton* keeps the long tasks and the largest short ones, in the order that the whole network
gives them, and knows no rule or limit but `max_parallel`. Take the other tasks out of any line, and
a line for the skeleton remains; so no line has fewer layers than the skeleton needs.

Without the small tasks there are far fewer loads, and many large tasks are solitary. So a skeleton
is often refuted at once where the states of the whole network cannot be exhausted.
"""

from collections.abc import Callable

import numpy as np

from ushape.model.closure import members
from ushape.model.limits import Limits
from ushape.model.network import Graph, Network
from ushape.model.problem import Problem
from ushape.search.kernels.bits import Floats

_MOST_TASKS = 1_000  # a skeleton can have an arc for every pair


def too_few(
    problem: Problem, layers: int, guide: Floats, fits: Callable[[Problem], bool | None]
) -> bool:
    """Return whether some skeleton needs more than so many layers.

    `fits` says whether a skeleton has such a line, or None if it cannot tell. One that fits is too
    small and one that is undecided too large, so their size is bisected. It begins where the
    weighting `guide` leaves no layer to spare, and ends at half of the short tasks.
    """
    if len(problem) > _MOST_TASKS or problem.network.limits.z:  # a margin makes tasks long
        return False
    by_size = sorted(range(len(problem)), key=problem.times.__getitem__, reverse=True)
    long_tasks = sum(problem.long)
    low = max(long_tasks, 1 + int(np.count_nonzero(guide[by_size].cumsum() <= layers - 1)))
    high = (long_tasks + len(problem)) // 2
    while low <= high:
        size = low + (high - low) // 4  # a small skeleton is the cheaper to try
        if (verdict := fits(skeleton(problem, by_size[:size]))) is False:
            return True
        low, high = (size + 1, high) if verdict else (low, size - 1)
    return False


def skeleton(problem: Problem, tasks: list[int]) -> Problem:
    """Return the problem of these tasks alone, with an arc for each path through the others."""
    network, graph, kept = problem.network, Graph(), set(tasks)
    graph.add_nodes_from((task, {"time": problem.times[task]}) for task in sorted(kept))
    next_kept = [0] * len(problem)
    for task in reversed(network.order):
        for after in network.successors[task]:
            next_kept[task] |= 1 << after if after in kept else next_kept[after]
    graph.add_edges_from((task, after) for task in tasks for after in members(next_kept[task]))
    choice = Limits.of({"max_parallel": network.limits.max_parallel})
    return Problem.of(Network.of(graph, choice), problem.cycle_time, problem.layout)
