import math
import time
from dataclasses import replace

import ushape
from tests.support.networks import chain, hard_network, network
from ushape.checker.certificate import Certificate
from ushape.model.balance import problem_of
from ushape.search.certificates import states
from ushape.search.certificates.certify import certified


def proved(result):
    problem = problem_of(result.balance)
    return Certificate.read(result.certificate, problem.network).stations(problem)


def test_the_total_time_needs_no_proof():
    result = certified(ushape.solve(chain(4, 9, 6), 10), math.inf)
    assert (result.certificate["proofs"], proved(result)) == ([], 2)


def test_where_a_weighting_is_enough_no_states_are_stored():
    result = certified(ushape.solve(network([8, 8, 3, 3, 3, 3]), 10), math.inf)
    [proof] = result.certificate["proofs"]
    assert (len(proof["weightings"]), proof["states"], proved(result)) == (1, [], 4)


def test_states_that_pass_the_size_or_the_time_are_left_out(monkeypatch):
    result = ushape.solve(chain(7, 4, 3, 6), 10)
    assert proved(certified(result, math.inf)) == 3
    assert proved(certified(result, time.perf_counter())) == 2
    monkeypatch.setattr(states, "MAX_CHARACTERS", 1)
    assert proved(certified(result, math.inf)) == 2


def test_where_small_tasks_make_too_many_loads_a_skeleton_is_stored():
    graph = network([680, 400, 300, 600] + [1] * 20, [(1, 2), (2, 3), (3, 4)])
    result = certified(replace(ushape.hup(graph, 1000), lower_bound=3), math.inf)
    [proof] = result.certificate["proofs"]
    assert (result.certificate["format"], proved(result)) == (2, 3)
    assert int(proof["skeleton"], 16).bit_count() < 12


def test_ctrl_c_keeps_the_result(monkeypatch):
    def interrupt(_budget):
        raise KeyboardInterrupt

    result = ushape.solve(chain(7, 4, 3, 6), 10)
    monkeypatch.setattr(states.Budget, "step", interrupt)
    after = certified(result, math.inf)
    assert (after.balance, after.interrupted, proved(after)) == (result.balance, True, 2)


def test_a_bound_that_is_not_met_is_certified_too():
    result = certified(ushape.hup(hard_network(), 1000), math.inf)
    assert result.stations > proved(result) == result.lower_bound
