"""What the ends of a straight line can hold, against every balance of small networks."""

import math
import random

import numpy as np
import pytest

from tests.support.brute_force import fewest_stations, possible_stages
from tests.support.effort import cases
from tests.support.networks import add_random_limits, chain, random_network
from ushape.model.limits import Limits
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.search.bounds.ends import Ends, without_solitary_rule
from ushape.search.bounds.pool import Pool
from ushape.search.bounds.windows import Windows
from ushape.search.kernels.beam.proof import EXHAUSTED
from ushape.search.kernels.beam.work import Goal
from ushape.search.lines.beam import Run
from ushape.search.lines.priorities import PriorityRules
from ushape.search.machinery.arrays import Precedence
from ushape.search.machinery.clock import Clock
from ushape.search.objectives import stages as stage_search
from ushape.search.objectives import turns


class Straight:
    """Proof runs on one straight line."""

    def __init__(self, graph, cycle_time):
        self.problem = Problem.of(Network.of(graph), cycle_time, "straight")
        self.precedence = Precedence(self.problem.network)
        self.tasks, self.rules = self.precedence.tasks(self.problem), Windows(self.problem).arrays()

    def goal(self, stages):
        pool, rng = Pool(self.tasks), np.random.default_rng(0)
        priorities = PriorityRules(self.problem, self.tasks, self.rules).mix(
            pool.guide, 999, True, rng
        )
        return Goal(stages, pool.table(), pool.capacity, priorities, 999, 10**9, Clock().stop)

    def ends(self, stages):
        """Survey the exit."""
        ends, backward = Ends(), self.precedence.reversed(self.tasks)
        survey = Run(backward, without_solitary_rule(self.rules), self.goal(stages))
        ends.record(survey, self.tasks, True, stages)
        return ends

    def lines(self, stages, left=None):
        """Yield every line of so many stages, as the rests of each, from the exit on."""
        left = set(range(len(self.problem))) if left is None else left
        if not left or not stages:
            yield from [] if left else [[]]
            return
        successors = self.problem.network.successors
        for stage in map(set, possible_stages(self.problem)):
            before = left - stage
            if stage <= left and not any(before.intersection(successors[task]) for task in stage):
                rest = self.tasks.rests[list(stage)].sum()
                yield from ([rest, *line] for line in self.lines(stages - 1, before))


@pytest.mark.thorough
def test_a_tail_is_the_most_that_any_optimal_line_has_in_its_last_stages():
    rng = random.Random(0)
    for _ in range(cases(50, 150)):
        graph = random_network(rng, rng.randint(2, 6), 20)
        line = Straight(graph, 20)
        stages = fewest_stations(graph, 20, "straight") - line.problem.extra_stations
        most = np.cumsum(list(line.lines(stages)), axis=1).max(axis=0)
        assert line.ends(stages).tail(False, stages).tolist() == [0, *most[:-1]]


@pytest.mark.thorough
def test_a_run_with_a_tail_still_finds_the_optimum():
    rng = random.Random(1)
    for _ in range(cases(60, 200)):
        graph = random_network(rng, rng.randint(2, 10), 20)
        line = Straight(graph, 20)
        stages = fewest_stations(graph, 20, "straight") - line.problem.extra_stations
        tail = line.ends(stages).tail(False, stages)[: rng.randint(1, stages)]
        assert Run(line.tasks, line.rules, line.goal(stages)._replace(tail=tail)).ending >= 0


@pytest.mark.parametrize(("tail", "depth"), [([0], 1), ([0, 2], 0)])
def test_a_tail_refutes_at_the_first_stage_what_a_run_finds_out_later(tail, depth):
    line = Straight(chain(*[2] * 5, *[1] * 5, 9, 2), 10)
    run = Run(line.tasks, line.rules, line.goal(3)._replace(tail=np.array(tail)))
    assert (run.ending, run.depth) == (EXHAUSTED, depth)


def test_a_tail_says_nothing_of_longer_lines_or_of_the_other_end():
    ends = Straight(chain(4, 9, 6), 10).ends(3)
    assert ends.tail(False, 3).tolist() == [0, 6, 15]
    assert ends.tail(False, 4).tolist() == ends.tail(True, 3).tolist() == [0]


@pytest.mark.thorough
def test_surveys_leave_the_search_exact_under_limits(monkeypatch):
    rng, surveyed, record = random.Random(2), [], Ends.record
    monkeypatch.setattr(turns, "_STEPS_BEFORE_SURVEYS", -1)
    monkeypatch.setattr(turns, "_SURVEYS_PER_PROOF", 500)  # they give up, as on a large line
    monkeypatch.setattr(Ends, "record", lambda *given: surveyed.append(record(*given)))
    for _ in range(cases(40, 120)):
        graph = random_network(rng, 8, 20)
        limits = add_random_limits(rng, graph, 20)
        if (optimum := fewest_stations(graph, 20, "straight", **limits)) < math.inf:
            problem = Problem.of(Network.of(graph, Limits.of(limits)), 20, "straight")
            resources = stage_search.Resources(Precedence(problem.network), seed=0, memory=10**7)
            search = stage_search.StageSearch(
                problem, resources, limit=optimum - problem.extra_stations
            )
            search._turns._runs = 1  # begin with a proof run
            search.finish(Clock())
            assert search.findings.plan
    assert len(surveyed) >= cases(8, 30)
