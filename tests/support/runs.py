"""Single runs of the beam, with no start and no luck, and small problems to run them on."""

import math
from itertools import combinations

import networkx as nx
import numpy as np

from tests.support.brute_force import Model, fewest_stations
from tests.support.networks import (
    add_random_choice,
    add_random_limits,
    add_random_rules,
    random_network,
)
from ushape.model.limits import Limits
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.search.bounds.pool import Pool
from ushape.search.bounds.windows import Windows
from ushape.search.kernels.beam.work import Goal
from ushape.search.lines.beam import Run
from ushape.search.lines.priorities import PriorityRules
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock

LAYOUTS = ["u", "straight"]


def problem_for(graph, cycle_time, layout="u", **limits):
    return Problem.of(Network.of(graph, Limits.of(limits)), cycle_time, layout)


def tasks_of(problem):
    return Precedence(problem.network).tasks(problem)


def run(problem, stages, **settings):
    """A proof run, or with no `steps` a beam run."""
    return Run(*arguments_of_run(problem, stages, **settings))


def arguments_of_run(
    problem, stages, *, width=500, steps=10**9, keys=None, goals=None, budget=0, tolls=None
):
    tasks, rules, rng = tasks_of(problem), Windows(problem).arrays(), np.random.default_rng(0)
    pool = Pool.of(problem, tasks)
    priorities = PriorityRules(problem, tasks, rules).mix(pool.guide, width, True, rng)
    if keys is not None:
        priorities = priorities._replace(keys=np.array(keys, np.uint64))
    goal = Goal(stages, pool.table(), pool.capacity, priorities, width, steps, Clock().stop)
    if goals:
        costs = goals.arrays(problem, tasks, budget, 1, rng)
        goal = goal._replace(
            costs=costs._replace(tolls=tolls[0], worth=tolls[1]) if tolls else costs
        )
    return tasks, rules, goal


def solved_problems(rng, count, *, unit=1, ruled=False, kinds=(), sizes=(5, 8)):
    """Yield problems that have a balance, each with its fewest stages. `kinds` are of limits."""
    for _ in range(count):
        cycle_time, layout = rng.choice([10, 20]) * unit, rng.choice(LAYOUTS)
        graph = random_network(rng, rng.randint(*sizes), cycle_time)
        limits = {} if kinds == () else add_random_limits(rng, graph, cycle_time, kinds)
        if ruled:
            add_random_rules(rng, graph)
        if (optimum := fewest_stations(graph, cycle_time, layout, **limits)) < math.inf:
            problem = problem_for(graph, cycle_time, layout, **limits)
            yield problem, optimum - problem.extra_stations


def drawn_with_choice(rng, count, *, unit=1, ruled=False, kinds=(), sizes=(4, 7)):
    """Yield a network, cycle time, layout and limits, with stations by choice and often caps.

    Some margins are of several cycle times.
    """
    for _ in range(count):
        cycle_time, layout = rng.choice([10, 12]) * unit, rng.choice(LAYOUTS)
        graph = random_network(rng, rng.randint(*sizes), cycle_time)
        limits = {} if kinds == () else add_random_limits(rng, graph, cycle_time, kinds)
        if "spread" in limits and rng.random() < 0.3:
            for _, node in graph.nodes(data=True):
                node["sd"] = (node["sd"] or 0) * rng.choice([1, 4, 9])
        if ruled:
            add_random_rules(rng, graph)
        yield graph, cycle_time, layout, limits | add_random_choice(rng, graph)


def stages_within_limits(rng, count, kinds=None):
    """Yield problems whose tasks each fit alone, with every set of tasks that a stage may hold."""
    for _ in range(count):
        cycle_time = rng.choice([10, 24])
        graph = random_network(rng, 6, cycle_time)
        limits = add_random_limits(rng, graph, cycle_time, kinds)
        model, ids = Model(graph, cycle_time, "u", **limits), list(graph)
        stages = [
            tasks
            for size in range(1, 7)
            for tasks in combinations(range(6), size)
            if model.holds(frozenset(ids[task] for task in tasks), frozenset())
        ]
        if all((task,) in stages for task in range(6)):
            yield problem_for(graph, cycle_time, **limits), stages


def possible_legs(graph, tasks, layout="u"):
    """Yield each (front, back) of these tasks around which the others can be put in order."""
    for size in range(len(tasks) + 1 if layout == "u" else 1):
        for back in map(frozenset, combinations(tasks, size)):
            leg = {task: "back" if task in back else "front" for task in tasks}
            arcs = {(leg.get(a, a), leg.get(b, b)) for a, b in graph.edges} | {("front", "back")}
            if nx.is_directed_acyclic_graph(nx.DiGraph([(a, b) for a, b in arcs if a != b])):
                yield frozenset(tasks) - back, back


def stages_of_lines(graph, cycle_time, layout, limits):
    """Return the fewest stations of each set of task numbers that is a stage on some legs."""
    model, ids, stages = Model(graph, cycle_time, layout, **limits), list(graph), {}
    for stage in (s for size in range(len(ids)) for s in combinations(range(len(ids)), size + 1)):
        tasks = [ids[task] for task in stage]
        if model.holds(frozenset(tasks), frozenset()):  # two legs never ask less than one
            ways = possible_legs(graph, tasks, layout)
            if (
                stations := min((model.fewest(*legs) for legs in ways), default=math.inf)
            ) < math.inf:
                stages[stage] = stations
    return stages
