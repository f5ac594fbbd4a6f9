"""Small networks for tests: written out, or drawn from a seeded generator."""

import math
import random
from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx
import pytest

from benchmarks import data
from tests.support.brute_force import Model, fewest_stations

needs_data = pytest.mark.skipif(not data.HAS_REFERENCES, reason=data.MISSING)


def network(times, arcs=(), **attributes):
    """Tasks "1", "2", ... with these times. Arcs and attributes name tasks by number."""
    graph = nx.DiGraph()
    graph.add_nodes_from((str(task), {"time": time}) for task, time in enumerate(times, 1))
    graph.add_edges_from((str(a), str(b)) for a, b in arcs)
    for name, values in attributes.items():
        nx.set_node_attributes(graph, {str(task): value for task, value in values.items()}, name)
    return graph


def chain(*times, **attributes):
    return network(times, pairwise(range(1, len(times) + 1)), **attributes)


def random_network(rng, tasks, cycle_time):
    """A network with shuffled ids and, by turns, long, zero, equal and awkward times."""
    low, high = rng.choice([(0, 1), (0.2, 0.7), (0.25, 0.55), (0.1, 0.5)])
    pool = [
        rng.randint(round(low * cycle_time), round(high * cycle_time))
        for _ in range(rng.choice([3, tasks, 3 * tasks]))
    ]
    long_share, zero_share = rng.choice([0, 0.15, 0.4]), rng.choice([0, 0, 0.15])
    times = [
        0
        if rng.random() < zero_share
        else rng.choice(pool) + cycle_time * rng.randint(1, 3) * (rng.random() < long_share)
        for _ in range(tasks)
    ]
    order = rng.sample(range(1, tasks + 1), tasks)
    density = rng.choice([0.1, 0.3, 0.6, 0.9])
    return network(times, [arc for arc in combinations(order, 2) if rng.random() < density])


def folded_network(rng, tasks, cycle_time):
    """Nearly a chain, whose tasks fill their stages if the first goes with the last, and so on."""
    front, back = [], []
    for _ in range((tasks + 1) // 2):
        front.append(rng.randint(1, cycle_time - 1))
        back.append(max(0, cycle_time - front[-1] - rng.choice([0, 0, 1, cycle_time // 4])))
    order = rng.sample(range(1, tasks + 1), tasks)
    times = dict(zip(order, front + back[: tasks // 2][::-1], strict=True))
    arcs = [arc for arc in combinations(order, 2) if rng.random() < 0.85]
    return network([times[task] for task in sorted(times)], arcs)


def hard_network():
    """400 tasks of about half of the cycle time 1000, which no solver proves in seconds."""
    rng = random.Random(0)
    arcs = [(rng.randint(max(1, task - 12), task - 1), task) for task in [*range(2, 401)] * 2]
    return network([rng.randint(200, 800) for _ in range(400)], arcs)


def add_random_rules(rng, graph):
    """Put one to four rules on a network, with no care that they can be met."""
    tasks = list(graph)
    for number in range(rng.randint(1, 4)):
        kind = rng.choice(["together", "apart", "fixed_stage", "fixed_side"])
        if kind in ("together", "apart"):
            for task in rng.sample(tasks, min(len(tasks), rng.choice([2, 2, 3]))):
                graph.nodes[task].setdefault(kind, []).append(f"{kind}{number}")
        elif kind == "fixed_stage":
            a, b = sorted(rng.choices(range(1, 6), k=2))
            graph.nodes[rng.choice(tasks)][kind] = rng.choice([a, f"{a}-{b}", f"{a};{b}"])
        else:
            graph.nodes[rng.choice(tasks)][kind] = rng.choice(["front", "front", "back"])
    return graph


LIMIT_KINDS = ("models", "on_time", "crossing", "max_sum", "max_kinds")


def add_random_limits(rng, graph, cycle_time, kinds=None):
    """Put the columns of some `LIMIT_KINDS` on a network, and return the options that name them.

    The limits are tight, yet only now and then too tight for one task alone. Sums often meet them
    exactly. The cycle time is a whole number.
    """
    kinds = kinds or rng.sample(LIMIT_KINDS, rng.choice([1, 1, 1, 2, 2, 3, 5]))
    limits = {}
    if "on_time" in kinds:
        most = max(1, cycle_time // rng.choice([3, 5, 8]))
        _fill(graph, "sd", lambda: rng.choice([None, *[rng.randint(0, most)] * 3, most / 2]))
        # The last two have z = 1 and z = 2, with which a margin can fill a stage exactly.
        limits |= {"spread": "sd", "on_time": rng.choice([0.9, 0.95, 0.99, 0.8413, 0.97724])}
    if "models" in kinds:
        limits |= _add_models(rng, graph, cycle_time, limits)
    if "crossing" in kinds:
        walks = [1, rng.randint(1, max(1, cycle_time // 2)), Fraction(cycle_time, 4)]
        limits["crossing"] = rng.choice([*walks, *walks, 2 * cycle_time])
    if "max_sum" in kinds:
        for name in ("strain", "space")[: rng.choice([1, 1, 2])]:
            unit, most = rng.choice([1, 1, Fraction(1, 2)]), rng.choice([2, 5, 8])
            _fill(graph, name, lambda unit=unit, most=most: unit * rng.randint(0, most) or None)
            slack = rng.choice([-1, *[0, 0, 1, 2, Fraction(3, 2)] * 6])
            limits.setdefault("max_sum", {})[name] = unit * (most + slack)
    if "max_kinds" in kinds:
        for name in ("machine", "skill")[: rng.choice([1, 1, 2])]:
            most = rng.choice([1, 1, 2])
            labels = "abcde"[: most + rng.randint(1, 3)]
            counts = [0] * 10 + [1] * 40 + [most] * 20 + [most + 1]
            _fill(graph, name, lambda a=labels, n=counts: "; ".join(rng.sample(a, rng.choice(n))))
            limits.setdefault("max_kinds", {})[name] = most
    return limits


def _add_models(rng, graph, cycle_time, limits):
    """Two or three models around each task's time, and mostly a peak that just admits all."""
    demands = rng.choice([(1, 1), (1, 1), (2, 1), (1, 1, 1), (1, 2, 1), (1, 0, 1)])
    models, reach = (
        dict(zip("ABC", demands, strict=False)),
        max(1, cycle_time // rng.choice([2, 4])),
    )
    whole_means = rng.random() < 0.7
    for _, node in graph.nodes(data=True):
        time = node["time"]
        node.update({name: max(0, time + rng.randint(-reach, reach)) for name in models})
        if whole_means:
            *others, last = models
            node[last] = max(0, time + sum(models[name] * (time - node[name]) for name in others))
    if rng.random() < 0.1:
        return {"models": models}
    alone = Model(graph, cycle_time, models=models, **limits)
    least = max(Fraction(times[t], alone.q[t] * cycle_time) for times in alone.made for t in graph)
    wish = 1 + Fraction(rng.choice([0, 0, 1, 2, 4]), 10)
    return {"models": models, "peak": wish if rng.random() < 0.05 else max(wish, least)}


def add_random_choice(rng, graph):
    """Return the option for stations by choice. Half of the networks get caps on some tasks."""
    if rng.random() < 0.5:
        _fill(graph, "max_parallel", lambda: rng.choice([None] * 6 + [1, 2, 2, 3]))
    return {"max_parallel": rng.choice([2, 2, 3, 3, 4])}


def add_random_machines(rng, graph, cycle_time):
    """Give some tasks machines, now and then too few, and return the options that name them."""
    for _, node in graph.nodes(data=True):
        node["run"] = rng.choice([None, 0, rng.randint(1, 2 * cycle_time)])
        enough = math.ceil((node["time"] + (node["run"] or 0)) / cycle_time)
        count = enough - (rng.random() < 0.1)
        node["count"] = count if count > 1 else None
    return {"machine_time": "run", "machines": "count"}


def _fill(graph, name, draw):
    for _, node in graph.nodes(data=True):
        node[name] = draw()


def limited_network(rng, tasks, cycle_time, layout="u", kinds=None):
    """A network and limits that cost it a station, if a few draws find such a pair."""
    for _ in range(8):
        graph = random_network(rng, tasks, cycle_time)
        limits = add_random_limits(rng, graph, cycle_time, kinds)
        free = fewest_stations(graph, cycle_time, layout, models=limits.get("models"))
        if free < fewest_stations(graph, cycle_time, layout, **limits) < math.inf:
            break
    return graph, limits


def random_current_line(rng, graph, cycle_time):
    """Today's stage of each task, with gaps in the numbers.

    By turns it is made for another cycle time, breaks precedence, lacks tasks and names others.
    """
    left, room = graph.copy(), cycle_time * rng.choice([0.7, 1, 1, 1.3, 2])
    current, stage, load, u_shaped = {}, 1, 0, rng.random() < 0.6
    while left:
        task = rng.choice([t for t in left if not left.pred[t] or (u_shaped and not left.succ[t])])
        load += graph.nodes[task]["time"]
        if current and load > room:
            stage, load = stage + rng.choice([1, 1, 2]), graph.nodes[task]["time"]
        current[task] = stage
        left.remove_node(task)
    for task in rng.sample(list(graph), min(len(graph), rng.choice([0, 0, 1, 2, len(graph)]))):
        current[task] = rng.randint(1, stage + 1)
    for task in rng.sample(list(graph), min(len(graph) - 1, rng.choice([0, 0, 1, 2]))):
        del current[task]
    return current | {f"gone{k}": rng.randint(1, stage + 1) for k in range(rng.choice([0, 0, 2]))}
