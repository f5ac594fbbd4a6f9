"""The second goals that are pursued, and what a line costs under them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ushape.model.closure import essential
from ushape.model.moves import count_moves
from ushape.model.problem import Plan, Problem
from ushape.search.kernels.problem.costs import CROSSING, FURTHER, MOVE, NEW, NO_COSTS, SPLIT, Costs
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.lines.plans import filled_layers, further_stations

_UNIT_BEFORE = {SPLIT: CROSSING, CROSSING: FURTHER, FURTHER: MOVE, MOVE: 2**63}
_PRICE_OF_EARLIER = 5  # for each goal that one comes before
_MOST_ADRIFT = (3, 0.3)  # moves that a task adrift counts for: by its size, and as such


class Goals(NamedTuple):
    """In their order. Levelling comes after all of them, and keeps what they have reached."""

    homes: Sequence[int | None] | None = None  # each task's stage today, for the fewest moves
    further: bool = False  # the fewest further stations, and so the most stages
    crossings: bool = False
    splits: bool = False  # the fewest direct arcs between stages

    @property
    def unit(self) -> int:
        """The cost of one step in the last goal."""
        return (
            SPLIT
            if self.splits
            else CROSSING
            if self.crossings
            else FURTHER
            if self.further
            else MOVE
        )

    def cost(self, problem: Problem, plan: Plan) -> int:
        """Return the cost of a plan."""
        cost = MOVE * count_moves(self.homes, plan) if self.homes else 0
        if self.further:
            cost += FURTHER * further_stations(problem, plan)
        if self.crossings:
            cost += CROSSING * sum(bool(front and back) for front, back in plan)
        if self.splits:
            network = problem.network
            stage = {task: k for k, legs in enumerate(plan) for leg in legs for task in leg}
            direct = enumerate(essential(network.successors, network.descendants))
            cost += SPLIT * sum(stage[a] != stage[b] for a, after in direct for b in after)
        return cost

    def earlier(self, cost: int) -> int:
        """Return the part of a cost that the goals before the last one make."""
        return cost - cost % _UNIT_BEFORE[self.unit]

    def arrays(
        self, problem: Problem, tasks: Tasks, budget: int, price: float, rng: np.random.Generator
    ) -> Costs:
        """Return the goals for the kernels, with one step in the last at a `price`."""
        if not any(self):
            return NO_COSTS
        prices = []
        for pursued in reversed(self):
            prices.append(float(price) if pursued else 0.0)
            price *= _PRICE_OF_EARLIER if pursued else 1
        split, crossing, further, move = prices
        homes = self.homes or [None] * len(tasks.rests)
        home = np.array([NEW if stage is None else stage for stage in homes], np.int64)
        by_home = np.lexsort((tasks.rests, home)).astype(np.int64)
        by_size, as_such = rng.random(2) * _MOST_ADRIFT
        adrift = move * (by_size * tasks.rests / tasks.cycle_time + as_such)
        return Costs(
            active=True,
            budget=budget,
            move_price=move,
            further_price=further,
            crossing_price=crossing if tasks.sides == 2 else 0.0,
            split_price=split,
            adrift=adrift if move else adrift[:0],
            filled=np.array(filled_layers(problem) if further else [], np.int64),
            home=home,
            by_home=by_home[home[by_home] != NEW],
        )
