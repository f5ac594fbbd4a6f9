import random

from tests.support.networks import random_network
from tests.support.runs import LAYOUTS, problem_for
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock
from ushape.search.objectives.stages import Resources, StageSearch


def test_little_memory_costs_only_the_proof():
    """With room for one state a layer, proofs are lost; but no line is, and no bound is false."""
    rng, unproved = random.Random(7), 0
    for _ in range(60):
        problem = problem_for(random_network(rng, 14, 30), 30, rng.choice(LAYOUTS))
        precedence = Precedence(problem.network)
        scarce, ample = (
            StageSearch(problem, Resources(precedence, 0, size)) for size in (0, 10**7)
        )
        scarce.finish(Clock(), 60_000)
        ample.finish(Clock())
        scarce, ample = scarce.findings, ample.findings
        assert scarce.least <= ample.least == len(ample.plan) <= len(scarce.plan)
        unproved += len(scarce.plan) == ample.least > scarce.least
    assert unproved > 1
