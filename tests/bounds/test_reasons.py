import math
import random
from fractions import Fraction

import pytest

from tests.support import brute_force
from tests.support.networks import add_random_rules, chain, network, random_network
from ushape.bounds.reasons import why_no_fewer, why_no_shorter
from ushape.model.limits import Limits
from ushape.model.network import Network
from ushape.model.problem import Problem


def problem_of(graph, cycle_time, layout="u", **limits):
    return Problem.of(Network.of(graph, Limits.of(limits)), cycle_time, layout)


@pytest.mark.parametrize(
    ("graph", "stations", "limits", "sentence"),
    [
        (network([4, 4]), 1, {}, None),
        (network([4, 4, 4]), 2, {}, "the work is 12 and 1 station holds 10"),
        (network([6, 1, 6, 5]), 3, {}, "these 3 tasks cannot share a stage (1, 3 and 4)"),
        (
            network([11, 12, 3]),
            4,
            {},
            "these 2 tasks cannot share a stage (1 and 2), and long tasks add 2 parallel stations",
        ),
        (network([4] * 5), 3, {}, "a stage holds at most 2 of these 5 tasks (1, 2, 3, 4 and 5)"),
        (
            network([8, 8, 3, 3, 3, 3]),
            4,
            {},
            "even in any order, the tasks cannot be packed into 3 stations",
        ),
        (
            network([1, 1], apart={1: "dust", 2: "dust"}),
            2,
            {},
            "the 2 tasks of apart 'dust' cannot share a stage",
        ),
        (network([1, 1], fixed_stage={2: "3-4"}), 3, {}, "task 2 cannot stand before stage 3"),
        (
            network([1, 1, 1], strain={1: 6, 2: 5.5, 3: 5}),
            3,
            {"max_sum": {"strain": 8}},
            "strain adds up to 16.5 and 2 stages hold 16",
        ),
        (
            network([1, 1, 1], machine={1: "a", 2: "b", 3: "c"}),
            2,
            {"max_kinds": {"machine": 2}},
            "there are 3 kinds of machine and a stage may have 2",
        ),
    ],
)
def test_the_plainest_argument_that_is_enough(graph, stations, limits, sentence):
    assert why_no_fewer(problem_of(graph, 10, **limits), stations) == sentence


def test_times_carry_their_unit_and_thousands_marks():
    graph = network([170] * 7)
    graph.graph["unit"] = "s"
    problem = problem_of(graph, 180)
    assert why_no_fewer(problem, 7) == "the work is 1,190 s and 6 stations hold 1,080 s"
    assert why_no_shorter(problem, 7, 170) == (
        "at 169 s, the work is 1,190 s and 7 stations hold 1,183 s"
    )


@pytest.mark.parametrize(
    ("method", "source"), [("search", "search"), ("mip", "integer"), ("check", "certificate")]
)
def test_otherwise_the_source_is_named(method, source):
    problem = problem_of(chain(7, 4, 3, 6), 10)
    assert source in why_no_fewer(problem, 3, method)
    assert source in why_no_shorter(problem, 2, Fraction(11), method)


def test_no_argument_is_given_for_a_bound_that_is_false():
    rng, explained = random.Random(0), 0
    for case in range(300):
        graph = random_network(rng, rng.randint(1, 7), 12)
        graph.clear_edges()  # the arguments forget precedence, so this is where they are tight
        if case % 3 == 0:
            add_random_rules(rng, graph)
        if (optimum := brute_force.fewest_stations(graph, 12, "straight")) < math.inf:
            problem = problem_of(graph, 12, "straight")
            assert why_no_fewer(problem, optimum + 1, "nothing") is None
            explained += why_no_fewer(problem, optimum, "nothing") is not None
    assert explained > 150
