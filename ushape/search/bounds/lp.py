"""The bin-packing LP with at most one long task a stage (Gilmore and Gomory), by column generation.

With stations by choice the bins have several sizes: one of L layers holds L times as much, costs L,
and has no long task unless L is 1.

Nothing rests on floating point. The duals are only a proposal for weights: they are rounded to
integers, and the pricing then finds a weight that no stage exceeds, for each of its layers.
"""

from typing import Any

import highspy
import numpy as np

from ushape.bounds.weighting import Weighting
from ushape.search.bounds.pricing import LimitPricing, SizePricing, Stages
from ushape.search.kernels.bits import Flags, Floats, Ints
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.machinery.clock import Clock

DUAL, PRIMAL = 1, 4  # the simplex methods of HiGHS

_SMOOTHING = 0.5  # Wentges: price between the master's duals and the best so far
_TRACE = 1e-3  # the demand for a task that is placed: it still gets the weight that it can
_GAP = 2e-3  # layers between the LP's two bounds at which it counts as solved
_STEPS_PER_ROUND = 2_000  # and two for each pair of rows
_SLOW_PRICING = 100_000  # steps
_MOST_COLUMNS, _KEPT_COLUMNS = 6, 4  # for each row
_FEWEST_ADDED, _ROWS_PER_ADDED = 20, 3  # columns in one round


class PackingLP:
    """Its columns are stages, and they stay from one solve to the next."""

    def __init__(self, tasks: Tasks, limits: bool = False) -> None:
        """With `limits`, the stages keep the stage limits too."""
        self._pricing = LimitPricing(tasks) if limits else SizePricing(tasks)
        self._most_layers = int(tasks.choices[-1])
        self._row_of_task = self._pricing.row_of_task
        self._rows = np.arange(self._row_of_task.max() + 1)
        self._master = self._start_master()
        self._cost = _STEPS_PER_ROUND + len(self._rows) ** 2 * 2
        self.ceiling = np.inf  # the layers that the last solve can show at most, if it goes on
        self.steps = 0  # the work done so far, in about the beam's steps

    def solve(
        self, left: Flags, known: Floats, rounds: int, clock: Clock
    ) -> tuple[Weighting | None, bool]:
        """Return a weighting by which the tasks `left` need more layers than by `known`, if any.

        `known` is a weighting with capacity 1. The new one too is valid for all tasks.
        Also return whether the LP was solved within the rounds.
        """
        master, rows = self._master, len(self._rows)
        demand = np.bincount(self._row_of_task, np.where(left, 1, _TRACE), rows)
        master.changeRowsBounds(rows, self._rows, demand, np.full(rows, np.inf))
        centre, best = np.zeros(rows), None
        centre[self._row_of_task] = known.clip(0)
        value = float(known[left].sum())
        self._drop_stale_columns()
        for done in range(rounds):
            # New demands keep the basis dual feasible, and new columns keep it primal feasible.
            self.steps += self._cost
            if not solved(master, PRIMAL if done else DUAL, clock) or not clock.left:
                break
            duals = np.clip(master.getSolution().row_dual, 0, self._most_layers)
            self.ceiling = float(duals @ demand)
            for proposal in (_SMOOTHING * centre + (1 - _SMOOTHING) * duals, duals):
                weights, capacity, stages = self._pricing.price(proposal)
                self.steps += self._pricing.steps
                if weights @ demand / capacity > value:
                    value, centre = float(weights @ demand / capacity), weights / capacity
                    best = Weighting(weights[self._row_of_task].tolist(), capacity)
                if added := self._add_violated(stages, duals):
                    break
            if self.ceiling - value < _GAP or not (added or self._pricing.look_further()):
                return best, True
            if self._pricing.steps > _SLOW_PRICING:  # the others must not wait for many of them
                break
        return best, False

    def _drop_stale_columns(self) -> None:
        """Keep the master small: drop the stages that are furthest from being used."""
        rows, master = len(self._rows), self._master
        if master.getNumCol() > _MOST_COLUMNS * rows:
            costs = np.array(master.getSolution().col_dual)
            costs = np.append(costs, np.zeros(master.getNumCol() - len(costs)))
            basic = master.getBasicVariables()[1]
            costs[basic[basic >= 0]] = costs[: 2 * rows] = -np.inf
            stale = np.sort(np.argsort(costs, kind="stable")[_KEPT_COLUMNS * rows :])
            master.deleteCols(len(stale), stale)

    def _add_violated(self, stages: Stages, duals: Floats) -> bool:
        """Add those of the stages just priced that outweigh their layers most, by the duals."""
        weights = np.append(duals, 0)[stages.rows].sum(axis=1) / stages.layers
        most = max(_FEWEST_ADDED, len(duals) // _ROWS_PER_ADDED)
        chosen = np.argsort(-weights, kind="stable")[:most]
        chosen = chosen[weights[chosen] > 1 + 1e-7]
        self._add_stages(self._master, stages.rows[chosen], stages.layers[chosen])
        return bool(len(chosen))

    def _add_stages(self, master: Any, stages: Ints, layers: Ints) -> None:
        """Add a column for each of `stages`, which list rows of the LP and are padded with -1."""
        count, rows = len(stages), len(self._rows)
        cells = (np.arange(count)[:, None] * rows + stages)[stages >= 0]
        cells, copies = np.unique(cells, return_counts=True)
        starts = np.searchsorted(cells, np.arange(count) * rows)
        lower, upper = np.zeros(count), np.full(count, np.inf)
        master.addCols(
            count, layers.astype(float), lower, upper, len(cells), starts, cells % rows, copies
        )

    def _start_master(self) -> Any:
        rows = len(self._rows)
        master = new_master(rows)
        master.setOptionValue("presolve", "off")
        self._add_stages(master, np.arange(rows)[:, None], self._pricing.layers_alone)
        # A task may stand in for a smaller one. These columns keep the duals from swinging.
        count, cells = len(self._pricing.stand_ins), self._pricing.stand_ins.ravel()
        signs = np.tile([1.0, -1.0], count)
        zeros, starts = np.zeros(count), 2 * np.arange(count)
        master.addCols(
            count, zeros, zeros, np.full(count, np.inf), len(cells), starts, cells, signs
        )
        return master


def new_master(rows: int) -> Any:
    """Return an LP without columns, in which each row is to be covered once."""
    master: Any = highspy.Highs()  # its type stubs lack methods that it has
    master.silent()
    master.setOptionValue("threads", 1)  # on Windows, more would hang as our thread ends
    nothing = np.zeros(0)
    master.addRows(rows, np.ones(rows), np.full(rows, np.inf), 0, nothing, nothing, nothing)
    return master


def solved(master: Any, method: int, clock: Clock) -> bool:
    """Run a simplex method. Return whether it reached the optimum in the time."""
    master.setOptionValue("simplex_strategy", method)
    master.setOptionValue("time_limit", master.getRunTime() + clock.left)
    if master.run() == highspy.HighsStatus.kError:  # this thread has a scheduler of another size
        master.setOptionValue("threads", 0)
        master.run()
    return bool(master.getModelStatus() == highspy.HighsModelStatus.kOptimal)
