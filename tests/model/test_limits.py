"""Stage limits as they are stated, and as the one check words them."""

import json
from dataclasses import fields
from fractions import Fraction

import pytest

import ushape
from tests.support.networks import chain, network
from tests.support.runs import problem_for
from ushape.model.feasibility import violations
from ushape.model.limits import LIMIT_BY_NAME, LimitOptions, Limits
from ushape.results.figures import Times
from ushape.results.usage import Gauge

TWO = {"A": 1, "B": 1}


def line():
    return chain(
        4,
        4,
        A={1: 7, 2: 1},
        B={1: 1, 2: 7},
        sd={1: 1, 2: "-"},
        kg={1: 3, 2: 2.5},
        tool={1: "saw", 2: "vice"},
    )


@pytest.mark.parametrize(("chance", "z"), [(0.5, 0), (0.9, 1282), (0.95, 1645), (0.99, 2327)])
def test_the_quantile_is_rounded_up(chance, z):
    assert Limits.of({"spread": "sd", "on_time": chance}).z == Fraction(z, 1000)


def test_each_limit_has_a_description_a_keyword_a_field_and_an_explanation():
    names = list(LIMIT_BY_NAME)
    assert names == list(LimitOptions.__annotations__) == [field.name for field in fields(Limits)]
    assert [name for name in names if name not in ushape.solve.__doc__] == []


def test_typed_limits_are_stored_exactly():
    typed = {"models": {"A": "1/3", "x=y": "2"}, "peak": "1,2", "spread": "7", "crossing": " "}
    limits = Limits.parse(typed | {"on_time": "95", "max_parallel": "2"})
    assert limits.stored() == {
        "models": {"A": "1/3", "x=y": 2},
        "peak": 1.2,
        "spread": "7",
        "on_time": 0.95,
        "max_parallel": 2,
    }
    assert Limits.parse(json.loads(json.dumps(limits.stored()))) == limits


@pytest.mark.parametrize("name", LIMIT_BY_NAME)
@pytest.mark.parametrize(
    "junk",
    [10**400, float("inf"), True, [1], {"A": None}, {"A": 10**400}],
    ids=lambda junk: type(junk).__name__,
)
def test_junk_in_a_stored_limit_is_refused(name, junk):
    with pytest.raises(ushape.InputError):
        Limits.parse({"models": TWO, "spread": "sd", "machine_time": "run", name: junk})


@pytest.mark.parametrize("chance", ["95%", "95", 95, 0.95, "19/20"])
def test_a_chance_is_written_as_any_share(chance):
    assert Limits.of({"spread": "sd", "on_time": chance}).on_time == Fraction(19, 20)


def test_a_time_is_the_exact_mean_and_a_blank_is_nothing():
    graph = network([None, None], A={1: 0.1, 2: "-"}, B={1: float("nan"), 2: 1}, unmade={1: 99})
    problem = problem_for(graph, 1, models={"A": 2, "B": 1, "unmade": 0}, peak=1)
    assert list(map(problem.network.time, (0, 1))) == [Fraction(1, 15), Fraction(1, 3)]
    assert not violations(problem, [([0], []), ([1], [])])


@pytest.mark.parametrize(
    ("limits", "words"),
    [
        ({"crossing": 2.5}, "overloaded by 0.5: its load is 8 and 2.5 of walking"),
        (
            {"models": TWO, "peak": 1.3},
            "peaks at 14 with A on the front and B on the back; peak 1.3 allows 13",
        ),
        (
            {"spread": "sd", "on_time": 0.99},
            "in 97.72% of cycles, and 99% is asked. It needs 10.327",
        ),
        ({"spread": "sd", "on_time": 0.977, "crossing": 0.0041}, "just lacks the margin"),
        ({"max_sum": {"kg": 5}}, "has kg 5.5; the limit is 5"),
        ({"max_kinds": {"tool": 1}}, r"has 2 kinds of tool \(saw and vice\); the limit is 1"),
    ],
)
def test_a_broken_limit_is_named_with_its_stage_and_numbers(limits, words):
    with pytest.raises(ushape.SolverError, match=f"stage 1 .*{words}"):
        ushape.Balance(problem_for(line(), 10, **limits), [([0], [1])])


@pytest.mark.parametrize(
    ("cycle_time", "words"),
    [(Fraction("3.333"), "3.33333 of 3.333"), (Fraction(10, 3), "3.33 of 3.33")],
)
def test_a_gauge_shows_a_broken_limit_as_broken(cycle_time, words):
    gauge = Gauge("cycle_time", "", Fraction(10, 3), cycle_time, "", counts_kinds=False)
    assert gauge.words(Times("", means=True)) == words


def test_two_tasks_that_are_long_by_their_margins_share_no_stage():
    problem = problem_for(network([5, 5], sd={1: 4, 2: 4}), 10, spread="sd", on_time=0.95)
    assert violations(problem, [([0, 1], [])]) == [
        "stage 1 has tasks 1 and 2, which each need parallel stations; it may have one such task"
    ]


@pytest.mark.parametrize(
    ("limits", "words"),
    [
        ({"models": {"A": 0, "B": 0}}, "demand for every model is 0"),
        ({"models": {"A": -1}}, "demand for 'A' is negative"),
        ({"models": ["A", "B"]}, "must map names of columns to numbers"),
        ({"models": {"Z": 1}}, "no task has 'Z'; they have 'time', 'A'"),
        ({"peak": 1.2}, "needs models"),
        ({"models": TWO, "peak": 0.9}, "peak must be 1 or more"),
        ({"on_time": 0.9}, "needs the standard deviations"),
        ({"spread": "sd", "on_time": 100}, "not 100%: the margin would be endless"),
        ({"spread": "sd", "on_time": 0.4}, "from 50% to below 100%, not 40%"),
        ({"spread": "tool"}, "'tool' of task 1 is 'saw', which is not a number"),
        ({"crossing": -1}, "crossing time is negative"),
        ({"max_kinds": {"tool": 1.5}}, "whole number"),
    ],
)
def test_bad_limits_are_refused_with_the_cause(limits, words):
    with pytest.raises(ushape.InputError, match=words):
        ushape.solve(line(), 10, **limits)


@pytest.mark.parametrize(
    ("limits", "words"),
    [
        ({"max_sum": {"kg": 2.9}}, "task 1 alone .* a limit of 3 on kg would admit it"),
        ({"models": TWO, "peak": 1.1}, "task 1 alone .* a peak of 1.167 would admit it"),
    ],
)
def test_a_task_that_fits_no_stage_is_named_with_the_value_that_admits_it(limits, words):
    with pytest.raises(ushape.InfeasibleError, match=words):
        ushape.solve(line(), 6, **limits)


def test_a_start_brings_its_limits_unless_others_are_given():
    start = ushape.solve(chain(4, 9, 6), 10, crossing=1)
    assert ushape.solve(chain(4, 9, 6), 10, start=start).stations == 3
    assert ushape.solve(chain(4, 9, 6), 10, start=start, crossing=0).stations == 2


def test_hup_takes_the_models_and_says_what_it_cannot_honour():
    assert ushape.hup(line(), 10, models={"A": 3, "B": 1}).balance.stages[0].load == 8
    with pytest.raises(ushape.InputError, match="cannot honour --max-sum"):
        ushape.hup(line(), 10, max_sum={"kg": 9})


@pytest.mark.parametrize(
    ("graph", "cycle_time", "limits"),
    [
        (network([2 * 10**18, 2 * 10**18 + 1]), 5, {}),
        (network([1]), 4 * 10**18 + 1, {}),
        (network([2 * 10**18, 1]), Fraction(7, 2), {}),
        (network([4 * 10**18]), 5, {"crossing": 1}),
        (network([1, 1], kg={1: 4 * 10**18, 2: 1}), 5, {"max_sum": {"kg": 1}}),
    ],
)
def test_sums_beyond_64_bits_are_refused(graph, cycle_time, limits):
    with pytest.raises(ushape.InputError, match="64-bit"):
        ushape.solve(graph, cycle_time, **limits)


def test_sums_just_within_64_bits_are_solved():
    graph = chain(7 * 10**17 + 1, 4 * 10**17, 3 * 10**17, 6 * 10**17, 2 * 10**18 - 1)
    result = ushape.solve(graph, 10**18, layout="straight")
    assert (result.stations, result.status) == (5, "optimal")
