"""List the states that a certificate needs, by a depth-first search with the checker's own loads.

The beam prunes by more rules than a short checker can know, so its states would not do.
"""

from dataclasses import dataclass

from ushape.checker.certificate import MAX_STEPS
from ushape.checker.proof import Proof, Refutation
from ushape.model.problem import Problem
from ushape.search.certificates.weigher import Weigher
from ushape.search.machinery.clock import Clock

MAX_CHARACTERS = 4_000_000  # for all the states of one certificate
_LP_STEPS_PER_STEP = 30  # keeps the LP to about half of the time


class SpentError(Exception):
    """The time is up, or the certificate would grow too large."""


@dataclass
class Budget:
    """What the proofs of one certificate have used. `steps` are those that checking them takes."""

    clock: Clock
    steps: int = 0
    characters: int = 0

    def step(self) -> None:
        self.steps += 1
        if self.steps > MAX_STEPS or not self.clock.left:
            raise SpentError

    def charge(self, proof: Proof | None) -> None:
        """Count the size of a proof that is kept."""
        if proof:
            self.characters += sum(_size(left) for layer in proof.states for left in layer)


def exhaust(
    problem: Problem, stations: int, relaxed: bool, weigher: Weigher, budget: Budget
) -> Proof | None:
    """Return the proof that every line has at least `stations`, or None if one has fewer."""
    most, everything = stations - problem.extra_stations - 1, (1 << len(problem)) - 1
    refutation = Refutation(problem, most, weigher.found, relaxed, budget.step)
    states: list[list[int]] = []
    characters, steps_before, lp_before = budget.characters, budget.steps, weigher.steps
    path = [iter([everything])]
    while path:
        left, depth = next(path[-1], None), len(path) - 1
        if left is None:
            path.pop()
            continue
        if not left:
            return None
        if refutation.rules_out(left, depth):
            continue
        due = weigher.steps - lp_before < _LP_STEPS_PER_STEP * (budget.steps - steps_before)
        if due and (weights := weigher.too_heavy(left, most - depth)):
            refutation.weights.append(weights)
            continue
        if (characters := characters + _size(left)) > MAX_CHARACTERS:
            raise SpentError
        refutation.add(left, depth)
        states += [[]] if depth == len(states) else []
        states[depth].append(left)
        path.append(refutation.open_after(left, depth))
    return Proof(stations, list(weigher.found), states, relaxed)


def _size(left: int) -> int:
    return left.bit_length() // 4 + 2
