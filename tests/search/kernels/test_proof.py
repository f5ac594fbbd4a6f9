"""A run that drops anything is no proof. Each way of dropping is forced where a line exists."""

import random
from functools import cache
from itertools import combinations

import pytest

from tests.support.networks import network
from tests.support.runs import LAYOUTS, problem_for, run
from ushape.search.kernels.beam.proof import EXHAUSTED
from ushape.search.lines import beam


@cache
def tight_problems():
    """Nine tasks that fill three stages to the brim, in one way at least."""
    rng, problems = random.Random(6), []
    for _ in range(300):
        cuts = [sorted(rng.sample(range(1, 20), 2)) for _ in range(3)]
        times = [time for a, b in cuts for time in (a, b - a, 20 - b)]
        arcs = [arc for arc in combinations(range(1, 10), 2) if rng.random() < 0.1]
        problems.append(problem_for(network(times, arcs), 20, rng.choice(LAYOUTS)))
    return problems


def assert_some_runs_fail_and_none_is_a_proof(**options):
    endings = [run(problem, 3, **options).ending for problem in tight_problems()]
    assert EXHAUSTED not in endings
    assert min(endings) < 0


@pytest.mark.parametrize("steps", [1, 5, 30])
def test_out_of_steps(steps):
    assert_some_runs_fail_and_none_is_a_proof(steps=steps)


@pytest.mark.parametrize("steps", [10**9, 0], ids=["proof run", "beam run"])
def test_a_full_layer(steps):
    assert_some_runs_fail_and_none_is_a_proof(width=1, steps=steps)


@pytest.mark.parametrize("steps", [10**9, 0], ids=["proof run", "beam run"])
def test_states_with_one_hash(steps):
    assert_some_runs_fail_and_none_is_a_proof(keys=[0] * 9, steps=steps)


@pytest.mark.parametrize("steps", [10**9, 0], ids=["proof run", "beam run"])
@pytest.mark.parametrize("places", [2, 4])
def test_a_full_list_of_candidates(places, steps, monkeypatch):
    monkeypatch.setattr(beam, "_list_places", lambda count, width: places)
    assert_some_runs_fail_and_none_is_a_proof(steps=steps)
