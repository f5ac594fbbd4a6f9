"""What a row's earlier result is still good for, when its search goes on."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

from ushape.basics.numbers import plain
from ushape.basics.version import VERSION
from ushape.model.balance import Balance
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.reading.balance.files import from_document


class Earlier(NamedTuple):
    """A balance to start from, and a lower bound that holds."""

    balance: Balance | None = None
    bound: int | Fraction = 0


def recall(document: dict[str, Any], network: Network) -> Earlier:
    """Take from a result what is true of the network as it is read today.

    Another version may have read the same file otherwise, and then proved its bound of another
    problem. So that bound counts only if the loads agree and today's reader has no doubts.
    """
    stated = from_document("the earlier result", document)
    problem = Problem.of(network, stated.cycle_time, stated.layout or "u")
    plan, violations = stated.check(problem)
    if violations:
        return Earlier()
    balance = Balance(problem, plan)
    if not _has_todays_steps(document, network):
        return Earlier(balance)
    if document["batch"].get("version") != VERSION:
        loads = [plain(stage.load) for stage in balance.stages]
        if network.warnings or loads != [stage["load"] for stage in document["stages"]]:
            return Earlier(balance)
    return Earlier(balance, _on_grid(document["lower_bound"], network.step.denominator))


def _has_todays_steps(document: dict[str, Any], network: Network) -> bool:
    """A bound on the cycle time says nothing of the cycle times between its steps."""
    if document["objective"] == "stations":
        return True
    # Before the step was stored, it was that of the task times alone.
    return bool(document.get("step", 1 / network.scale) == plain(network.step))


def _on_grid(stored: int | float, scale: int) -> int | Fraction:
    """Return the multiple of 1 / `scale` that a stored bound stands for, and never a higher one.

    >>> _on_grid(20 / 3, 3), _on_grid(6.66666666667, 3)
    (Fraction(20, 3), Fraction(20, 3))
    """
    if isinstance(stored, int):
        return stored
    below = math.floor(Fraction(math.nextafter(stored, 0)) * scale)  # certainly under the bound
    return Fraction(below + (float(Fraction(below + 1, scale)) <= stored), scale)
