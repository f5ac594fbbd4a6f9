"""What a result prints can be typed back, and the figures of its reason can be worked out."""

import random
import re
from fractions import Fraction
from functools import cache

import pytest

import ushape
from tests.support.effort import cases
from tests.support.networks import add_random_limits, chain, network, random_network
from ushape.basics.numbers import parse, show_apart
from ushape.model.balance import plan_of, problem_of
from ushape.model.problem import Problem
from ushape.results.figures import show_cycle_time
from ushape.results.result import summary

QUICK = {"threads": 1, "level": False, "time_limit": 2}
FIGURE = r"([\d,]+(?:\.\d+)?(?:/\d+)?)"


def solved(seed):
    """A small problem with awkward cycle times, its options, and its result or None."""
    rng = random.Random(seed)
    graph = random_network(rng, rng.randint(2, 6), 12)
    options = add_random_limits(rng, graph, 12) if rng.random() < 0.7 else {}
    options["layout"] = rng.choice(["u", "straight"])
    if rng.random() < 0.3:
        options["max_parallel"] = rng.randint(2, 3)
    if rng.random() < 0.5:
        asked = {"stations": rng.randint(1, 6)}
    else:  # on a whole number of thirds or sevenths, or a hair beside it
        hair = Fraction(rng.choice([0, 0, 1, -1]), 3 * 10 ** rng.randint(4, 9))
        asked = {"cycle_time": Fraction(rng.randint(40, 60), rng.choice([3, 4, 7])) + hair}
    try:
        return graph, options, ushape.solve(graph, **asked, **options, **QUICK)
    except ushape.InfeasibleError:
        return graph, options, None


@cache
def results(count):
    return [case for case in map(solved, range(count)) if case[-1]]


@pytest.mark.thorough
def test_every_printed_cycle_time_works_when_typed_back():
    rounded = 0
    for graph, options, result in results(cases(150, 2000)):
        pairs = dict(summary(result))
        in_repr = re.search(f"cycle time {FIGURE},", repr(result))[1]
        for printed in {pairs["Cycle time"], pairs.get("Cycle time bound", in_repr), in_repr}:
            typed = parse(printed)
            rounded += typed != result.cycle_time
            was = problem_of(result.balance)
            kept = ushape.Balance(
                Problem.of(was.network, typed, was.layout), plan_of(result.balance)
            )
            assert kept.stations == result.stations
            if result.objective == "stations" and not options.keys() & {
                "peak",
                "on_time",
                "crossing",
            }:
                assert ushape.solve(graph, typed, **options, **QUICK).stations == kept.stations
    assert rounded > 10


@pytest.mark.thorough
def test_the_figures_of_a_reason_can_be_worked_out():
    def figures(pattern, reason):
        found = re.search(pattern.replace("#", FIGURE), reason)
        return found and [parse(figure.replace(",", "")) for figure in found.groups()]

    def is_about(printed, number):
        return abs(printed - number) <= number / 10**5

    seen = set()
    for graph, options, result in results(cases(150, 2000)):
        reason, stages = result.reason or "", result.balance.stages
        stations, cycle_time = result.stations - 1, result.cycle_time
        if result.objective == "cycle_time":
            stations, cycle_time = result.stations_asked, result.cycle_time - result.step
        if found := figures("^at #,", reason):
            seen.add("step")
            assert is_about(found[0], cycle_time)
            assert found[0] < parse(dict(summary(result))["Cycle time"])
        if found := figures("the work is # and # stations? holds? #", reason):
            seen.add("work")
            work, count, room = found
            assert is_about(work, sum(stage.load for stage in stages))
            assert (count, is_about(room, stations * cycle_time), work > room) == (
                stations,
                True,
                True,
            )
        if found := figures("adds up to # and # stages? holds? #", reason):
            seen.add("sum")
            total, count, room = found
            column = re.search(r"(\w+) adds up", reason)[1]
            assert total == sum(value or 0 for _, value in graph.nodes(data=column))
            assert total > room == count * options["max_sum"][column]
        if found := figures("these # tasks cannot share a stage", reason):
            seen.add("rivals")
            extra = figures("long tasks add # parallel", reason) or [0]
            assert found[0] + extra[0] > stations
    assert seen >= {"step", "work", "rivals"}


@pytest.mark.parametrize(
    ("times", "cycle_time", "printed"),
    [
        ([5], Fraction(43, 3), "14.3334"),
        ([5], Fraction(33, 4), "8.25"),
        ([15], 15 - Fraction(1, 300_000), "14.999997"),  # at 15, the task is long no more
        ([15], 15 - Fraction(1, 3 * 10**12), "44999999999999/3000000000000"),
    ],
)
def test_a_cycle_time_is_rounded_up_as_far_as_that_changes_nothing(times, cycle_time, printed):
    assert show_cycle_time(problem_of(ushape.hup(chain(*times), cycle_time).balance)) == printed


def test_figures_that_are_compared_keep_their_order():
    rng = random.Random(0)
    for _ in range(300):
        low = Fraction(rng.randint(1, 10**4), rng.choice([1, 3, 7, 10**5]))
        high = low + Fraction(1, rng.choice([1, 3]) * 10 ** rng.randint(0, 12))
        first, second = map(parse, show_apart(low, high))
        assert first < second


def test_the_claim_is_about_what_was_asked():
    result = ushape.solve(network([6, 6, 6]), stations=4, parallel=False)
    document = result.to_dict()
    assert [document[key] for key in ("stations_asked", "step", "parallel")] == [4, 1, False]
    assert "3 stations hold" not in document["reason"]
    assert dict(summary(result))["Objective"] == (
        "the shortest cycle time for at most 4 stations, in steps of 1, with no parallel stations"
    )


def test_the_step_has_the_decimals_of_the_models():
    graph = network([1, 1], A={1: 1.1, 2: 1.1}, B={1: 0.9, 2: 0.9})
    result = ushape.solve(graph, stations=1, models={"A": 1, "B": 1}, peak=1)
    assert (result.cycle_time, result.to_dict()["step"]) == (Fraction("2.2"), 0.1)
