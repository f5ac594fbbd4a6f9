"""From a result to a certificate for as much of its bound as time and size allow."""

import time
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import cast

import numpy as np

from ushape.checker.certificate import Certificate, steps_to_weigh, to_refute
from ushape.checker.proof import Proof, evident_stations
from ushape.model.balance import problem_of
from ushape.model.problem import Problem
from ushape.results.result import Result
from ushape.search.bounds.skeletons import too_few
from ushape.search.certificates.states import Budget, Exhausted, SpentError, exhaust
from ushape.search.certificates.weigher import Weigher
from ushape.search.machinery.clock import Clock

_FIRST_STEPS = 20_000  # for the whole network, before skeletons are tried
_SKELETON_STEPS = 100_000  # for each skeleton
_SKELETON_SHARE = 0.3  # of the time that is left


def certified(result: Result, deadline: float) -> Result:
    """Return the result with a certificate. After the deadline or Ctrl-C, it proves less."""
    problem, prover = problem_of(result.balance), Prover(deadline)
    try:
        if result.objective == "stations":
            prover.prove(problem, int(result.lower_bound))
        else:
            stations = result.stations_asked or result.stations
            prover.prove_below(problem, stations, result.lower_bound, result.parallel)
    except KeyboardInterrupt:
        result = replace(result, interrupted=True)
    certificate = Certificate(prover.proofs, result.parallel, problem.network.scale)
    return replace(result, certificate=certificate.stored(problem.network))


class Prover:
    """Keeps the strongest of its `proofs` for each cycle time."""

    def __init__(self, deadline: float) -> None:
        self.proofs: dict[Fraction, Proof] = {}
        self._budget = Budget(Clock(deadline))

    def prove_below(
        self, problem: Problem, stations: int, cycle_time: Fraction | int, parallel: bool
    ) -> None:
        """Prove that `stations` are too few at each shorter cycle time, until one proof fails."""
        with suppress(SpentError):
            for shorter in to_refute(problem, stations, cycle_time, parallel, self._budget.step):
                if not self.prove(shorter, stations + 1):
                    break

    def prove(self, problem: Problem, stations: int) -> bool:
        """Prove by weights, then by states, a station at a time. Return whether that got there."""
        if (proved := evident_stations(problem)) >= stations:
            return True
        extra, weigher = problem.extra_stations, Weigher(problem, self._budget.clock)
        best, kept = weigher.best(stations - extra), None
        if (weighed := best.layers((1 << len(problem)) - 1) + extra) > proved:
            proved = min(stations, weighed)
            kept = Exhausted(Proof(proved, [best]), self._budget)
        relaxed, network = True, problem.network
        try:
            while proved < stations:
                if better := self._by_states(problem, Proof(proved + 1, relaxed=relaxed), weigher):
                    kept, proved = better, proved + 1
                elif relaxed and (network.rules or network.limits.binding):
                    relaxed = False  # a line was found that the rules or the limits may forbid
                else:
                    break
        except SpentError:
            pass
        finally:  # after Ctrl-C too
            if kept:
                self._keep(problem, kept)
        return proved >= stations

    def _keep(self, problem: Problem, kept: Exhausted) -> None:
        self.proofs[problem.in_units(problem.cycle_time)] = kept.proof
        self._budget.steps = kept.budget.steps + steps_to_weigh(problem, kept.proof)
        self._budget.characters = kept.budget.characters

    def _by_states(self, problem: Problem, wanted: Proof, weigher: Weigher) -> Exhausted | None:
        """Try the whole network briefly, then its skeletons, and then the whole at length."""
        if wanted.relaxed:
            with suppress(SpentError):
                return exhaust(problem, wanted, weigher, self._budget.part(_FIRST_STEPS))
            if found := self._by_skeleton(problem, wanted, weigher):
                return found
        return exhaust(problem, wanted, weigher, self._budget.part())

    def _by_skeleton(self, problem: Problem, wanted: Proof, weigher: Weigher) -> Exhausted | None:
        clock = Clock(time.perf_counter() + _SKELETON_SHARE * self._budget.clock.left)
        found = None

        def fits(skeleton: Problem) -> bool | None:
            nonlocal found
            tasks = sum(1 << cast(int, task) for task in skeleton.network.ids)
            budget = self._budget.part(_SKELETON_STEPS, clock)
            with suppress(SpentError):
                found = exhaust(problem, replace(wanted, skeleton=tasks), weigher, budget)
                return found is None
            return None

        guide = weigher.heaviest((1 << len(problem)) - 1)
        layers = wanted.stations - problem.extra_stations - 1
        too_few(problem, layers, np.array(guide.values) / guide.capacity, fits)
        return found
