"""No line that `check` accepts contradicts what a solver or a certificate claims.

The judge here is the product's own check, on every line there is, and not the brute force.
"""

import math
from functools import cache, partial
from itertools import product

import pytest

import ushape
from exact import mip
from tests.agreement.trials import trials, unless_infeasible
from tests.exact.verify.verdicts import verdict_on
from tests.support.effort import cases
from tests.support.networks import network
from ushape.model.balance import Balance, problem_of
from ushape.model.feasibility import find_violations, misplaced, violations
from ushape.model.holding import Holding
from ushape.model.limits import Limits
from ushape.model.network import Network
from ushape.model.problem import Problem

SOLVERS = {
    "search": partial(ushape.solve, time_limit=None, threads=1, level=False, certify=True),
    "mip": partial(mip.solve, time_limit=None),
}
MOST_CYCLE_TIMES = 60  # that are tried below a bound

pytestmark = [pytest.mark.thorough, pytest.mark.parametrize("solver", SOLVERS)]


class Lines:
    """Every line of a network that keeps its arcs and its rules on places, up to a length."""

    def __init__(self, graph, layout, limits, most_stages=math.inf):
        self.network, self.layout = Network.of(graph, Limits.of(limits)), layout
        self.plans = list(self._plans(most_stages))
        self.fewest = cache(self._fewest)

    def _plans(self, most_stages):
        """A stage stays empty only where it may bring a task to the stage that a rule names."""
        problem, tasks = Problem.of(self.network, 1, self.layout), range(len(self.network))
        named = max((max(rule.stages) for rule in self.network.rules.fixed_stage), default=0)
        sides = ["front", "back"] if self.layout == "u" else ["front"]
        longest = min(len(tasks) + max(named - 1, 0), most_stages)
        for stages in product(range(1, longest + 1), repeat=len(tasks)):
            names = {stage: str(stage) for stage in range(1, max(stages) + 1)}
            if any(stage >= named for stage in names.keys() - stages):
                continue
            for legs in product(sides, repeat=len(tasks)):
                place = dict(enumerate(zip(stages, legs, strict=True)))
                if not misplaced(problem, place, names):
                    yield [
                        tuple(
                            tuple(task for task in tasks if place[task] == (stage, side))
                            for side in ("front", "back")
                        )
                        for stage in names
                    ]

    def _fewest(self, cycle_time, parallel=True):
        """The fewest stations of a line that the check accepts, or inf."""
        problem = Problem.of(self.network, cycle_time, self.layout)
        stations = cache(lambda legs: Holding.of(problem, *legs).stations)
        accepted = cache(lambda legs: all(v.stage is None for v in self._faults(problem, legs)))
        for plan in sorted(self.plans, key=lambda plan: sum(map(stations, plan))):
            if all(map(accepted, plan)) and not violations(problem, plan):
                balance = Balance(problem, plan)
                if parallel or balance.stations == len(plan):
                    return balance.stations
        return math.inf

    @staticmethod
    def _faults(problem, legs):
        """What the check says of one stage. It only saves time: whole lines are checked too."""
        return find_violations(problem, [legs])


def harsh_trials(name, count, solver, **options):
    """The usual problems. In a third, one task passes the peak alone, and another is long."""
    for trial in trials(name, count, solver, choice=0.3, **options):
        _, rng, graph, cycle_time, _, limits = trial
        if rng.random() < 1 / 3:
            for _, node in graph.nodes(data=True):
                node["A"] = node["B"] = node["time"]
            guest, host = rng.sample(list(graph), 2)
            graph.nodes[guest].update(A=3 * cycle_time // 2, B=0)
            graph.nodes[host].update(A=cycle_time + 1, B=cycle_time + rng.choice([1, 1, 3]))
            limits.update(models={"A": 1, "B": 1}, peak=rng.choice([1.3, 1.4, 1.4]))
        yield trial


def has_guest(balance):
    """Whether some task of a line would not fit a stage of its own."""
    problem = problem_of(balance)
    return not all(Holding.of(problem, [task]).fits for task in range(len(problem)))


def test_a_task_that_fits_only_beside_a_long_one(solver):
    graph = network([0, 0], a={1: 11, 2: 16}, b={1: 11, 2: 0})
    limits = {"models": {"a": 1, "b": 1}, "peak": 1.4}
    assert Lines(graph, "u", limits).fewest(10) == 2
    assert SOLVERS[solver](graph, 10, **limits).stations == 2
    assert SOLVERS[solver](graph, stations=2, **limits).cycle_time == 10


def test_no_accepted_line_has_fewer_stations(solver):
    seen = set()
    for trial in harsh_trials("check", cases(100, 600), solver, tasks=(2, 3), cycle_times=(4, 10)):
        _, _, graph, cycle_time, layout, limits = trial
        result = unless_infeasible(SOLVERS[solver], graph, cycle_time, layout=layout, **limits)
        lines = Lines(graph, layout, limits)
        assert (result.lower_bound if result else math.inf) == lines.fewest(cycle_time), trial
        if result and result.certificate:
            assert verdict_on(graph, result.to_dict()).word == "Confirmed", trial
        seen.add("none" if not result else "guest" if has_guest(result.balance) else "usual")
    assert seen == {"none", "guest", "usual"}


def test_no_accepted_line_has_a_shorter_cycle_time(solver):
    """Far below a bound on a fine grid, a sample of the cycle times stands for all."""
    tried = 0
    for trial in harsh_trials("check C", cases(20, 200), solver, tasks=(2, 3), cycle_times=(4, 6)):
        _, rng, graph, _, layout, limits = trial
        stations, parallel = rng.randint(1, 5), "max_parallel" in limits or rng.random() < 0.8
        options = {"stations": stations, "layout": layout, "parallel": parallel, **limits}
        result = unless_infeasible(SOLVERS[solver], graph, **options)
        lines = Lines(graph, layout, limits, stations)
        step = lines.network.step
        if result:
            claim = result.stations_asked, result.step, result.parallel
            assert claim == (stations, step, parallel)
            assert lines.fewest(result.cycle_time, parallel) <= stations
        below = range(1, int((result.lower_bound if result else 100) / step))
        near, far = below[-MOST_CYCLE_TIMES // 2 :], below[: -MOST_CYCLE_TIMES // 2]
        for steps in [*near, *rng.sample(far, min(len(far), MOST_CYCLE_TIMES // 2))]:
            assert lines.fewest(steps * step, parallel) > stations, (steps * step, options, trial)
            tried += 1
        if result and result.certificate:
            assert verdict_on(graph, result.to_dict()).word == "Confirmed", (options, trial)
    assert tried
