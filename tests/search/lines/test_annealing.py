"""The annealing keeps a line feasible, and finds lines that the beam does not."""

import math
import random
from functools import partial

import numpy as np
import pytest

from tests.support.brute_force import fewest_stations
from tests.support.effort import cases
from tests.support.networks import (
    LIMIT_KINDS,
    add_random_limits,
    add_random_rules,
    chain,
    hard_network,
    network,
    random_network,
)
from tests.support.runs import drawn_with_choice, problem_for, solved_problems, tasks_of
from ushape.basics.errors import InfeasibleError
from ushape.model.conflict import check_each_task_alone
from ushape.model.feasibility import violations
from ushape.model.limits import Limits
from ushape.model.network import Network
from ushape.model.problem import LAYOUTS, Problem
from ushape.search.bounds.pool import Pool
from ushape.search.bounds.windows import Windows
from ushape.search.lines.annealing import Annealing
from ushape.search.lines.improvement import Improvement
from ushape.search.lines.plans import stage_layers
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock
from ushape.search.objectives.stages import Resources, StageSearch

STEPS = 100_000


def annealing_of(problem, seed=0):
    tasks = Precedence(problem.network).tasks(problem)
    return Annealing(tasks, Windows(problem).arrays(), np.random.default_rng(seed), Clock())


def force(problem, plan, seed):
    return annealing_of(problem, seed).force(plan, len(plan) - 1, STEPS)


def recast(problem, plan, seed):
    weights = np.array(problem.rests) / problem.cycle_time
    return annealing_of(problem, seed).recast(plan, len(plan) - 1, STEPS, weights)


def search_of(problem):
    return StageSearch(problem, Resources(Precedence(problem.network), seed=0, memory=10**8))


def a_stage_each(problem):
    return [([task], []) for task in problem.network.order]


@pytest.mark.thorough
@pytest.mark.parametrize("shorten", [force, recast])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_it_reaches_the_optimum_of_a_small_network_and_never_less(layout, shorten):
    rng, reached = random.Random(0), 0
    for _ in range(cases(20, 60)):
        graph = random_network(rng, rng.randint(2, 8), 20)
        problem = Problem.of(Network.of(graph), 20, layout)
        plan = a_stage_each(problem)
        while shorter := shorten(problem, plan, rng.randrange(1000)):
            assert len(shorter) == len(plan) - 1
            assert not violations(problem, shorter)
            plan = shorter
        reached += len(plan) + problem.extra_stations == fewest_stations(graph, 20, layout)
    assert reached >= cases(19, 58)


@pytest.mark.thorough
@pytest.mark.parametrize("layout", LAYOUTS)
def test_gathering_closes_stages_under_any_limits(layout):
    rng, before, after = random.Random(1), 0, 0
    for _ in range(cases(40, 100)):
        graph = random_network(rng, rng.randint(5, 25), 20)
        limits = Limits.of(add_random_limits(rng, graph, 20))
        problem = Problem.of(Network.of(graph, limits), 20, layout)
        try:
            check_each_task_alone(problem)
        except InfeasibleError:
            continue
        if not violations(problem, plan := a_stage_each(problem)):
            gathered = annealing_of(problem).gather(plan, 1, STEPS)
            assert not violations(problem, gathered)
            before, after = before + len(plan), after + len(gathered)
    assert cases(80, 200) < after < 0.75 * before


@pytest.mark.thorough
@pytest.mark.parametrize("kind", LIMIT_KINDS)
def test_forcing_works_off_a_broken_limit_and_returns_only_balances(kind):
    rng, reached, count = random.Random(4), [], cases(12, 60)
    for problem, stages in solved_problems(rng, count, kinds=[kind], sizes=(5, 7)):
        plan = a_stage_each(problem)
        while shorter := force(problem, plan, rng.randrange(1000)):
            assert not violations(problem, shorter)
            plan = shorter
        reached.append(len(plan) == stages)
    assert np.mean(reached) > 0.8


@pytest.mark.thorough
@pytest.mark.parametrize("layout", LAYOUTS)
def test_gathering_keeps_the_rules(layout):
    rng, changed = random.Random(2), 0
    for _ in range(cases(80, 200)):
        graph = add_random_rules(rng, random_network(rng, rng.randint(6, 14), 20))
        problem = Problem.of(Network.of(graph), 20, layout)
        if not problem.network.rules.fixed_stage:
            (search := search_of(problem)).finish(Clock(), STEPS)
            if search.findings.plan:
                gathered = annealing_of(problem).gather(search.findings.plan, 0, STEPS)
                assert not violations(problem, gathered)
                changed += gathered != search.findings.plan
    assert changed >= cases(5, 15)


def test_gathering_keeps_the_caps_and_adds_no_layer():
    rng, wide = random.Random(3), 0
    for graph, cycle_time, layout, limits in drawn_with_choice(rng, 60, sizes=(6, 10)):
        problem = problem_for(graph, cycle_time, layout, **limits)
        if violations(problem, plan := a_stage_each(problem)):
            continue
        (search := search_of(problem)).finish(Clock(), 1)
        layers_of = partial(stage_layers, problem)
        given = tasks_of(problem), Windows(problem).arrays(), np.random.default_rng(0), Clock()
        annealing, plan = Annealing(*given, layers_of), search.findings.plan or plan
        gathered = annealing.gather(plan, 0, STEPS)
        assert not violations(problem, gathered)
        assert sum(layers_of(gathered)) <= sum(layers_of(plan))
        wide += gathered != plan and max(layers_of(gathered)) > 1
    assert wide > 5


def test_forcing_narrows_a_wide_stage():
    problem = problem_for(network([6, 6, 6, 3, 7], max_parallel={5: 1}), 10, max_parallel=3)
    given = tasks_of(problem), Windows(problem).arrays(), np.random.default_rng(0), Clock()
    annealing = Annealing(*given, partial(stage_layers, problem))
    plan = annealing.force([([0, 1, 2, 3], []), ([4], [])], 3, STEPS)
    assert sorted(sorted(front + back) for front, back in plan) == [[0, 1, 2], [3, 4]]


def test_a_fixed_stage_keeps_the_annealing_out():
    def is_due(graph):
        problem = Problem.of(Network.of(graph), 10)
        tasks = Precedence(problem.network).tasks(problem)
        return Improvement(problem, tasks, Windows(problem).arrays(), Pool(tasks).blurred).is_due(
            3, math.inf
        )

    assert is_due(chain(4, 9, 6))
    assert not is_due(chain(4, 9, 6, fixed_stage={2: 2}))


def test_forcing_fits_a_line_to_a_shorter_cycle_time_by_changing_legs():
    problem = Problem.of(Network.of(chain(4, 9, 6)), 10)
    plan = annealing_of(problem).force([([0], []), ([1, 2], [])], 2, STEPS)
    assert plan[0] == ([0], [2])


def test_the_search_is_the_better_for_it_and_stays_repeatable(monkeypatch):
    def plan():
        search = search_of(Problem.of(Network.of(hard_network()), 1000))
        search.finish(Clock(), 2_500_000)
        return search.findings.plan

    annealed = plan()
    assert plan() == annealed
    monkeypatch.setattr(Improvement, "is_due", lambda *_: False)
    assert len(annealed) < len(plan())
