"""The course of one solve: a start, the search under the clock, then levelling.

numba and the modules that need it are imported only once the start has proved not to be enough.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from ushape.basics.errors import InfeasibleError, InputError, NoBalanceError
from ushape.basics.numbers import show
from ushape.basics.wording import counted
from ushape.bounds.packing import lower_bound
from ushape.heuristic.hup import best_of_four
from ushape.heuristic.steps import single_pass
from ushape.model.balance import Balance
from ushape.model.conflict import infeasible, with_rules
from ushape.model.feasibility import violations
from ushape.model.problem import Plan, Problem
from ushape.results.result import Objective, Result
from ushape.search.machinery.clock import Clock
from ushape.search.objectives.spans import at_ticks, least_cycle_time, tightest

if TYPE_CHECKING:
    from ushape.search.objectives.stages import Resources, StageSearch

_HUP_GRACE = 0.1  # seconds past the limit in which HUP may still finish
_LEVELLING_SHARE = 0.05  # of the time limit is kept back for levelling,
_LEVELLING_SECONDS = 0.5  # but no more than this
_STEPS_TO_REFUTE = 2_000_000  # for one subset of the rules


@dataclass(frozen=True)
class Settings:
    """The arguments of `solve` that say how to search."""

    time_limit: float
    threads: int
    seed: int
    memory: int  # bytes
    level: bool
    parallel: bool
    progress: Callable[[int | Fraction | None, int | Fraction], object] | None


class Driver:
    """Keeps the clock of one solve."""

    def __init__(self, settings: Settings, started: float) -> None:
        self._settings, self._started = settings, started
        self._interrupted = False
        self._shared: Resources | None = None

    def fewest_stations(self, problem: Problem, start: Plan | None) -> Result:
        """Minimise the stations at the problem's cycle time."""
        if not self._settings.parallel and any(problem.long):
            raise _too_long(problem)
        extra = problem.extra_stations
        least = lower_bound(problem) - extra
        _, hup = best_of_four(problem, least + extra, self._deadline + _HUP_GRACE)
        plans = [start, None if problem.network.rules and violations(problem, hup) else hup]
        plan = min(filter(None, plans), key=len, default=None)
        if plan is None or len(plan) > least:
            with self._until_interrupted():
                if search := self._search_stages(problem, least, plan):
                    plan, least = search.plan, search.least
        plan = self._levelled(problem, self._required(plan), peak_first=True)
        return self._result(problem, plan, least + extra, "stations")

    def shortest_cycle_time(self, problem: Problem, stations: int, start: Plan | None) -> Result:
        """Minimise the cycle time. The problem's own is that of the start, if there is one."""
        scale, ticks = problem.network.scale, problem.network.ticks
        least = least_cycle_time(problem, stations, self._settings.parallel)
        roomy = at_ticks(problem, max(least, min(least + max(ticks), sum(ticks))))
        plan = single_pass(roomy, "we")  # it closes no stage with less than `least`
        if start is not None:
            self._check_start(problem, start, stations)
            roomy, plan = problem, start
        elif violations(roomy, plan):  # of the rules, which are easiest to meet where all fits
            roomy, first = at_ticks(problem, max(1, sum(ticks))), None
            with self._until_interrupted():
                first = self._search_stages(roomy, 1, None, stations)
            plan = self._required(first.plan if first else None)
        best = tightest(roomy, plan)
        with self._until_interrupted():
            if least < best and (resources := self._resources(problem)):
                from ushape.search.objectives.cycle_time import CycleTimeSearch

                search = CycleTimeSearch(roomy, plan, stations, resources, self._settings.parallel)
                self._run(
                    search.finish,
                    lambda: (Fraction(search.best, scale), Fraction(search.least, scale)),
                )
                plan, best, least = search.plan, search.best, search.least
        problem = at_ticks(problem, best)
        plan = self._levelled(problem, plan, peak_first=False)
        return self._result(problem, plan, Fraction(least, scale), "cycle_time")

    @property
    def _deadline(self) -> float:
        return self._started + self._settings.time_limit

    def _resources(self, problem: Problem) -> Resources | None:
        """Load the kernels, and stop the clock while they compile. None if time is up."""
        if self._interrupted or time.perf_counter() >= self._deadline:
            return None
        if self._shared is None:
            from ushape.search.compilation import load_kernels
            from ushape.search.machinery.arrays import Precedence
            from ushape.search.objectives.stages import Resources

            self._started += load_kernels()
            memory = self._settings.memory // self._settings.threads
            self._shared = Resources(Precedence(problem.network), self._settings.seed, memory)
        return self._shared

    def _search_stages(
        self, problem: Problem, least: int, plan: Plan | None, limit: int | None = None
    ) -> StageSearch | None:
        """Search until the stages are proved or within `limit`. Raise if there is no balance."""
        if (resources := self._resources(problem)) is None:
            return None
        from ushape.search.objectives.stages import StageSearch, Verdict

        def refuted(relaxed: Problem) -> bool:
            if not self._resources(relaxed):
                return False
            trial = StageSearch(relaxed, resources, limit=limit or relaxed.longest_line)
            self._run(lambda clock: trial.finish(clock, _STEPS_TO_REFUTE))
            return trial.verdict()[0] is Verdict.REFUTED

        # Groups that block each other show at once where no stage is fixed, and never otherwise.
        rules, extra = problem.network.rules, problem.extra_stations
        unfixed = with_rules(problem, replace(rules, fixed_stage=()))
        if plan is None and rules.together and rules.fixed_stage and refuted(unfixed):
            raise infeasible(unfixed, refuted, limit)
        search = StageSearch(problem, resources, least, plan, limit)

        def status() -> tuple[int | None, int]:
            return (len(search.plan) + extra if search.plan else None), search.least + extra

        self._run(search.finish, None if limit else status)
        if search.verdict()[0] is Verdict.REFUTED:
            raise infeasible(problem, refuted, limit)
        return search

    def _run(
        self,
        work: Callable[[Clock], object],
        status: Callable[[], tuple[int | Fraction | None, int | Fraction]] | None = None,
    ) -> None:
        """Run a search on all threads, leaving some of the time for levelling."""
        settings = self._settings
        kept = min(_LEVELLING_SHARE * settings.time_limit, _LEVELLING_SECONDS) * settings.level
        clock = Clock(self._deadline - kept)
        clock.run(
            lambda: work(clock),
            settings.threads,
            lambda: settings.progress and status and settings.progress(*status()),
        )
        self._interrupted |= clock.interrupted

    def _levelled(self, problem: Problem, plan: Plan, peak_first: bool) -> Plan:
        plans = [plan]
        with self._until_interrupted():
            if self._settings.level and plan[1:] and (resources := self._resources(problem)):
                from ushape.search.objectives.level import lower_the_peak, spread

                clock = Clock(self._deadline)

                def work() -> None:
                    plans.append(spread(problem, plan, resources, clock))
                    if peak_first:
                        lower = lower_the_peak(problem, plans[-1], resources, clock)
                        plans.append(spread(problem, lower, resources, clock))

                clock.run(work)
                self._interrupted |= clock.interrupted
        return plans[-1]

    def _check_start(self, problem: Problem, start: Plan, stations: int) -> None:
        if (used := len(start) + problem.extra_stations) > stations:
            raise InputError(f"the start has {counted(used, 'station')}, more than {stations:,}")
        if problem.extra_stations and not self._settings.parallel:
            raise InputError("the start has parallel stations, which are not allowed")

    def _required(self, plan: Plan | None) -> Plan:
        if plan is None:
            when = "before the interrupt" if self._interrupted else "in the time"
            raise NoBalanceError(
                f"no balance that meets the rules was found {when}; one may exist, "
                "so try a longer time limit"
            )
        return plan

    def _result(
        self, problem: Problem, plan: Plan, bound: int | Fraction, objective: Objective
    ) -> Result:
        return Result(
            balance=Balance(problem, plan),
            lower_bound=bound,
            method="search",
            objective=objective,
            runtime=time.perf_counter() - self._started,
            interrupted=self._interrupted,
        )

    @contextmanager
    def _until_interrupted(self) -> Iterator[None]:
        """Let Ctrl-C end a phase, such as the compilation, but not the solve."""
        try:
            yield
        except KeyboardInterrupt:
            self._interrupted = True


def _too_long(problem: Problem) -> InfeasibleError:
    network = problem.network
    tasks = [task for task, long in enumerate(problem.long) if long]
    return InfeasibleError(
        f"no balance exists without parallel stations: the cycle time "
        f"{show(problem.in_units(problem.cycle_time))} is shorter than {network.names(tasks)}; "
        f"it must be at least {show(problem.in_units(max(problem.times)))}"
    )
