"""Stations against moves: each further station may save some."""

import math

from ushape.model.moves import Option, count_moves
from ushape.model.problem import Plan, Problem
from ushape.search.driver import Driver
from ushape.search.second_goals import Chosen, Homes, fewest_moves

_MAIN_SHARE = 0.8  # of the time that is left goes to the line that is returned,
_SIDE_SHARE = 0.5  # and then this to each line that is only mentioned
_SIDE_PATIENCE = 5_000_000  # steps without a gain, for those
_FURTHER_STAGES = 2


class TradeOff:
    """The lines met so far, and by a number of stages the moves that no line within it beats."""

    def __init__(self, driver: Driver, problem: Problem, homes: Homes, plans: list[Plan]) -> None:
        self._driver, self._problem, self._homes = driver, problem, homes
        self._plans, self._bounds = plans, dict[int, int]()

    def choose(self, max_stations: int | None, share: float) -> Chosen:
        """Return the fewest moves at the fewest stations, or within `max_stations`."""
        if max_stations is None:
            self._search(None, _MAIN_SHARE * share)
            for further in range(1, _FURTHER_STAGES + 1):
                self._search(self._fewest + further, _SIDE_SHARE * share, _SIDE_PATIENCE)
            return self._best(self._fewest)
        most = min(max_stations - self._problem.extra_stations, self._problem.longest_line)
        self._search(most, _MAIN_SHARE * share)
        stages = most + 1
        while self._fewest < len(self._best(most).plan) < stages:  # as few moves with fewer?
            stages = len(self._best(most).plan)
            self._search(stages - 1, _SIDE_SHARE * share, _SIDE_PATIENCE)
        self._search(self._fewest, _SIDE_SHARE * share, _SIDE_PATIENCE)
        return self._best(most)

    def add(self, plan: Plan) -> None:
        """Take a line that was found elsewhere."""
        self._plans.append(plan)

    def options(self, chosen: Plan, bound: int) -> tuple[Option, ...]:
        """Return the lines that no other beats in both stations and moves, `chosen` among them."""
        self.add(chosen)
        self._bounds[len(chosen)] = max(bound, self._bounds.get(len(chosen), 0))
        best = (self._best(stages) for stages in sorted(set(map(len, self._plans))))
        extra = self._problem.extra_stations
        by_stations = {
            len(plan): Option(len(plan) + extra, self._moves(plan), self._best(len(plan)).bound)
            for plan in (*(plan for plan, _ in best), chosen)
        }
        return tuple(sorted(by_stations.values()))

    @property
    def _fewest(self) -> int:
        return min(map(len, self._plans))

    def _best(self, stages: int) -> Chosen:
        """Return what is known within so many stages. A bound for more holds for fewer too."""
        plans = (plan for plan in self._plans if len(plan) <= stages)
        bounds = (bound for within, bound in self._bounds.items() if within >= stages)
        return Chosen(min(plans, key=lambda p: (self._moves(p), len(p))), max(bounds, default=0))

    def _search(self, stages: int | None, share: float, patience: float = math.inf) -> None:
        given = self._driver, self._problem, self._homes, self._best(stages or self._fewest)
        plan, bound = fewest_moves(*given, stages=stages, share=share, patience=patience)
        self.add(plan)
        within = stages or len(plan)
        self._bounds[within] = max(bound, self._bounds.get(within, 0))

    def _moves(self, plan: Plan) -> int:
        return count_moves(self._homes, plan)
