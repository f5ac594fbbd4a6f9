"""The search for the shortest cycle time with a given number of stations.

A longer cycle time can need more stations, because a task that stops being long loses the parallel
stations that others shared. But within a *span* of cycle times, in which that happens to no
task, a longer one never does. So each span is bisected by itself.
"""

from functools import lru_cache
from threading import Lock

from ushape.model.problem import Plan, Problem
from ushape.search.machinery.clock import Clock
from ushape.search.objectives.findings import Verdict
from ushape.search.objectives.spans import at_ticks, end_of_span, least_cycle_time, tightest
from ushape.search.objectives.stages import Resources, StageSearch

_FIRST_STEPS = 20_000
_GROWTH = 4
_TOP_SHARE = 4  # the probe just below the best gets so many times the steps: it can end the search
_FIRST_STRIDE, _STRIDE = 500, 4  # after a miss, go up by this part of the cycle time; then faster
_OPEN_SEARCHES = 24  # kept from one round to the next, with what they have learnt


class CycleTimeSearch:
    """The `best` cycle time so far with its `plan`; none below `least` works. Both in ticks.

    Several threads may call `finish` at once: they then share each probe.
    """

    def __init__(
        self,
        problem: Problem,
        plan: Plan,
        stations: int,
        resources: Resources,
        parallel: bool = True,
    ) -> None:
        self.plan, self.best = plan, self._tightest(problem, plan)
        self.least = least_cycle_time(problem, stations, parallel)
        self._problem, self._stations, self._resources = problem, stations, resources
        self._refuted: dict[int, int] = {}  # by the end of a span: no line up to this cycle time
        self._lock = Lock()
        self._search_at = lru_cache(_OPEN_SEARCHES)(self._new_search)

    def finish(self, clock: Clock) -> None:
        """Go over the open spans again and again, each time with more steps for a probe."""
        steps = _FIRST_STEPS
        while self.least < self.best and clock.left:
            self.descend(self.least, clock, steps)
            start = self.least
            while start < self.best and clock.left:
                start = self._narrow(start, clock, steps) + 1
            steps *= _GROWTH

    def descend(self, low: int, clock: Clock, steps: int) -> None:
        """Bisect for a better balance at `low` or above, as if there were only one span."""
        gap = 0  # the best cycle time is mostly near the bound, so start there and stride out
        while low < self.best and clock.left:
            probe = min(low + gap, (low + self.best) // 2)
            if self._probe(probe, clock, steps) is not Verdict.FOUND:
                low, gap = probe + 1, _STRIDE * gap + 1 + probe // _FIRST_STRIDE

    def _narrow(self, start: int, clock: Clock, steps: int) -> int:
        """Work on the span from `start` on, and return its end."""
        end = end_of_span(self._problem, start)
        top = min(end, self.best - 1)
        start = max(start, self._refuted.get(end, 0) + 1)
        top_steps = steps * (_TOP_SHARE if top == self.best - 1 else 1)
        verdict = self._probe(top, clock, top_steps) if start <= top else Verdict.REFUTED
        if verdict is Verdict.FOUND:
            self.descend(start, clock, steps)
        if verdict is not Verdict.REFUTED and start == self.least:
            self._raise_bound(start, min(top, self.best - 1), clock, steps)
        return end

    def _raise_bound(self, low: int, high: int, clock: Clock, steps: int) -> None:
        """Bisect for the highest cycle time from `low` to `high` that can be refuted."""
        while low <= high:
            middle = (low + high) // 2
            if self._probe(middle, clock, steps) is Verdict.REFUTED:
                low = middle + 1
            else:
                high = middle - 1

    def _probe(self, cycle_time: int, clock: Clock, steps: int) -> Verdict:
        """Search whether the stations are enough at a cycle time, and record what that shows."""
        end = end_of_span(self._problem, cycle_time)
        if cycle_time <= self._refuted.get(end, 0):
            return Verdict.REFUTED
        if not clock.left:
            return Verdict.OPEN
        with self._lock:
            search = self._search_at(cycle_time)
            search.near = self.plan if cycle_time == self.best - 1 else None
        search.finish(clock, steps)
        verdict, plan = search.findings.verdict()
        with self._lock:
            if plan is not None and (found := self._tightest(search.problem, plan)) < self.best:
                self.plan, self.best = plan, found
            if verdict is Verdict.REFUTED:
                self._refuted[end] = max(cycle_time, self._refuted.get(end, 0))
                self._skip_refuted()
        return verdict

    def _skip_refuted(self) -> None:
        """Raise `least` past all that is refuted, span after span."""
        while (last := self._refuted.get(end_of_span(self._problem, self.least), 0)) >= self.least:
            self.least = last + 1

    def _new_search(self, cycle_time: int) -> StageSearch:
        problem = self._problem_at(cycle_time)
        return StageSearch(problem, self._resources, limit=self._stations - problem.extra_stations)

    def _problem_at(self, cycle_time: int) -> Problem:
        return at_ticks(self._problem, cycle_time)

    def _tightest(self, problem: Problem, plan: Plan) -> int:
        return tightest(problem, plan)
