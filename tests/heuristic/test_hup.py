import math
import random

import networkx as nx
import pytest

import ushape
from benchmarks import data
from tests.support.effort import cases
from tests.support.networks import chain, needs_data, network, random_network

RULES = ("pw", "nf", "nif", "we")


def by_the_letter(graph, cycle_time, rule, layout):
    """HUP with every score worked out afresh at every step."""
    time, left, stages = dict(graph.nodes(data="time")), list(graph), []

    def in_front(task):
        return not set(graph.pred[task]) & set(left)

    def priority(task):
        view = graph if in_front(task) else graph.reverse(copy=False)
        after, next_ = nx.descendants(view, task) & set(left), set(view[task]) & set(left)
        weight = time[task] + sum(map(time.get, after))
        return {"pw": weight, "nf": len(after), "nif": len(next_), "we": time[task]}[rule], time[
            task
        ]

    def fits(task, tasks):
        times = [time[other] for other in (task, *tasks)]
        return sum(times) <= max(1, math.ceil(max(times) / cycle_time)) * cycle_time

    while left:
        front, back = set(), set()
        while free := [
            task
            for task in left
            if (in_front(task) or (layout == "u" and not set(graph[task]) & set(left)))
            and fits(task, front | back)
        ]:
            task = max(free, key=priority)
            (front if in_front(task) else back).add(task)
            left.remove(task)
        stages.append((front, back))
    return stages


@pytest.mark.parametrize("layout", ["u", "straight"])
@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("shelf", [3, 400])
def test_it_equals_a_plain_reading_of_the_paper(rule, layout, shelf, monkeypatch):
    monkeypatch.setattr("ushape.heuristic.steps._SHELF", shelf)
    rng = random.Random(0)
    for _ in range(60):
        graph = random_network(rng, rng.randint(1, 20), 20)
        stages = ushape.hup(graph, 20, rule, layout).balance.stages
        assert [(set(s.front), set(s.back)) for s in stages] == by_the_letter(
            graph, 20, rule, layout
        )


def test_best_of_four_is_the_first_rule_with_the_fewest_stations():
    rng, winners = random.Random(1), set()
    for _ in range(200):
        graph = random_network(rng, 16, 20)
        first = min((ushape.hup(graph, 20, rule) for rule in RULES), key=lambda r: r.stations)
        best = ushape.hup(graph, 20)
        assert (best.rule, best.balance) == (first.rule, first.balance)
        winners.add(best.rule)
    assert len(winners) > 2


@needs_data
@pytest.mark.thorough
def test_it_equals_the_reference_columns():
    for case in (data.classic() + data.parallel_sample())[:: cases(7, 1)]:
        for rule in RULES:
            assert ushape.hup(case.network, case.cycle_time, rule).stations == case.reference[rule]


def test_it_refuses_shop_floor_rules_and_names_the_search():
    with pytest.raises(ushape.InputError, match=r"cannot honour.*ushape solve"):
        ushape.hup(chain(1, 1, fixed_side={1: "front"}), 5)


@pytest.mark.parametrize("options", [{"rule": "best"}, {"layout": "round"}])
def test_unknown_options_are_refused(options):
    with pytest.raises(ushape.InputError):
        ushape.hup(network([1]), 5, **options)
