"""Proof runs go to the end from which they get further, and more steps to those that advance."""

from ushape.search.objectives.turns import Turns

STEPS = 1_000_000


def next_proof_run(turns):
    while not (turn := turns.take(rules_unmet=False)).proof_steps:
        pass
    return turn


def steps_after(*depths, given=STEPS):
    turns = Turns(10, reversible=False)
    turns.count(STEPS, rules_unmet=False)
    for depth in depths:
        turns.gave_up(False, given, depth)
    return next_proof_run(turns).proof_steps


def test_the_ends_take_turns_until_one_gets_deeper():
    turns = Turns(10, reversible=True)
    assert [next_proof_run(turns).backward for _ in range(2)] == [True, False]
    turns.gave_up(True, STEPS, depth=3)
    assert all(next_proof_run(turns).backward for _ in range(2))
    turns.gave_up(False, STEPS, depth=4)
    assert not any(next_proof_run(turns).backward for _ in range(2))


def test_steps_follow_the_progress_and_never_cease():
    assert 0 < steps_after(0, 0) < steps_after(5, 5) < steps_after(5, 9)
    assert steps_after(5, 5) == steps_after()


def test_a_small_run_does_not_count_against_its_end():
    assert steps_after(0, given=1_000) == steps_after()


def test_a_proof_run_out_of_turn_delays_no_other():
    turns = Turns(10, reversible=False)
    turns.prove_again()
    taken = [turns.take(rules_unmet=False) for _ in range(3)]
    assert [bool(turn.proof_steps) for turn in taken] == [True, False, True]
