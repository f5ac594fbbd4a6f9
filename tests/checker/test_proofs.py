"""The checker against brute force. The maker lists its states with the checker's own loads, so a
rule that is too strong shows as a certificate for a bound that is false."""

import math
import random

import pytest

from tests.support import brute_force
from tests.support.effort import cases
from tests.support.networks import (
    add_random_choice,
    add_random_limits,
    add_random_rules,
    chain,
    network,
    random_network,
)
from tests.support.runs import problem_for
from ushape.checker import certificate
from ushape.checker.certificate import Certificate, UncheckedError
from ushape.checker.proof import CertificateError, Proof, State
from ushape.checker.weights import heaviest_layer
from ushape.model.closure import members
from ushape.search.certificates.certify import Prover
from ushape.search.certificates.states import Budget, exhaust
from ushape.search.certificates.weigher import Weigher
from ushape.search.machinery.clock import Clock


def stored_for(problem, stations):
    prover = Prover(math.inf)
    prover.prove(problem, stations)
    return Certificate(prover.proofs).stored(problem.network)


@pytest.mark.thorough
@pytest.mark.parametrize("choice", [False, True], ids=["by the paper", "by choice"])
@pytest.mark.parametrize("kind", ["plain", "rules", "limits", "both"])
def test_the_optimum_can_be_proved_and_nothing_above_it(kind, choice):
    rng, by_states = random.Random(kind), 0
    for _ in range(cases(50, 400)):
        graph = random_network(rng, rng.randint(2, 8 if kind == "plain" else 6), 20)
        layout = rng.choice(["u", "straight"])
        limits = add_random_limits(rng, graph, 20) if kind in ("limits", "both") else {}
        if kind in ("rules", "both"):
            add_random_rules(rng, graph)
        limits |= add_random_choice(rng, graph) if choice else {}
        if (optimum := brute_force.fewest_stations(graph, 20, layout, **limits)) < math.inf:
            problem = problem_for(graph, 20, layout, **limits)
            stored = stored_for(problem, optimum + 1)
            assert Certificate.read(stored, problem.network).stations(problem) == optimum
            by_states += any(proof["states"] for proof in stored["proofs"])
    assert by_states >= cases(1, 5)


@pytest.mark.thorough
def test_no_skeleton_proves_more_than_the_optimum():
    rng, by_states = random.Random(0), 0
    for case in range(cases(70, 1500)):
        graph, layout = random_network(rng, rng.randint(4, 7), 20), rng.choice(["u", "straight"])
        limits = add_random_limits(rng, graph, 20) if case % 4 == 0 else {}
        limits |= add_random_choice(rng, graph) if case % 3 == 0 else {}
        if (optimum := brute_force.fewest_stations(graph, 20, layout, **limits)) == math.inf:
            continue
        problem = problem_for(graph, 20, layout, **limits)
        skeleton = sum(1 << task for task in rng.sample(range(len(graph)), len(graph) - 1))
        assert not by_skeleton(problem, optimum + 1, skeleton)
        if found := by_skeleton(problem, optimum, skeleton):
            stored = Certificate({20: found.proof}).stored(problem.network)
            assert Certificate.read(stored, problem.network).stations(problem) == optimum
            by_states += bool(found.proof.states)
    assert by_states


def by_skeleton(problem, stations, skeleton):
    wanted, clock = Proof(stations, skeleton=skeleton), Clock()
    return exhaust(problem, wanted, Weigher(problem, clock), Budget(clock))


def test_a_skeleton_keeps_the_order_through_the_tasks_that_it_leaves_out():
    problem = problem_for(chain(7, 0, 4, 0, 3, 0, 6), 10)
    assert by_skeleton(problem, 3, 0b1010101)
    assert not by_skeleton(problem_for(chain(5, 0, 5, 0, 5, 0, 5), 10, "straight"), 3, 0b1010101)


def test_a_skeleton_cannot_count_on_the_limits():
    """Task 1 fits beside task 2, and nowhere without it."""
    graph = network([0, 0], a={1: 16, 2: 11}, b={1: 0, 2: 11})
    problem = problem_for(graph, 10, models={"a": 1, "b": 1}, peak=1.4)
    with pytest.raises(CertificateError, match="some of the tasks"):
        Certificate({10: Proof(9, [], [State(1)], relaxed=False, skeleton=1)}).stations(problem)


def test_a_state_names_its_stage_where_that_is_not_its_layer():
    """Tasks 1 and 2 can share two stations. But then task 4 is too early for stage 4."""
    graph = chain(6, 9, 6, 9, fixed_stage={4: 4}, together={1: "a", 2: "a"})
    problem = problem_for(graph, 10, "straight", max_parallel=2)
    stored = stored_for(problem, 6)
    assert "c:1" in stored["proofs"][0]["states"][2]
    assert Certificate.read(stored, problem.network).stations(problem) == 5


def test_a_proof_by_the_papers_rule_fails_with_stations_by_choice():
    graph = network([6, 6, 6])
    stored, problem = stored_for(problem_for(graph, 10), 3), problem_for(graph, 10, max_parallel=2)
    with pytest.raises(CertificateError, match="a stage can hold"):
        Certificate.read(stored, problem.network).stations(problem)


@pytest.mark.parametrize("choice", [1, 2])
def test_under_a_peak_a_free_task_is_tried_on_both_legs(choice):
    graph = network([5, 5], a={1: 9, 2: 1}, b={1: 1, 2: 9}, fixed_side={1: "back"})
    problem = problem_for(graph, 10, models={"a": 1, "b": 1}, peak=1, max_parallel=choice)
    assert Certificate.read(stored_for(problem, 2), problem.network).stations(problem) == 1


@pytest.mark.parametrize("choice", [1, 2, 3, 100])
def test_the_heaviest_layer_is_exact_and_never_too_light_on_a_coarse_grid(choice):
    rng = random.Random(0)
    for cycle_time in [12] * 60 + [10**12 + 1] * 10:
        problem = problem_for(random_network(rng, 7, cycle_time), cycle_time, max_parallel=choice)
        weights, heaviest = [rng.randint(0, 9) for _ in range(7)], 0
        for tasks in (list(members(stage)) for stage in range(1, 2**7)):
            stations = -(-sum(problem.times[task] for task in tasks) // cycle_time) or 1
            if stations <= max(choice, problem.stations_for(tasks)):
                layers = stations - sum(problem.full_stations[task] for task in tasks)
                heaviest = max(heaviest, -(-sum(weights[task] for task in tasks) // layers))
        found = heaviest_layer(problem, weights)
        assert found == heaviest if cycle_time == 12 and choice < 100 else found >= heaviest


def test_a_full_stage_is_not_lost_to_the_coarse_grid():
    problem = problem_for(network([10**12 - 1, 10**12 - 2, 3]), 2 * 10**12)
    assert heaviest_layer(problem, [1, 1, 1]) == 3


def test_a_state_does_not_rule_itself_out_at_an_earlier_stage():
    problem = problem_for(chain(4, 9, 6), 10)
    with pytest.raises(CertificateError, match="nothing in it rules out 2 stations"):
        Certificate({10: Proof(3, [], [State(0b111, 1, 1)])}).stations(problem)


def test_the_rows_may_change_their_order():
    graph = chain(7, 4, 3, 6, 1, 9)
    stored = stored_for(problem_for(graph, 10, "straight"), 4)
    shuffled = type(graph)()
    shuffled.add_nodes_from((task, graph.nodes[task]) for task in "351624")
    shuffled.add_edges_from(graph.edges)
    problem = problem_for(shuffled, 10, "straight")
    assert stored["proofs"][0]["states"]
    assert Certificate.read(stored, problem.network).stations(problem) == 4


def test_checking_ends_after_a_stated_amount_of_work(monkeypatch):
    problem = problem_for(chain(7, 4, 3, 6), 10)
    stored = stored_for(problem, 3)
    monkeypatch.setattr(certificate, "MAX_STEPS", 1)
    with pytest.raises(UncheckedError, match="steps"):
        Certificate.read(stored, problem.network).stations(problem)


@pytest.mark.parametrize(
    ("key", "times", "words"), [("states", 2_000_000, "characters"), ("weightings", 200, "200")]
)
def test_a_certificate_beyond_the_stated_size_is_not_checked(key, times, words):
    problem = problem_for(chain(7, 4, 3, 6), 10)
    stored = stored_for(problem, 3)
    stored["proofs"][0][key] = stored["proofs"][0][key][:1] * (2 * times + 1)
    with pytest.raises(UncheckedError, match=words):
        Certificate.read(stored, problem.network)


@pytest.mark.parametrize("junk", [None, True, -1, 1.5, "x", "1/0", [], [[]], {}, 10**30, [-1] * 4])
def test_junk_in_any_place_is_refused_or_harmless(junk):
    problem = problem_for(chain(7, 4, 3, 6), 10)
    stored = stored_for(problem, 3)
    proof = stored["proofs"][0]
    weighting = proof["weightings"][0]
    for part in (stored, proof, proof["states"], weighting, weighting["weights"]):
        for key in list(part) if isinstance(part, dict) else range(len(part)):
            kept, part[key] = part[key], junk
            try:
                assert Certificate.read(stored, problem.network).stations(problem) <= 3
            except CertificateError as error:
                assert len(str(error)) < 120
            part[key] = kept
