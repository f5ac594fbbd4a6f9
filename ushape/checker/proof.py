"""The proof that a problem needs so many stations: weights, and states that lead nowhere."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from ushape.basics.errors import UshapeError
from ushape.basics.wording import counted
from ushape.checker.stages import NextStage
from ushape.checker.weights import Weights, evident, heaviest_stage
from ushape.model.closure import members
from ushape.model.problem import Problem


class CertificateError(UshapeError):
    """A certificate does not prove what it says."""


@dataclass(frozen=True)
class Proof:
    """Every line has at least `stations`. `states[k]` lists sets of tasks left after k stages."""

    stations: int
    weights: Sequence[Weights] = ()
    states: Sequence[Sequence[int]] = field(default_factory=list)
    relaxed: bool = True


class Refutation:
    """The argument that no line has at most `most` stages, by induction from the last stage.

    A state is ruled out if its tasks weigh too much for the stages that remain, or if it is listed.
    The list is sound if every load leads from a listed state to one that is ruled out.
    """

    def __init__(
        self,
        problem: Problem,
        most: int,
        weights: Sequence[Weights],
        relaxed: bool,
        step: Callable[[], None],
    ) -> None:
        self.weights = [*evident(problem), *weights]
        self._most, self._next = most, NextStage(problem, relaxed, step)
        self._listed: dict[int, set[int]] = {}  # the depths of each state

    def add(self, left: int, depth: int) -> None:
        """List a state that is reached after `depth` stages."""
        self._listed.setdefault(left, set()).add(depth)

    def rules_out(self, left: int, depth: int) -> bool:
        """Return whether the tasks `left` cannot be finished after `depth` stages."""
        return self._is_lost(left, depth) or any(
            weights.stages(left) > self._most - depth for weights in self.weights
        )

    def open_after(self, left: int, depth: int) -> Iterator[int]:
        """Yield the states that the next stage can leave, and that are not ruled out."""
        later = self._most - depth - 1
        demands = [  # this stage must take what the later ones cannot hold
            (weights.values.__getitem__, least)
            for weights in self.weights
            if (least := weights.total(left) - later * weights.capacity) > 0
        ]
        for load in self._next.loads(left, depth + 1):
            if self._is_lost(left ^ load, depth + 1):
                continue
            tasks = list(members(load))
            if all(sum(map(weight, tasks)) >= least for weight, least in demands):
                yield left ^ load

    def _is_lost(self, left: int, depth: int) -> bool:
        if depth >= self._most:
            return depth > self._most or bool(left)
        if not (left and (depths := self._listed.get(left))):
            return False
        # What cannot be finished in more stages cannot in fewer, unless the rules count stages.
        return depth in depths if self._next.numbered else min(depths) <= depth


def evident_stations(problem: Problem) -> int:
    """Return the stations that every line needs, by arguments that take no certificate."""
    network, everything = problem.network, (1 << len(problem)) - 1
    kinds = zip(network.quantities.kinds.values(), network.limits.max_kinds.values(), strict=True)
    stages = max(
        1,
        *(weights.stages(everything) for weights in evident(problem)),
        *(min(fixed.stages) for fixed in network.rules.fixed_stage),
        *(-(-len(column.labels) // most) for column, most in kinds),
    )
    # Under a peak, no station gives any one model more than so many cycle times.
    room = (network.limits.peak or 1) * problem.cycle_time
    return max(
        [stages + problem.extra_stations, *(-(-sum(m) // room) for m in problem.model_times)]
    )


def check(problem: Problem, proof: Proof, step: Callable[[], None]) -> None:
    """Raise a `CertificateError` unless the proof holds for this problem."""
    for number, weights in enumerate(proof.weights, 1):
        if (heaviest := heaviest_stage(problem, weights.values)) > weights.capacity:
            raise CertificateError(
                f"a stage can hold {heaviest:,} of weighting {number}, not {weights.capacity:,}"
            )
    most = proof.stations - problem.extra_stations - 1
    refutation = Refutation(problem, most, proof.weights, proof.relaxed, step)
    states = [(left, depth) for depth, layer in enumerate(proof.states) for left in layer]
    for state in states:
        refutation.add(*state)
    fewer = counted(proof.stations - 1, "station")
    if proof.stations > evident_stations(problem) and not refutation.rules_out(
        (1 << len(problem)) - 1, 0
    ):
        raise CertificateError(f"nothing in it rules out {fewer}")
    for left, depth in states:
        if next(refutation.open_after(left, depth), None) is not None:
            raise CertificateError(
                f"it leaves open a way to fill stage {depth + 1:,} of a line of {fewer}"
            )
