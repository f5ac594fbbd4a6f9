"""Run HiGHS on a PuLP model in the same way on PuLP 3.3 and 4.

PuLP only hands the model over. The start goes in and the answer comes out through HiGHS itself,
because the two versions of PuLP differ there, and 3.3 calls an interrupted run optimal.
"""

import math
import time
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event
from typing import Any, NamedTuple

import highspy
import pulp

from ushape.basics.errors import SolverError

_Status = highspy.HighsModelStatus
_ENDINGS = (_Status.kOptimal, _Status.kInfeasible, _Status.kTimeLimit, _Status.kInterrupt)


class Outcome(NamedTuple):
    """What a run of HiGHS found."""

    values: dict[str, float] | None  # of the best solution, by variable name
    bound: float  # on the objective: inf if there is no solution, -inf if nothing is known
    interrupted: bool


class _Highs(pulp.HiGHS):  # type: ignore[misc]
    def __init__(self, start: Mapping[str, int], deadline: float) -> None:
        # The default gap of 1e-4 would call 14,004 stations optimal where 14,003 are.
        super().__init__(msg=False, gapRel=0)
        self.start, self.deadline, self.interrupt = start, deadline, Event()

    def callSolver(self, lp: Any, **_: Any) -> None:
        highs = lp.solverModel
        if self.start:
            solution = highspy.HighsSolution()
            solution.col_value = [self.start.get(variable.name, 0) for variable in lp.variables()]
            highs.setSolution(solution)
        highs.setOptionValue("time_limit", max(0.0, self.deadline - time.perf_counter()))
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(self.interrupt.is_set()))
        with ThreadPoolExecutor(1) as pool:  # so that this thread stays free to hear Ctrl-C
            running = pool.submit(_run_and_release, highs)
            while not running.done():
                try:
                    wait([running], timeout=0.1)
                except KeyboardInterrupt:
                    self.interrupt.set()
            running.result()


def _run_and_release(highs: highspy.Highs) -> None:
    """HiGHS starts workers for the calling thread. On Windows they can hang its end if left."""
    try:
        highs.run()
    finally:
        highspy.Highs.resetGlobalScheduler(True)


def run(lp: Any, start: Mapping[str, int], deadline: float) -> Outcome:
    """Minimise from a start (which may be empty) until a proof, the deadline or Ctrl-C."""
    solver = _Highs(start, deadline)
    lp.solve(solver)
    highs = lp.solverModel
    status, info = highs.getModelStatus(), highs.getInfo()
    if status not in _ENDINGS:
        raise SolverError(f"HiGHS ended with '{highs.modelStatusToString(status)}'")
    values = None
    if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        names = (variable.name for variable in lp.variables())
        values = dict(zip(names, highs.getSolution().col_value, strict=True))
    if status == _Status.kInfeasible:
        bound = math.inf
    else:
        bound = info.mip_dual_bound if math.isfinite(info.mip_dual_bound) else -math.inf
    return Outcome(values, bound, solver.interrupt.is_set())
