"""Make the kernels ready at once. A solve needs none of this: see `kernels/jit.py`."""

from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path

import numpy as np

from ushape.model.limits import NO_LIMITS, Limits
from ushape.model.network import Graph, Network
from ushape.model.problem import Problem
from ushape.search.bounds.pricing import LimitPricing
from ushape.search.bounds.windows import Windows
from ushape.search.compiler.child import child
from ushape.search.compiler.folder import folder, has_code
from ushape.search.compiler.standstill import standstill
from ushape.search.kernels import knapsack
from ushape.search.lines.annealing import Annealing
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock
from ushape.search.objectives.level import spread
from ushape.search.objectives.moves import MovesSearch
from ushape.search.objectives.stages import Resources, StageSearch


def compile() -> Path | None:
    """Compile the whole search now, so that no later solve waits for it.

    This is never needed: the first solve on a machine starts the compiler in the background.
    It is for a container or for CI, and takes about a minute, once.

    Returns
    -------
    pathlib.Path or None
        The folder with the machine code. None if it could not be saved; then it lasts only as
        long as this process.
    """
    load_kernels(_exercise_all)
    return folder() if has_code(folder()) else None


def load_kernels(calls: Callable[[], None] | None = None) -> None:
    """Wait until the kernels run as machine code: the usual ones, or those that `calls` needs."""
    while True:
        with standstill.counting() if child.busy else nullcontext():
            child.wait()
        jobs = child.jobs
        (calls or exercise)()
        if child.jobs == jobs:  # else some of it ran as Python
            return


def serve() -> None:
    """Compile the kernels: the program of the child process."""
    child.serve(exercise)


def exercise() -> None:
    """Call the kernels that most solves need, on two tasks."""
    (problem, resources), clock = _two_tasks(), Clock()
    StageSearch(problem, resources).step(clock)
    spread(problem, [([0], []), ([1], [])], resources, clock)
    tasks = resources.precedence.tasks(problem)
    knapsack.price(knapsack.new_knapsack(tasks.rests, tasks.long, 1), tasks.rests)
    annealing = Annealing(tasks, Windows(problem).arrays(), np.random.default_rng(0), clock)
    annealing.gather([([0], []), ([1], [])], least=2, steps=0)
    moves = MovesSearch(problem, resources, [0, 0], [([0], []), ([1], [])])
    moves.mend(clock)
    moves.raise_bound(clock)


def _exercise_all() -> None:
    exercise()
    problem, resources = _two_tasks(Limits.of({"crossing": 1}))
    LimitPricing(resources.precedence.tasks(problem)).price(np.ones(2))


def _two_tasks(limits: Limits = NO_LIMITS) -> tuple[Problem, Resources]:
    graph = Graph()
    graph.add_nodes_from("ab", time=1)
    problem = Problem.of(Network.of(graph, limits), 1)
    return problem, Resources(Precedence(problem.network), seed=0, memory=0)
