"""A station load while it is put together, a candidate at a time."""

from typing import NamedTuple

from ushape.search.kernels.bits import Bits, Floats, Ints


class Load(NamedTuple):
    """Its tasks. The arrays by member are stacks, as high as `Partial.size`."""

    state: Bits  # the state after it, as the layer keeps it; the next two may be parts of it
    left: Bits  # the tasks that are in no earlier stage and not in this one
    backs: Bits  # its members on the back
    taken: Bits
    members: Ints  # the tasks of `taken`, in the order of the candidates
    side: Ints  # [task]: the leg of a member
    sums: Ints  # of the stage limits
    homes: Ints  # room for counting the tasks left by their stages in today's line
    undo: Ints  # [member]: its place among the candidates, and the idle limit before it was taken
    gained: Floats  # [member]: the gains of the members before it
    demanded: Bits  # room for working out what the rules still ask of it
    needed: Bits


class Partial(NamedTuple):
    """Its figures."""

    place: int  # of the next candidate to decide on; all are decided at the end of the list
    size: int  # its members
    room: int  # what their rests leave of the cycle time
    parallel: int  # 1 if it has a long task
    idle_limit: int  # the most room that it may leave in the end
