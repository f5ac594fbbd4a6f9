"""List the states that a certificate needs, by a depth-first search with the checker's own loads.

The beam prunes by more rules than a short checker can know, so its states would not do.
"""

from dataclasses import dataclass

from ushape.checker.certificate import MAX_CHARACTERS, MAX_STEPS, steps_to_weigh, written
from ushape.checker.proof import Proof, Refutation, State
from ushape.model.problem import Problem
from ushape.search.certificates.weigher import Weigher
from ushape.search.machinery.clock import Clock

_LP_STEPS_PER_STEP = 30  # keeps the LP to about half of the time


class SpentError(Exception):
    """The time is up, or the certificate would grow too large."""


@dataclass
class Budget:
    """What the proofs of one certificate have used. `steps` are those that checking them takes."""

    clock: Clock
    steps: int = 0
    characters: int = 0

    def step(self, steps: int = 1) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS or not self.clock.left:
            raise SpentError

    def charge(self, problem: Problem, proof: Proof) -> None:
        """Count what it takes to store and to weigh a proof that is kept."""
        self.characters += sum(map(_size, proof.states))
        self.steps += steps_to_weigh(problem, proof)


def exhaust(
    problem: Problem, stations: int, relaxed: bool, weigher: Weigher, budget: Budget
) -> Proof | None:
    """Return the proof that every line has at least `stations`, or None if one has fewer."""
    most, everything = stations - problem.extra_stations - 1, (1 << len(problem)) - 1
    refutation = Refutation(problem, most, weigher.found, relaxed, budget.step)
    states: list[State] = []
    characters, steps_before, lp_before = budget.characters, budget.steps, weigher.steps
    path = [iter([State(everything)])]
    while path:
        if (state := next(path[-1], None)) is None:
            path.pop()
            continue
        if not state.left:
            return None
        if refutation.rules_out(state):
            continue
        due = weigher.steps - lp_before < _LP_STEPS_PER_STEP * (budget.steps - steps_before)
        if due and (weights := weigher.too_heavy(state.left, most - state.layers)):
            refutation.weights.append(weights)
            continue
        if (characters := characters + _size(state)) > MAX_CHARACTERS:
            raise SpentError
        refutation.add(state)
        states.append(state)
        path.append(refutation.open_after(state))
    return Proof(stations, list(weigher.found), states, relaxed)


def _size(state: State) -> int:
    return len(written(state)) + 1
