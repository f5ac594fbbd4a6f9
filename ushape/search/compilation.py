"""Load the kernels, which the first time on a machine means compiling them."""

import logging
import time
from threading import Lock

from numba.core import event

from ushape.model.network import Graph, Network
from ushape.model.problem import Problem
from ushape.search.kernels import knapsack, level
from ushape.search.kernels.beam.search import search
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock
from ushape.search.objectives.level import spread
from ushape.search.objectives.stages import Resources, StageSearch

_log = logging.getLogger("ushape")
_lock = Lock()


class _Announcer(event.Listener):  # type: ignore[misc]
    """numba sends this event only when its cache has nothing to offer."""

    started: float | None = None

    def on_start(self, _event: object) -> None:
        if self.started is None:
            self.started = time.perf_counter()
            _log.info("compiling the search, once for this machine (under a minute) ...")

    def on_end(self, _event: object) -> None:
        pass


def load_kernels() -> float:
    """Make every kernel ready by running it on two tasks. Return the seconds spent compiling."""
    with _lock:
        kernels = (search, level.even_out, knapsack.price)
        if all(getattr(kernel, "signatures", True) for kernel in kernels):
            return 0.0
        graph, clock = Graph(), Clock()
        graph.add_nodes_from("ab", time=1)
        problem = Problem.of(Network.of(graph), 1)
        resources = Resources(Precedence(problem.network), seed=0, memory=0)
        with event.install_listener("numba:compile", announcer := _Announcer()):
            StageSearch(problem, resources).step(clock)
            spread(problem, [([0], []), ([1], [])], resources, clock)
            tasks = resources.precedence.tasks(problem)
            knapsack.price(knapsack.new_knapsack(tasks.rests, tasks.long, 1), tasks.rests)
        return 0.0 if announcer.started is None else time.perf_counter() - announcer.started
