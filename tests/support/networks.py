"""Small networks for tests: written out, or drawn from a seeded generator."""

import random
from itertools import combinations, pairwise

import networkx as nx
import pytest

from benchmarks import data

needs_data = pytest.mark.skipif(not data.DATA.is_dir(), reason=data.MISSING)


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
