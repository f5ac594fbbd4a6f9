import math
import random
from fractions import Fraction

import networkx as nx
import pytest

import ushape
from tests.support.networks import chain, network, random_network
from ushape.model.balance import Balance
from ushape.model.closure import Scale, essential, members
from ushape.model.feasibility import violations
from ushape.model.network import Network
from ushape.model.problem import Problem


def problem(graph, cycle_time=10, layout="u"):
    return Problem.of(Network.of(graph), cycle_time, layout)


def test_the_sweep_equals_networkx():
    rng = random.Random(0)
    for _ in range(40):
        graph = random_network(rng, rng.randint(1, 80), 10)
        tasks, reduced = Network.of(graph), nx.transitive_reduction(graph)
        successors = essential(tasks.successors, tasks.descendants)
        for task, name in enumerate(tasks.ids):
            assert {tasks.ids[t] for t in members(tasks.ancestors[task])} == nx.ancestors(
                graph, name
            )
            assert {tasks.ids[t] for t in members(tasks.descendants[task])} == nx.descendants(
                graph, name
            )
            assert {tasks.ids[t] for t in successors[task]} == set(reduced[name])


def test_a_scale_sums_small_and_large_sets():
    rng = random.Random(1)
    values = [rng.randrange(10**12) for _ in range(100)]
    for size in (0, 1, 10, 11, 100):
        chosen = rng.sample(range(100), size)
        assert Scale(values).total(sum(1 << t for t in chosen)) == sum(values[t] for t in chosen)


@pytest.mark.parametrize(
    ("given", "plan", "words"),
    [
        (problem(chain(1, 1)), [([0], [])], "task 2 is in no stage"),
        (problem(chain(1)), [([0], [0])], "more than once: stage 1, front and stage 1, back"),
        (problem(network([6, 6])), [([0], [1])], "stage 1 is overloaded by 2"),
        (
            problem(network([11, 11])),
            [([0, 1], [])],
            "overloaded by 2: its load is 22, with 2 stations",
        ),
        (
            problem(chain(1, 1)),
            [([1], []), ([0], [])],
            "task 1 (stage 2, front) must come before task 2",
        ),
        (
            problem(chain(1, 1)),
            [([], [0]), ([], [1])],
            "task 1 (stage 1, back) must come before task 2",
        ),
        (problem(chain(1, 1)), [([1], [0])], "must come before"),
        (problem(chain(1), layout="straight"), [([], [0])], "a straight line has no back"),
        (
            problem(chain(1, 1, together={1: "a", 2: "a"})),
            [([0], []), ([1], [])],
            "are in stages 1 and 2",
        ),
        (problem(chain(1, 1, apart={1: "a;b", 2: "b"})), [([0], [1])], "stage 1 has tasks 1 and 2"),
        (problem(chain(1, fixed_stage={1: "2-3;5"})), [([0], [])], "must be in stage 2-3 or 5"),
        (problem(chain(1, fixed_side={1: "back"})), [([0], [])], "but is on the front"),
    ],
)
def test_each_violation_is_named_and_keeps_a_balance_from_being_made(given, plan, words):
    [found] = violations(given, plan)
    assert words in found
    with pytest.raises(ushape.SolverError):
        Balance(given, plan)


@pytest.mark.parametrize("claim", [1, 3])
def test_a_station_count_is_an_equality(claim):
    assert violations(problem(chain(11)), [([0], [])], [2]) == []
    assert "gives it 2" in violations(problem(chain(11)), [([0], [])], [claim])[0]


def test_metrics_count_each_parallel_station_and_an_empty_stage():
    balance = Balance(problem(network([16, 5])), [([0], []), ([], []), ([], [1])])
    assert (balance.stations, balance.idle, balance.highest_load) == (4, 19, 8)
    assert balance.efficiency == 21 / 40
    assert balance.smoothness == math.sqrt(8**2 + 3**2)


def test_a_leg_is_in_the_order_the_product_meets_it():
    [stage] = Balance(problem(network([1, 1, 1], [(3, 2), (2, 1)])), [([], [0, 1, 2])]).stages
    assert stage.back == ("3", "2", "1")


def test_a_bound_above_the_balance_is_a_fault():
    balance = ushape.hup(chain(1), 1).balance
    with pytest.raises(ushape.SolverError):
        ushape.Result(balance=balance, lower_bound=2, method="hup", runtime=0)


def test_a_cycle_time_that_no_float_holds_is_stored_exactly():
    assert ushape.hup(chain(1), Fraction(10, 3)).to_dict()["cycle_time_exact"] == "10/3"


def test_a_result_shows_itself_with_text_as_text():
    graph = nx.relabel_nodes(chain(4, 11, description={1: "[/bold]\x1b[2J"}), {"2": "<b>$x$"})
    result = ushape.hup(graph, 10)
    assert "1  [/bold]\\x1b[2J (4)" in str(result)
    assert "Efficiency   75.0%" in str(result)
    assert "&lt;b&gt;<span>$</span>x" in result._repr_html_()
