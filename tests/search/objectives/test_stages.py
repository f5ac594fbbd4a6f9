import random

from tests.support.runs import solved_problems
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock
from ushape.search.objectives.stages import Resources, StageSearch


def test_little_memory_costs_only_the_proof():
    """With room for one state a layer, some proofs are lost; no line is, and no bound is false."""
    unproved = 0
    for problem, stages in solved_problems(random.Random(7), 60, sizes=(8, 8)):
        precedence = Precedence(problem.network)
        scarce, ample = (
            StageSearch(problem, Resources(precedence, 0, size)) for size in (0, 10**7)
        )
        scarce.finish(Clock(), 60_000)
        ample.finish(Clock())
        assert scarce.least <= ample.least == stages == len(ample.plan) <= len(scarce.plan)
        unproved += len(scarce.plan) == stages > scarce.least
    assert unproved
