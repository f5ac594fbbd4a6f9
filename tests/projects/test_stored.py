"""A step of the autosave holds only what has changed."""

import json
import random
from fractions import Fraction

from tests.support.networks import chain
from ushape.projects.graphs import dump_graph, load_graph


def essence(graph):
    return graph.graph, list(graph.nodes(data=True)), set(graph.edges)


def test_one_cell_costs_one_task():
    before = chain(*range(500))
    after = before.copy()
    after.nodes["7"]["time"] = Fraction(1, 3)
    assert dump_graph(after, before) == {"changes": {"edited": {"7": {"time": ["exact", "1/3"]}}}}


def test_any_change_comes_back():
    rng, graph = random.Random(24), chain(1, 2, 3, 4)
    for _ in range(500):
        before, graph = graph, graph.copy()
        for _ in range(rng.randint(1, 3)):
            one, other = rng.sample("123456", 2)
            match rng.randrange(5):
                case 0:
                    graph.remove_nodes_from([one])
                case 1:
                    graph.add_edge(one, other)
                case 2:
                    graph.remove_edges_from([(one, other)])
                case 3:
                    graph.add_node(one, **{other: rng.choice([None, "x", ["a"], {"b": 1}])})
                case 4:
                    graph.graph["unit"] = one
        record = json.loads(json.dumps(dump_graph(graph, before)))
        assert essence(load_graph(record, before)) == essence(graph)
