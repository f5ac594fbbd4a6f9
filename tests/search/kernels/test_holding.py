"""The kernels' answer to what a stage may hold is the model's."""

import random
from collections import Counter
from fractions import Fraction

import ushape
from tests.support.networks import network
from tests.support.runs import stages_within_limits, tasks_of
from ushape.model.holding import Holding
from ushape.search.kernels.problem.holding import POSSIBLE, SURE, within_limits
from ushape.search.machinery.limit_arrays import stage_sums


def test_a_stage_is_sure_only_if_it_fits_and_possible_exactly_then():
    rng, seen = random.Random(0), Counter()
    for problem, _ in stages_within_limits(rng, 200):
        limits = tasks_of(problem).limits
        for _ in range(10 * limits.active):
            tasks, cut = rng.sample(range(6), rng.randint(1, 4)), rng.randint(0, 4)
            legs = tasks[:cut], tasks[cut:]
            if (holding := Holding.of(problem, *legs)).long_tasks < 2:
                sums = stage_sums(limits, [legs], [0])[0]
                assert within_limits(limits, sums, SURE) <= holding.fits
                assert within_limits(limits, sums, POSSIBLE) == holding.fits
                seen[holding.fits] += 1
    assert min(seen[True], seen[False]) > 200


def test_a_margin_too_close_for_floats_gives_no_false_answer():
    """At z = 1 the two tasks need 13 and a part in 10^21, so 13 is not enough."""
    graph = network([4, 4], sd={1: 3, 2: 4 + Fraction(1, 10**20)})
    result = ushape.solve(graph, 13, 0.1, spread="sd", on_time=0.8413)
    assert (result.stations, result.lower_bound) in [(2, 1), (2, 2)]


def test_deviations_with_many_digits_are_no_obstacle():
    graph = network([40.5, 30.25, 20, 50], sd={task: (task / 3) ** 0.5 for task in (1, 2, 3, 4)})
    cycle_times = Fraction(28800, 397), Fraction(28800, 399)  # the best pair needs 72.52
    results = [ushape.solve(graph, at, spread="sd", on_time=0.95) for at in cycle_times]
    assert [(result.stations, result.lower_bound) for result in results] == [(2, 2), (3, 3)]
