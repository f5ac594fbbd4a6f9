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
    problem, budget = problem_of(result.balance), Budget(Clock(deadline))
    proofs: dict[Fraction, Proof] = {}
    try:
        if result.objective == "stations":
            _prove(problem, int(result.lower_bound), budget, proofs)
        else:
            for shorter in to_refute(problem, result.stations, result.lower_bound, parallel):
                if not _prove(shorter, result.stations + 1, budget, proofs):
                    break
    except KeyboardInterrupt:
        result = replace(result, interrupted=True)
    return replace(result, certificate=Certificate(proofs, parallel).stored(problem.network))


def _prove(problem: Problem, stations: int, budget: Budget, proofs: dict[Fraction, Proof]) -> bool:
    """Enter ever stronger proofs into `proofs`. Return whether they reach `stations`."""
    if (proved := evident_stations(problem)) >= stations:
        return True
    cycle_time, extra = problem.in_units(problem.cycle_time), problem.extra_stations
    weigher, everything = Weigher(problem, budget.clock), (1 << len(problem)) - 1
    best = weigher.best(stations - extra)
    if best.stages(everything) + extra > proved:
        proved = min(stations, best.stages(everything) + extra)
        proofs[cycle_time] = Proof(proved, [best])
    relaxed, network = True, problem.network
    with suppress(SpentError):
        while proved < stations:
            if proof := exhaust(problem, proved + 1, relaxed, weigher, budget):
                proofs[cycle_time], proved = proof, proof.stations
            elif relaxed and (network.rules or network.limits.binding):
                relaxed = False  # a line was found that only the rules or the limits forbid
            else:
                break
    budget.charge(proofs.get(cycle_time))
    return proved >= stations
