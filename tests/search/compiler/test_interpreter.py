"""The kernels as plain Python, in this process, with a child that only pretends to compile."""

import pkgutil
import random
import time
from importlib import import_module
from itertools import count

import numpy as np
import pytest

import ushape
from tests.support.networks import add_random_limits, add_random_rules, random_network
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.search import kernels
from ushape.search.bounds.windows import Windows
from ushape.search.compiler import interpreter
from ushape.search.compiler.child import Child
from ushape.search.compiler.standstill import standstill
from ushape.search.kernels.jit import Kernel
from ushape.search.lines.annealing import Annealing
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock

KERNELS = {
    value
    for module in pkgutil.walk_packages(kernels.__path__, f"{kernels.__name__}.")
    for value in vars(import_module(module.name)).values()
    if isinstance(value, Kernel)
}


def unload(monkeypatch, busy=lambda: True):
    monkeypatch.setattr(Child, "busy", property(lambda _: busy()))
    monkeypatch.setattr(interpreter, "_EAGER_SECONDS", float("inf"))
    for kernel in KERNELS:
        monkeypatch.setattr(kernel, "compiled", None)


def outcome(graph, **options):
    solver = ushape.rebalance if "current" in options else ushape.solve
    try:
        result = solver(graph, time_limit=None, threads=1, **options)
    except ushape.InfeasibleError as error:
        return str(error)
    return result.balance, result.lower_bound


def random_questions(rng, number):
    for case in range(number):
        graph = random_network(rng, rng.randint(4, 7), 20)
        options = {"stations": 3} if case % 4 == 3 else {"cycle_time": 20}
        if case % 3 == 1:
            add_random_rules(rng, graph)
        if case % 3 == 2:
            options |= add_random_limits(rng, graph, 20)
        if case % 4 == 0:
            options["current"] = {task: rng.randint(1, 4) for task in graph}
        yield graph, options | {"layout": rng.choice(["u", "straight"]), "tidy": case % 5 == 0}


def test_python_gives_the_same_balance_as_machine_code(monkeypatch):
    questions = list(random_questions(random.Random(0), 12))
    compiled = [outcome(graph, **options) for graph, options in questions]
    unload(monkeypatch)
    assert [outcome(graph, **options) for graph, options in questions] == compiled
    assert not any(kernel.compiled for kernel in KERNELS)


@pytest.mark.parametrize("layout", ["u", "straight"])
def test_annealing_too_is_the_same_as_python(monkeypatch, instances, layout):
    """Small lines are proved before it gets its turn."""
    problem = Problem.of(Network.of(ushape.read(instances / "espresso_machine.csv")), 66, layout)
    tasks, rules = Precedence(problem.network).tasks(problem), Windows(problem).arrays()
    start = [([task], []) for task in problem.network.order]

    def plans():
        annealing = Annealing(tasks, rules, np.random.default_rng(0), Clock())
        steps, weights = 15 * annealing.steps_per_sweep, tasks.rests / tasks.cycle_time
        return annealing.gather(start, 1, steps), annealing.recast(start, 8, steps, weights)

    compiled = plans()
    unload(monkeypatch)
    assert plans() == compiled
    assert len(compiled[0]) < len(start)


@pytest.mark.parametrize("looks", [3, 10, 40, 200])
def test_a_call_that_is_overtaken_is_replayed(monkeypatch, instances, looks):
    graph = ushape.read(instances / "espresso_machine.csv")
    compiled, asked = outcome(graph, cycle_time=66), count()
    unload(monkeypatch, lambda: next(asked) < looks)
    monkeypatch.setattr(interpreter, "_CALLS_PER_LOOK", 97)
    assert outcome(graph, cycle_time=66) == compiled
    assert next(asked) > looks


def test_clocks_stand_still_while_kernels_are_not_compiled(monkeypatch):
    now = [100.0]
    monkeypatch.setattr(time, "perf_counter", lambda: now[0])
    clock = Clock(101)
    with standstill.counting(), standstill.counting():
        now[0] += 30
        assert clock.left == pytest.approx(1)
    now[0] += 0.25
    assert clock.left == pytest.approx(0.75)


def test_the_time_as_python_counts_in_the_runtime_but_not_for_the_limit(monkeypatch, instances):
    late, clock, interpret = [0], time.perf_counter, interpreter.interpret

    def slowly(*arguments):
        late[0] += 3600
        return interpret(*arguments)

    unload(monkeypatch)
    monkeypatch.setattr(time, "perf_counter", lambda: clock() + late[0])
    monkeypatch.setattr("ushape.search.kernels.jit.interpret", slowly)
    graph = ushape.read(instances / "espresso_machine.csv")
    result = ushape.solve(graph, 66, time_limit=600, threads=1, level=False)
    assert result.status == "optimal"
    assert result.runtime >= late[0] > 600


def test_compile_leaves_no_kernel_for_later(run):
    ran = run("compile")
    assert (ran.status, ran.out) == (0, "")
    assert str(ushape.compile()) in ran.err
    assert all(kernel.compiled for kernel in KERNELS)
