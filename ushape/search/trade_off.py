"""Stations against moves: each further station may save some."""

import math
from functools import partial

from ushape.model.moves import Option, count_moves
from ushape.model.problem import Plan, Problem
from ushape.search.driver import Driver
from ushape.search.lines.plans import ample_layers, layers_in
from ushape.search.second_goals import Chosen, Homes, fewest_moves

_MAIN_SHARE = 0.8  # of the time that is left goes to the line that is returned,
_SIDE_SHARE = 0.5  # and then this to each line that is only mentioned
_SIDE_PATIENCE = 5_000_000  # steps without a gain, for those
_FURTHER_LAYERS = 2


class TradeOff:
    """The lines met so far, and by a number of layers the moves that no line within it beats."""

    def __init__(self, driver: Driver, problem: Problem, homes: Homes, plans: list[Plan]) -> None:
        self._driver, self._problem, self._homes = driver, problem, homes
        self._plans, self._bounds = plans, dict[int, int]()
        self._layers = partial(layers_in, problem)

    def choose(self, max_stations: int | None, share: float) -> Chosen:
        """Return the fewest moves at the fewest stations, or within `max_stations`."""
        if max_stations is None:
            self._search(None, _MAIN_SHARE * share)
            for further in range(1, _FURTHER_LAYERS + 1):
                self._search(self._fewest + further, _SIDE_SHARE * share, _SIDE_PATIENCE)
            return self._best(self._fewest)
        most = min(max_stations - self._problem.extra_stations, ample_layers(self._problem))
        self._search(most, _MAIN_SHARE * share)
        layers = most + 1
        while (
            self._fewest < self._layers(self._best(most).plan) < layers
        ):  # as few moves with fewer?
            layers = self._layers(self._best(most).plan)
            self._search(layers - 1, _SIDE_SHARE * share, _SIDE_PATIENCE)
        self._search(self._fewest, _SIDE_SHARE * share, _SIDE_PATIENCE)
        return self._best(most)

    def add(self, plan: Plan) -> None:
        """Take a line that was found elsewhere."""
        self._plans.append(plan)

    def options(self, chosen: Plan, bound: int) -> tuple[Option, ...]:
        """Return the lines that no other beats in both stations and moves, `chosen` among them."""
        self.add(chosen)
        self._bounds[self._layers(chosen)] = max(bound, self._bounds.get(self._layers(chosen), 0))
        best = (self._best(layers) for layers in sorted(set(map(self._layers, self._plans))))
        extra = self._problem.extra_stations
        plans = {self._layers(plan): plan for plan in (*(plan for plan, _ in best), chosen)}
        return tuple(
            Option(layers + extra, self._moves(plan), self._best(layers).bound)
            for layers, plan in sorted(plans.items())
        )

    @property
    def _fewest(self) -> int:
        return min(map(self._layers, self._plans))

    def _best(self, layers: int) -> Chosen:
        """Return what is known within so many layers. A bound for more holds for fewer too."""
        plans = (plan for plan in self._plans if self._layers(plan) <= layers)
        bounds = (bound for within, bound in self._bounds.items() if within >= layers)
        return Chosen(
            min(plans, key=lambda p: (self._moves(p), self._layers(p))), max(bounds, default=0)
        )

    def _search(self, layers: int | None, share: float, patience: float = math.inf) -> None:
        given = self._driver, self._problem, self._homes, self._best(layers or self._fewest)
        plan, bound = fewest_moves(*given, layers=layers, share=share, patience=patience)
        self.add(plan)
        within = layers or self._layers(plan)
        self._bounds[within] = max(bound, self._bounds.get(within, 0))

    def _moves(self, plan: Plan) -> int:
        return count_moves(self._homes, plan)
