"""Make the kernels ready at once. A solve needs none of this: see `kernels/jit.py`."""

from contextlib import nullcontext

import numpy as np

from ushape.model.network import Graph, Network
from ushape.model.problem import Problem
from ushape.search.bounds.windows import Windows
from ushape.search.compiler.child import child
from ushape.search.compiler.standstill import standstill
from ushape.search.kernels import knapsack
from ushape.search.lines.annealing import Annealing
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock
from ushape.search.objectives.level import spread
from ushape.search.objectives.stages import Resources, StageSearch


def load_kernels() -> float:
    """Wait until the usual kernels run as machine code. Return the seconds that compiling took."""
    before = standstill.seconds()
    while True:
        with standstill.counting() if child.busy else nullcontext():
            child.wait()
        jobs = child.jobs
        exercise()
        if child.jobs == jobs:  # else some of it ran as Python
            return standstill.seconds() - before


def serve() -> None:
    """Compile the kernels: the program of the child process."""
    child.serve(exercise)


def exercise() -> None:
    """Call the kernels that most solves need, on two tasks."""
    graph, clock = Graph(), Clock()
    graph.add_nodes_from("ab", time=1)
    problem = Problem.of(Network.of(graph), 1)
    resources = Resources(Precedence(problem.network), seed=0, memory=0)
    StageSearch(problem, resources).step(clock)
    spread(problem, [([0], []), ([1], [])], resources, clock)
    tasks = resources.precedence.tasks(problem)
    knapsack.price(knapsack.new_knapsack(tasks.rests, tasks.long, 1), tasks.rests)
    annealing = Annealing(tasks, Windows(problem).arrays(), np.random.default_rng(0), clock)
    annealing.gather([([0], []), ([1], [])], least=2, steps=0)
