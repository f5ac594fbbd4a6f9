"""The proof that a problem needs so many stations: weights, and states that lead nowhere."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from ushape.basics.errors import UshapeError
from ushape.basics.wording import counted
from ushape.checker.stages import NextStage
from ushape.checker.weights import Weights, evident, heaviest_layer
from ushape.model.closure import members
from ushape.model.problem import Problem


class CertificateError(UshapeError):
    """A certificate does not prove what it says."""


class State(NamedTuple):
    """The bitset of tasks that are left after so many layers, in so many stages."""

    left: int
    layers: int = 0
    stages: int = 0


@dataclass(frozen=True)
class Proof:
    """Every line has at least `stations`. No line with fewer passes one of the `states`.

    With a `skeleton`, those tasks need the stations even without the others.
    """

    stations: int
    weights: Sequence[Weights] = ()
    states: Sequence[State] = ()
    relaxed: bool = True
    skeleton: int = 0


class Refutation:
    """The argument that no line has `most` layers or fewer, by induction from the last stage.

    A state is ruled out if its tasks weigh too much for the layers that remain, or if it is listed.
    The list is sound if every load leads from a listed state to one that is ruled out.
    """

    def __init__(self, problem: Problem, proof: Proof, step: Callable[[], None]) -> None:
        self.weights = [*evident(problem), *proof.weights]
        self.start = State(proof.skeleton or (1 << len(problem)) - 1)
        self.most = proof.stations - problem.extra_stations - 1
        self._next = NextStage(problem, self.start.left, proof.relaxed, step)
        self._listed: dict[tuple[int, int], int] = {}  # the fewest layers, by `_key`
        for state in proof.states:
            self.add(state)

    def add(self, state: State) -> None:
        """List a state."""
        key = self._key(state)
        self._listed[key] = min(state.layers, self._listed.get(key, state.layers))

    def rules_out(self, state: State) -> bool:
        """Return whether the tasks of a state cannot be finished."""
        return self._is_lost(state) or any(
            weights.layers(state.left) > self.most - state.layers for weights in self.weights
        )

    def open_after(self, state: State) -> Iterator[State]:
        """Yield the states that the next stage can leave, and that are not ruled out."""
        totals = [(weights, weights.total(state.left)) for weights in self.weights]

        @cache
        def demands(layers: int) -> list[tuple[Callable[[int], int], int]]:
            """This stage must take what the layers after it cannot hold."""
            return [
                (weights.values.__getitem__, least)
                for weights, total in totals
                if (least := total - (self.most - layers) * weights.capacity) > 0
            ]

        for load, cost in self._next.loads(state.left, state.stages + 1):
            layers = state.layers + cost
            stages = state.stages + 1 if self._next.numbered else layers  # which need not be stored
            if not self._is_lost(after := State(state.left ^ load, layers, stages)):
                tasks = list(members(load))
                if all(sum(map(weight, tasks)) >= least for weight, least in demands(layers)):
                    yield after

    def _is_lost(self, state: State) -> bool:
        if state.layers >= self.most:
            return state.layers > self.most or bool(state.left)
        # What cannot be finished in more layers cannot in fewer.
        listed = self._listed.get(self._key(state))
        return bool(state.left) and listed is not None and listed <= state.layers

    def _key(self, state: State) -> tuple[int, int]:
        return state.left, state.stages if self._next.numbered else 0


def evident_stations(problem: Problem) -> int:
    """Return the stations that every line needs, by arguments that take no certificate."""
    network, everything = problem.network, (1 << len(problem)) - 1
    layers = max(
        1,
        *(weights.layers(everything) for weights in evident(problem)),
        *(min(fixed.stages) for fixed in network.rules.fixed_stage),
        *(-(-len(kinds.labels) // kinds.most) for kinds in network.quantities.kinds.values()),
    )
    # Under a peak, no station gives any one model more than so many cycle times.
    room = (network.limits.peak or 1) * problem.cycle_time
    return max(
        layers + problem.extra_stations,
        problem.stations_for(range(len(problem))),
        *(-(-sum(times) // room) for times in problem.model_times),
    )


def check(problem: Problem, proof: Proof, step: Callable[[], None]) -> None:
    """Raise a `CertificateError` unless the proof holds for this problem."""
    for number, weights in enumerate(proof.weights, 1):
        if (heaviest := heaviest_layer(problem, weights.values)) > weights.capacity:
            raise CertificateError(
                f"a stage can hold {heaviest:,} of weighting {number}, not {weights.capacity:,}"
            )
    if proof.skeleton and not proof.relaxed:  # a stage may need a task that is left out
        raise CertificateError("a proof for some of the tasks cannot count on rules or limits")
    refutation, fewer = Refutation(problem, proof, step), counted(proof.stations - 1, "station")
    if proof.stations > evident_stations(problem) and not refutation.rules_out(refutation.start):
        raise CertificateError(f"nothing in it rules out {fewer}")
    for state in dict.fromkeys(proof.states):
        if next(refutation.open_after(state), None) is not None:
            raise CertificateError(
                f"it leaves open a way to fill stage {state.stages + 1:,} of a line of {fewer}"
            )
