"""One behavioural suite for every solver."""

import copy
import json
import math
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import ushape
from exact import mip
from tests.support.cases import ON_PAPER
from tests.support.networks import chain, network

pytestmark = pytest.mark.parametrize(
    "solve", [ushape.hup, ushape.solve, mip.solve], ids=["hup", "search", "mip"]
)


@pytest.mark.parametrize(("graph", "cycle_time", "layout", "stations"), ON_PAPER)
def test_cases_on_paper(solve, graph, cycle_time, layout, stations):
    result = solve(graph, cycle_time, layout=layout)
    assert result.lower_bound <= result.stations == stations
    assert result.status == "optimal" or solve is ushape.hup


def test_the_document_has_the_agreed_keys(solve):
    document = json.loads(json.dumps(solve(chain(4, 9, 6), 10).to_dict()))
    assert document.items() >= {
        "format": 1, "layout": "u", "objective": "stations", "cycle_time": 10,
        "stations": 2, "lower_bound": 2, "status": "optimal",
    }.items()  # fmt: skip
    assert document["stages"] == [
        {"stations": 1, "load": 10, "front": ["1"], "back": ["3"]},
        {"stations": 1, "load": 9, "front": ["2"], "back": []},
    ]


def test_any_ids_and_numbers_work_and_the_graph_is_left_alone(solve):
    graph = nx.DiGraph([((1, 2), 7), (7, "x"), ("x", frozenset()), (frozenset(), 2.5)])
    times = [np.int64(1), 0.5, Decimal("0.25"), Fraction(1, 3), np.float32(0.1)]
    nx.set_node_attributes(graph, dict(zip(graph, times, strict=True)), "time")
    before = copy.deepcopy(graph)
    [stage] = solve(graph, Fraction(131, 60), layout="straight").balance.stages
    assert (stage.front, stage.idle) == (tuple(graph), 0)
    assert nx.utils.graphs_equal(graph, before)


@pytest.mark.parametrize(
    ("graph", "cycle_time", "words"),
    [
        (network([1, 1, 1], [(1, 2), (2, 3), (3, 1)]), 5, "1 -> 2 -> 3 -> 1"),
        (network([1], [(1, 1)]), 5, "1 -> 1"),
        (network([1], [(1, 2)]), 5, "task 2 has no time"),
        (network([-1]), 5, "negative"),
        (network(["3"]), 5, "not a number"),
        (network([True]), 5, "not a number"),
        (network([math.nan]), 5, "not a finite"),
        (network([Decimal("1e999999999")]), 5, "too many digits"),
        (network([3 * 10**18] * 2), 5, "64-bit"),
        (network([1] * 20_001), 5, "20,000"),
        (network([]), 5, "no tasks"),
        (nx.Graph([(1, 2)]), 5, "DiGraph"),
        (network([1]), 0, "above 0"),
        (network([1]), math.inf, "not a finite"),
        (network([1]), 10**19, "64-bit"),
        (network([1], fixed_stage={1: "0-2"}), 5, "task 1: fixed_stage"),
        (network([1], fixed_side={1: "left"}), 5, "task 1: fixed_side"),
    ],
)
def test_bad_input_names_its_cause(solve, graph, cycle_time, words):
    with pytest.raises(ushape.InputError, match=words):
        solve(graph, cycle_time)
