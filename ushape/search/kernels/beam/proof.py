"""Whether a run is still a proof. Whatever drops a state that might lead to a line says so here.

Pruning by a bound or by dominance drops nothing in this sense: it loses no optimum. A run that ends
without a line and has dropped nothing has ruled out every line of so few layers.
"""

from typing import NamedTuple

from ushape.search.kernels.bits import Flags
from ushape.search.kernels.jit import helper

# How a run ends, unless it returns the row of a finished line.
EXHAUSTED = -1  # no line has so few layers
DEAD_END = -2  # states were dropped, and the deepest of the others have no load at all
GAVE_UP = -3

_THIS_LAYER, _ANY_LAYER = 0, 1


class Proof(NamedTuple):
    """Only this module reads or writes it."""

    dropped: Flags  # from this layer, and from any


@helper
def drop(proof: Proof) -> None:
    """Record that a state, or a load that leads to one, is left out for want of room or steps."""
    proof.dropped[_THIS_LAYER] = proof.dropped[_ANY_LAYER] = True


@helper
def begin_layer(proof: Proof) -> None:
    proof.dropped[_THIS_LAYER] = False


@helper
def layer_is_whole(proof: Proof) -> bool:
    return not proof.dropped[_THIS_LAYER]


@helper
def ending(proof: Proof, ran_empty: bool) -> int:
    """Return how a run ends whose layers `ran_empty`, or which used its last layer in vain."""
    if not proof.dropped[_ANY_LAYER]:
        return EXHAUSTED
    return DEAD_END if ran_empty and layer_is_whole(proof) else GAVE_UP
