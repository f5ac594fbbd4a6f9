"""Proof runs go to the end from which they get further, and more steps to those that advance."""

from ushape.search.bounds.proofs import Proofs

STEPS = 1_000_000


def test_the_ends_take_turns_until_one_gets_deeper():
    proofs = Proofs()
    assert [proofs.better_end(if_equal) for if_equal in (False, True)] == [False, True]
    proofs.record(True, STEPS, depth=3)
    assert proofs.better_end(if_equal=False)
    proofs.record(False, STEPS, depth=4)
    assert not proofs.better_end(if_equal=True)


def test_steps_follow_the_progress_and_never_cease():
    def steps_after(*depths):
        proofs = Proofs()
        for depth in depths:
            proofs.record(False, STEPS, depth)
        return proofs.steps(False, STEPS)

    assert 0 < steps_after(0, 0) < steps_after(5, 5) < steps_after(5, 9)
    assert steps_after(5, 5) == steps_after()


def test_a_small_run_does_not_count_against_its_end():
    proofs = Proofs()
    proofs.record(False, 1_000, depth=0)
    assert proofs.steps(False, STEPS) == proofs.steps(True, STEPS)
