import math
import random
import re
from collections import Counter
from fractions import Fraction
from itertools import combinations

import pytest

from tests.support import brute_force
from tests.support.effort import cases
from tests.support.networks import (
    add_random_choice,
    add_random_limits,
    add_random_machines,
    add_random_rules,
    chain,
    network,
    random_network,
)
from tests.support.runs import problem_for
from ushape.bounds.reasons import why_no_fewer, why_no_shorter
from ushape.model.rules import parse_labels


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
    assert why_no_fewer(problem_for(graph, 10, **limits), stations) == sentence


def test_times_carry_their_unit_and_thousands_marks():
    graph = network([170] * 7)
    graph.graph["unit"] = "s"
    problem = problem_for(graph, 180)
    assert why_no_fewer(problem, 7) == "the work is 1,190 s and 6 stations hold 1,080 s"
    assert why_no_shorter(problem, 7, 170) == (
        "at 169 s, the work is 1,190 s and 7 stations hold 1,183 s"
    )


@pytest.mark.parametrize(
    ("method", "source"), [("search", "search"), ("mip", "integer"), ("check", "certificate")]
)
def test_otherwise_the_source_is_named(method, source):
    problem = problem_for(chain(7, 4, 3, 6), 10)
    assert source in why_no_fewer(problem, 3, method)
    assert source in why_no_shorter(problem, 2, Fraction(11), method)


@pytest.mark.parametrize(
    ("graph", "stations", "cycle_time", "options", "sentence"),
    [
        (network([6, 6, 6]), 4, 5, {}, "at 4, the work is 18 and 4 stations hold 16"),
        (network([6, 6, 6]), 4, 6, {}, None),  # 3 stations would hold too little, but 4 were asked
        (
            network([9, 30], run={1: 55}, count={1: 2}),
            9, 32, {"machine_time": "run", "machines": "count"},
            "at 31, task 1 with its machine time takes 64 and 2 machines hold 62",
        ),
        (
            network([25], max_parallel={1: 2}), 9, 13, {},
            "at 12, task 1 has max_parallel 2: it takes 25 and 2 stations hold 24",
        ),
        (
            network([Fraction(3_000_001, 3000)]), 1, Fraction(3_000_001, 3000), {},
            "at 1,000, the work is 1,000.0003 and 1 station holds 1,000",
        ),
    ],
)  # fmt: skip
def test_why_the_cycle_time_is_no_shorter(graph, stations, cycle_time, options, sentence):
    problem = problem_for(graph, cycle_time, **options)
    assert why_no_shorter(problem, stations, cycle_time, "nothing") == sentence


def test_without_parallel_stations_the_longest_task_is_the_reason():
    assert why_no_shorter(problem_for(chain(4, 11), 11), 3, 11, parallel=False) == (
        "at 10, task 2 may have no parallel stations: it takes 11 and 1 station holds 10"
    )


def drawn(rng, cycle_time, most_tasks):
    """The arguments forget precedence, so they are tight where there is none."""
    graph = random_network(rng, rng.randint(1, most_tasks), cycle_time)
    graph.clear_edges()
    limits = add_random_limits(rng, graph, cycle_time) if rng.random() < 0.5 else {}
    if rng.random() < 0.3:
        add_random_rules(rng, graph)
    if rng.random() < 0.3:
        limits |= add_random_choice(rng, graph)
    if rng.random() < 0.2:
        limits |= add_random_machines(rng, graph, cycle_time)
    return graph, limits


def read(figure):
    return Fraction(figure.replace(",", ""))


def is_written(figure, value):
    """Whether a figure is the value, to its last digit."""
    places = len(figure.partition(".")[2])
    return read(figure) == value or (places > 1 and read(figure) == round(value, places))


def stages_argued(reason, model):
    """Recompute an argument about stages from the brute force's model. Return its kind too."""
    nodes = model.graph.nodes
    if found := re.fullmatch(r"(\w+) adds up to (\S+) and (\d+) stages? holds? (\S+)", reason):
        values = {task: nodes[task][found[1]] or 0 for task in nodes}
        most = min(most for column, most in model.sums if column == values)
        assert is_written(found[2], sum(values.values()))
        assert int(found[3]) * most <= read(found[4]) < read(found[2])
        return "sum", int(found[3]) + 1
    if found := re.fullmatch(r"there are (\d+) kinds of (\w+) and a stage may have (\d+)", reason):
        labels = {task: parse_labels(nodes[task][found[2]]) for task in nodes}
        assert (labels, int(found[3])) in model.kinds
        assert len({label for own in labels.values() for label in own}) == int(found[1])
        return "kinds", math.ceil(int(found[1]) / int(found[3]))
    if found := re.fullmatch(r"the (\d+) tasks of apart '(\w+)' cannot share a stage", reason):
        assert sum(found[2] in nodes[task].get("apart", ()) for task in nodes) == int(found[1])
        return "apart", int(found[1])
    if found := re.fullmatch(r"task (\d+) cannot stand before stage (\d+)", reason):
        assert min(model.stages[found[1]]) == int(found[2])
        return "fixed", int(found[2])
    if re.fullmatch(r"task \d+ needs a stage", reason):
        return "one", 1
    pattern = r"(?:a stage holds at most (\d+) of )?these (\d+) tasks.* \((.*)\)"
    most, count, names = re.fullmatch(pattern, reason).groups("1")
    tasks = re.findall(r"\d+", names)
    assert len(tasks) == int(count)
    crowds = map(frozenset, combinations(tasks, int(most) + 1))
    assert not any(model.holds(crowd, frozenset()) for crowd in crowds)
    return "rivals" if most == "1" else "crowd", math.ceil(int(count) / int(most))


@pytest.mark.thorough
def test_every_figure_in_a_reason_for_the_stations_can_be_recomputed():
    rng, seen = random.Random(0), Counter()
    for _ in range(cases(250, 3000)):
        graph, limits = drawn(rng, 12, 7)
        cycle_time = rng.choice([12, 12, Fraction(37, 3)])
        optimum = brute_force.fewest_stations(graph, cycle_time, "straight", **limits)
        if optimum == math.inf:
            continue
        problem = problem_for(graph, cycle_time, "straight", **limits)
        model = brute_force.Model(graph, cycle_time, "straight", **limits)
        assert why_no_fewer(problem, optimum + 1, "nothing") is None  # nothing false is argued
        reason = why_no_fewer(problem, optimum, "nothing") or ""
        if found := re.fullmatch(r"the work is (\S+) and (\d+) stations? holds? (\S+)", reason):
            assert int(found[2]) == optimum - 1
            assert is_written(found[1], sum(model.time.values()))
            assert is_written(found[3], (optimum - 1) * cycle_time)
            assert read(found[1]) > read(found[3])
            seen["work"] += 1
        elif found := re.match(r"even in any order.* into (\d+) station", reason):
            assert int(found[1]) == optimum - 1
        elif reason:
            argument, _, added = reason.partition(", and long tasks add ")
            extra = int(added.split()[0]) if added else 0
            kind, stages = stages_argued(argument, model)
            forced = sum(stations - 1 for stations in model.q.values())
            assert extra == forced or (extra < forced and model.choice > 1)
            assert stages + extra == optimum
            seen[kind] += 1
    assert seen.keys() >= {"work", "sum", "kinds", "apart", "fixed", "rivals"}


@pytest.mark.thorough
def test_every_figure_in_a_reason_for_the_cycle_time_can_be_recomputed():
    rng, seen = random.Random(1), set()
    for _ in range(cases(80, 1000)):
        graph, limits = drawn(rng, 4, 3)
        stations, parallel = rng.randint(1, 5), "max_parallel" in limits or rng.random() < 0.7
        best = brute_force.shortest_cycle_time(
            graph, stations, "straight", parallel=parallel, **limits
        )
        if best == math.inf:
            continue
        problem = problem_for(graph, best, "straight", **limits)
        step = problem.network.step
        assert step == Fraction(1, brute_force.grid_of(graph, **limits))
        assert why_no_shorter(problem, stations, best + step, "nothing", parallel) is None
        if not (reason := why_no_shorter(problem, stations, best, "nothing", parallel)):
            continue
        pattern = r"at (\S+), (?:task (\d+) )?(.*) (\S+) and (\d+) (station|machine)s? holds? (\S+)"
        at, task, what, needed, number, noun, held = re.fullmatch(pattern, reason).groups()
        times = brute_force.mean_times(graph, limits.get("models"))
        node = graph.nodes[task] if task else {}
        if not task:
            kind, time, count = "work", sum(times.values()), stations
        elif noun == "machine":
            kind, time, count = noun, times[task] + node["run"], node["count"] or 1
        else:
            margin = problem.network.limits.z * Fraction(node.get("sd") or 0)
            kind, time = "task", times[task] + margin
            count = node["max_parallel"] if "max_parallel" in what else 1
        assert best - step <= read(at) < best
        assert is_written(needed, time)
        assert int(number) == count
        assert count * read(at) == read(held) < read(needed)
        seen.add(kind)
    assert seen == {"work", "machine", "task"}
