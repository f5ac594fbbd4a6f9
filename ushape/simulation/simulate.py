"""`ushape.simulate`, and the same for a plan that is no balance."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING

from ushape.basics.demand import NO_DEMAND, Demand
from ushape.basics.errors import InputError
from ushape.basics.numbers import Number, seconds
from ushape.basics.wording import counted, quoted
from ushape.model.balance import Balance, plan_of, problem_of
from ushape.model.problem import Plan, Problem
from ushape.results.output.record import Conditions, Output, shift_number
from ushape.results.result import Result
from ushape.simulation.route import Launcher, Route

if TYPE_CHECKING:
    from ushape.simulation.estimate import Estimate

Progress = Callable[[float, float], object]  # the share of the demand so far, and its error

PRECISION = 0.005
_ROUGH = 0.01  # the precision with other buffers
_FINEST = 0.001  # the precision at which a rate is too close to the demand to tell
_MAIN_SHARE = 0.8  # of the time limit, if other buffers follow
_TICK = 0.1  # seconds between two reports of progress
_LONGEST_ORDER = 30  # models that are listed


def simulate(
    result: Result | Balance,
    *,
    buffer: int = 1,
    spread: str | None = None,
    variation: Number | str | None = None,
    seed: int = 0,
    time_limit: float | None = 10,
    progress: Progress | None = None,
) -> Output:
    """Find what a line makes when its task times vary and its stages wait for each other.

    It runs until the 95% confidence interval is within 0.5% of the rate.

    Parameters
    ----------
    result : Result or Balance
        The line. Its models, walk and machines are simulated too.
    buffer : int
        The units that may wait between two places of the line.
    spread : str, optional
        The node attribute with the standard deviation of each time. By default it is the one that
        the line was solved with. With no deviations at all, times are fixed.
    variation : number or str, optional
        In place of `spread`: each deviation is this share of its task's time, such as 0.2 or "20%".
    seed : int
        With one seed, a run that ends on its precision is repeatable.
    time_limit : float or None
        Seconds after which, as after Ctrl-C, what is known is returned with a wider interval.
    progress : callable, optional
        Called about ten times a second with the output as a share of the demand, and its error.

    Returns
    -------
    Output
        The rate with its interval, and where each stage's time goes.

    Raises
    ------
    InputError
        If an argument cannot be used, the line has no work, or it does not fill in the time.

    Examples
    --------
    >>> import networkx as nx, ushape
    >>> chain = nx.DiGraph([("a", "b")])
    >>> nx.set_node_attributes(chain, 10, "time")
    >>> line = ushape.hup(chain, 10)
    >>> simulate(line).share
    1.0
    >>> round(simulate(line, variation="20%", buffer=0).share, 1)
    0.9
    """
    if not isinstance(result, Result | Balance):
        raise InputError(f"give a Result or a Balance to simulate, not {type(result).__name__}")
    if not isinstance(spread, str | None):
        raise InputError(f"the spread is {quoted(spread)}; give the name of a column")
    check_one_source(spread, variation)
    balance = result.balance if isinstance(result, Result) else result
    earlier = result.output if isinstance(result, Result) else None
    return expected_output(
        problem_of(balance),
        plan_of(balance),
        Conditions.of(buffer, variation, seed),
        demand=result.demand if isinstance(result, Result) else None,
        asked=earlier.asked_cycle_time if earlier else None,
        spread=spread,
        time_limit=seconds(time_limit),
        progress=progress,
        compare=True,
    )


def check_one_source(spread: object, variation: object) -> None:
    """Refuse deviations that are given twice."""
    if spread is not None and variation is not None:
        raise InputError("give the deviations by either --spread or --variation, not both")


def expected_output(
    problem: Problem,
    plan: Plan,
    conditions: Conditions,
    *,
    demand: Demand | None = None,
    asked: Fraction | None = None,
    stations: Sequence[int] | None = None,
    spread: str | None = None,
    time_limit: float = 10,
    time_share: float = 1,
    stopped: Callable[[], bool] = bool,
    progress: Progress | None = None,
    compare: bool = False,
    decide: bool = False,
    stream: int = 0,
) -> Output:
    """Simulate a plan, which may be overloaded. An `InputError` says why there is no answer.

    `asked` is the cycle time of the demand, if that is not the problem's. `stations` are those of
    each stage, if they do not follow from its tasks. After `time_share` of the time limit a rough
    answer will do. `stopped` is asked about every millisecond. With `compare`, other buffers are
    tried too. With `decide`, the run goes on while the demand lies inside the interval. Each
    `stream` has random numbers of its own.
    """
    deadline = time.perf_counter() + time_limit
    network, shift, variation = problem.network, demand or NO_DEMAND, conditions.variation
    spread = None if variation is not None else spread or network.limits.spread
    deviations = None if spread is None else network.column(spread)
    route = Route.of(problem, plan, stations, deviations, variation)
    cycle_time = asked or shift.cycle_time(network.unit) or problem.in_units(problem.cycle_time)
    needed = float(1 / cycle_time)

    def is_enough(estimate: Estimate) -> bool:
        low, high = estimate.interval
        return estimate.error <= (_FINEST if decide and low < needed <= high else PRECISION)

    def report(estimate: Estimate) -> None:
        if progress:
            progress(estimate.rate / needed, estimate.error)

    runner = _Runner(route, (conditions.seed, stream), deadline, stopped)
    share = time_share * _MAIN_SHARE if compare else time_share
    estimate, ended = runner.run(conditions.buffer, share, is_enough, report)
    if estimate is None:
        raise runner.refusal()
    due = shift_number(shift, network.unit, cycle_time)
    running = shift.running_time(network.unit)
    output = Output(
        rate=estimate.rate,
        interval=estimate.interval,
        stages=estimate.stages,
        work_in_process=estimate.work_in_process,
        lead_time=estimate.lead_time,
        chance=estimate.chance(due, running) if due and running else None,
        launch_order=_launch_order(route, list(network.quantities.models)),
        launch_period=sum(route.mix),
        precise=ended,
        interrupted=runner.interrupted,
        stations=tuple(route.stations),
        asked_cycle_time=cycle_time,
        shift=shift,
        unit=network.unit,
        conditions=conditions,
        spread=spread,
    )
    if not compare:
        return output
    others = _other_buffers(runner, conditions.buffer)
    return replace(output, other_buffers=others, interrupted=runner.interrupted)


class _Runner:
    """Runs one route several times, within one time limit."""

    def __init__(
        self, route: Route, seed: Sequence[int], deadline: float, stopped: Callable[[], bool]
    ) -> None:
        self._route, self._seed, self._deadline, self._stopped = route, seed, deadline, stopped
        self.interrupted = False

    def run(
        self,
        buffer: int,
        share: float,
        is_enough: Callable[[Estimate], bool],
        report: Callable[[Estimate], object] = bool,
    ) -> tuple[Estimate | None, bool]:
        """Return what a share of the time that is left shows, and whether that was enough.

        A line that is still filling gets the rest of the time too.
        """
        from ushape.simulation.estimate import Run  # SimPy loads only now

        next_report = started = time.perf_counter()
        content_from = started + share * (self._deadline - started)
        if self.interrupted or started >= self._deadline:
            return None, False
        run = Run(self._route, buffer, self._seed)

        def is_over() -> bool:
            nonlocal next_report
            now = time.perf_counter()
            if now >= next_report:
                next_report = now + _TICK
                if estimate := run.estimate():
                    report(estimate)
            if now >= content_from and run.estimate():
                return True
            return now >= self._deadline or self._stopped()

        try:
            ended = run.until(is_enough, is_over)
        except KeyboardInterrupt:
            self.interrupted, ended = True, False
        return run.estimate(), ended

    def refusal(self) -> BaseException:
        """Return the reason why a run has shown nothing."""
        if self.interrupted:
            return KeyboardInterrupt()
        if self._stopped():
            return InputError("the simulation was stopped before it had an answer")
        stations = counted(sum(self._route.stations), "station")
        return InputError(
            f"the time limit is too short to simulate {stations}: the line was still filling. "
            "Give it more with --time-limit"
        )


def _other_buffers(runner: _Runner, buffer: int) -> dict[int, float]:
    """Return the rate with no buffer and with twice as much, as far as there is time."""
    sizes = [0, 2 * buffer] if buffer else [1]
    rates = {}
    for done, size in enumerate(sizes):
        estimate, _ = runner.run(size, 1 / (len(sizes) - done), lambda e: e.error <= _ROUGH)
        if estimate and estimate.error <= _ROUGH:
            rates[size] = estimate.rate
    return rates


def _launch_order(route: Route, models: Sequence[str]) -> tuple[str, ...]:
    if len(models) < 2:
        return ()
    order = islice(Launcher(route.mix), min(sum(route.mix), _LONGEST_ORDER))
    return tuple(models[model] for model in order)
