"""From a result to a certificate for as much of its bound as time and size allow."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from ushape.checker.certificate import Certificate, to_refute
from ushape.checker.proof import Proof, evident_stations
from ushape.model.balance import problem_of
from ushape.model.problem import Problem
from ushape.results.result import Result
from ushape.search.certificates.states import Budget, SpentError, exhaust
from ushape.search.certificates.weigher import Weigher
from ushape.search.machinery.clock import Clock


def certified(result: Result, deadline: float, parallel: bool = True) -> Result:
    """Return the result with a certificate. After the deadline or Ctrl-C, it proves less."""
    problem, prover = problem_of(result.balance), Prover(deadline)
    parallel = parallel and result.parallel
    try:
        if result.objective == "stations":
            prover.prove(problem, int(result.lower_bound))
        else:
            stations = result.stations_asked or result.stations
            prover.prove_below(problem, stations, result.lower_bound, parallel)
    except KeyboardInterrupt:
        result = replace(result, interrupted=True)
    certificate = Certificate(prover.proofs, parallel, problem.network.scale)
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
        cycle_time, extra = problem.in_units(problem.cycle_time), problem.extra_stations
        weigher = Weigher(problem, self._budget.clock)
        best = weigher.best(stations - extra)
        if (weighed := best.layers((1 << len(problem)) - 1) + extra) > proved:
            proved = min(stations, weighed)
            self.proofs[cycle_time] = Proof(proved, [best])
        relaxed, network = True, problem.network
        with suppress(SpentError):
            while proved < stations:
                if proof := exhaust(problem, proved + 1, relaxed, weigher, self._budget):
                    self.proofs[cycle_time], proved = proof, proof.stations
                elif relaxed and (network.rules or network.limits.binding):
                    relaxed = False  # a line was found that the rules or the limits may forbid
                else:
                    break
        if cycle_time in self.proofs:
            self._budget.charge(problem, self.proofs[cycle_time])
        return proved >= stations
