"""The stage limits as families of constraints. Each is exact, and all coefficients are whole."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, compress, product
from typing import Any

import pulp

from exact.mip.program import BACK, FRONT, Program
from exact.mip.start import layers_in
from ushape.basics.numbers import ceil_sqrt
from ushape.model.closure import members
from ushape.model.problem import Plan

_Terms = list[tuple[int, Any]]


class LimitRows:
    """The rows and the further variables of the stage limits."""

    def __init__(self, program: Program) -> None:
        self.program, self.problem = program, program.problem
        self.limits, self.quantities = self.problem.network.limits, self.problem.network.quantities
        deviations = self.quantities.deviations
        numerator, denominator = self.problem.margin_per_deviation
        # A stage's margin in ticks is the root of the sum of its `squares`, over `self.divisor`.
        self.squares = [(numerator * d) ** 2 for d in deviations.values] if deviations else []
        self.divisor = denominator
        self.digits: list[list[Any]] = []  # of each stage's margin, from the lowest

    def rows(self) -> Iterator[Any]:
        """Yield all constraints. The program's own must have been made."""
        if not self.limits.binding:
            return
        widest = self._widest_margin()
        for stage in self.program.stages:
            walk: _Terms = []
            if self.program.legs_matter and self.problem.crossing:
                walk = [(self.problem.crossing, self.program.share(f"crosses_{stage + 1}"))]
                yield from self._crossing(stage, walk[0][1])
            names = (f"margin_{stage + 1}_{place}" for place in range(widest.bit_length()))
            self.digits.append([self.program.integer(name, 1) for name in names])
            yield from self._square_root(stage, widest)
            yield from self._on_time(stage, walk)
            yield from self._peak(stage, walk)
            yield from self._sums(stage)
            yield from self._kinds(stage)

    def _crossing(self, stage: int, crosses: Any) -> Iterator[Any]:
        """A stage crosses if it uses both legs."""
        uses = [self.program.share(f"uses_{leg}{stage + 1}") for leg in "fb"]
        for side, used in enumerate(uses):
            for there in self.program.on_leg(stage, side).values():
                yield there <= used
        yield pulp.lpSum(uses) <= self.program.open[stage] + crosses

    def _square_root(self, stage: int, widest: int) -> Iterator[Any]:
        """The margin m is whole ticks with m squared at least z squared times the variance.

        As all else in `_on_time` is whole ticks too, nothing is lost by rounding the root up. In
        the binary digits of m, its square is linear but for products of two digits, and a product
        that only ever helps is a variable below both. The second row is the chord of the square,
        which changes no whole solution and tightens the others.
        """
        if not widest:
            return
        digits = self.digits[stage]
        square = [(4**place, digit) for place, digit in enumerate(digits)]
        for a, b in combinations(range(len(digits)), 2):
            both = self.program.share(f"margin_{stage + 1}_{a}_and_{b}")
            yield both <= digits[a]
            yield both <= digits[b]
            square.append((2 ** (a + b + 1), both))
        chord = [(widest * 2**place, digit) for place, digit in enumerate(digits)]
        for above in (square, chord):
            terms = [*self._held(stage, self.squares), *_multiplied(-(self.divisor**2), above)]
            yield from self.program.at_most_zero(terms)

    def _on_time(self, stage: int, walk: _Terms) -> Iterator[Any]:
        """load + walk + margin <= q C. With neither walk nor margin, that is (6)."""
        margin = [(2**place, digit) for place, digit in enumerate(self.digits[stage])]
        if walk or margin:
            load = self._held(stage, self._beyond_its_room(self.problem.times, Fraction(1)))
            room = (-self.problem.cycle_time, self.program.layers[stage])
            yield from self.program.at_most_zero([*load, *walk, *margin, room])

    def _peak(self, stage: int, walk: _Terms) -> Iterator[Any]:
        """For each pair of models: the one's front + the other's back + walk <= P q C."""
        if not (peak := self.limits.peak):
            return
        legs = [self.program.on_leg(stage, side) for side in (FRONT, BACK)]
        models = [self._beyond_its_room(times, peak) for times in self.problem.model_times]
        room = (-peak.numerator * self.problem.cycle_time, self.program.layers[stage])
        for pair in product(models, models if legs[BACK] else models[:1]):
            work = [
                (times[task], there)
                for times, leg in zip(pair, legs, strict=True)
                for task, there in leg.items()
            ]
            yield from self.program.at_most_zero(
                [*work, *_multiplied(peak.denominator, walk), room]
            )

    def _sums(self, stage: int) -> Iterator[Any]:
        """A column's sum <= V, whatever the stage's q."""
        for column in self.quantities.capped:
            room = (-column.cap, self.program.open[stage])
            yield from self.program.at_most_zero([*self._held(stage, column.values), room])

    def _kinds(self, stage: int) -> Iterator[Any]:
        """A stage has a label if one of its tasks has, and at most N of a column's."""
        for column, kinds in enumerate(self.quantities.kinds.values(), 1):
            if kinds.most < (labels := len(kinds.labels)):
                names = (f"has_{column}_{label + 1}_{stage + 1}" for label in range(labels))
                has = list(map(self.program.share, names))
                for own, inside in self._held(stage, kinds.sets):
                    yield from (inside <= has[label] for label in members(own))
                yield pulp.lpSum(has) <= kinds.most * self.program.open[stage]

    def _held(self, stage: int, weights: Sequence[int]) -> _Terms:
        return [(w, x[stage]) for w, x in zip(weights, self.program.x, strict=True) if stage in x]

    def _beyond_its_room(self, times: Sequence[int], peak: Fraction) -> list[int]:
        """Return each time less P C for each full station, times the denominator of P."""
        room = peak.numerator * self.problem.cycle_time
        pairs = zip(times, self.problem.full_stations, strict=True)
        return [time * peak.denominator - room * full for time, full in pairs]

    def _widest_margin(self) -> int:
        """Return a margin that no stage exceeds: that of a long task and a cycle of short ones."""
        problem, squares = self.problem, self.squares
        if not any(squares):
            return 0
        if problem.by_choice:  # a stage may then hold several of either
            return self._margin(sum(squares))
        total = max(compress(squares, problem.long), default=0)
        short = [task for task, square in enumerate(squares) if square and not problem.long[task]]
        left = problem.cycle_time
        for task in sorted(short, key=lambda task: Fraction(problem.times[task], squares[task])):
            if left < 0:
                break
            total, left = total + squares[task], left - problem.times[task]
        return self._margin(total)

    def _margin(self, squares: int) -> int:
        return -(-ceil_sqrt(squares) // self.divisor)

    def values_of(self, plan: Plan) -> dict[str, int]:
        """Return the whole variables' values for a plan."""
        values: dict[str, int] = {}
        for digits, (front, back) in zip(self.digits, plan, strict=False):
            if digits:
                margin = self._margin(sum(self.squares[task] for task in (*front, *back)))
                values |= {digit.name: margin >> place & 1 for place, digit in enumerate(digits)}
        return values

    def forbidding(self, front: Sequence[int], back: Sequence[int]) -> Iterator[Any]:
        """Yield rows against a stage that is too full, and against all with further short tasks.

        Under limits, a long task's further stations may make room for it.
        """
        program, tasks = self.program, {*front, *back}
        long = [task for task in program.tasks if self.problem.long[task] and task not in tasks]
        for stage in program.stages:
            helped = program.count(stage, long if self.limits.binding else ())
            yield self._there(stage, front, back) - helped <= (len(tasks) - 1) * program.open[stage]

    def charging(self, front: Sequence[int], back: Sequence[int]) -> Iterator[Any]:
        """Yield rows that give any stage with these tasks at least the stations that they need."""
        program, tasks = self.program, {*front, *back}
        layers = layers_in(self.problem, front, back)
        others = [
            (task, min(full, layers))
            for task, full in enumerate(self.problem.full_stations)
            if task not in tasks
        ]
        for stage in program.stages if layers > 1 else ():
            missing = len(tasks) - self._there(stage, front, back)
            yield program.layers[stage] + program.held(stage, others) + layers * missing >= layers

    def _there(self, stage: int, front: Sequence[int], back: Sequence[int]) -> Any:
        """Return how many of these tasks are in a stage, on these legs if that matters."""
        program = self.program
        if not program.legs_matter:
            return program.count(stage, [*front, *back])
        legs = ((program.on_leg(stage, FRONT), front), (program.on_leg(stage, BACK), back))
        return pulp.lpSum(on.get(task, 0) for on, leg in legs for task in leg)


def _multiplied(factor: int, terms: _Terms) -> _Terms:
    return [(factor * weight, term) for weight, term in terms]
