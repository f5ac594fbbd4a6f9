"""List the states that a certificate needs, by a depth-first search with the checker's own loads.

The beam prunes by more rules than a short checker can know, so its states would not do.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from ushape.checker.certificate import MAX_CHARACTERS, MAX_STEPS, written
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
    most_steps: float = MAX_STEPS

    def step(self, steps: int = 1) -> None:
        self.steps += steps
        if self.steps > self.most_steps or not self.clock.left:
            raise SpentError

    def part(self, steps: float = math.inf, clock: Clock | None = None) -> "Budget":
        """Return a budget for one try. What it uses counts here only if its proof is kept."""
        most_steps = min(self.most_steps, self.steps + steps)
        return replace(self, clock=clock or self.clock, most_steps=most_steps)


class Exhausted(NamedTuple):
    """A proof, and the budget with what that has used."""

    proof: Proof
    budget: Budget


def exhaust(problem: Problem, wanted: Proof, weigher: Weigher, budget: Budget) -> Exhausted | None:
    """Fill in the weights and the states of a proof. Return None if a line has fewer stations."""
    refutation = Refutation(problem, replace(wanted, weights=weigher.found), budget.step)
    states: list[State] = []
    steps_before, lp_before = budget.steps, weigher.steps
    path = [iter([refutation.start])]
    while path:
        if (state := next(path[-1], None)) is None:
            path.pop()
            continue
        if not state.left:
            return None
        if refutation.rules_out(state):
            continue
        due = weigher.steps - lp_before < _LP_STEPS_PER_STEP * (budget.steps - steps_before)
        if due and (weights := weigher.too_heavy(state.left, refutation.most - state.layers)):
            refutation.weights.append(weights)
            continue
        budget.characters += len(written(state)) + 1
        if budget.characters > MAX_CHARACTERS:
            raise SpentError
        refutation.add(state)
        states.append(state)
        path.append(refutation.open_after(state))
    return Exhausted(replace(wanted, weights=list(weigher.found), states=states), budget)
