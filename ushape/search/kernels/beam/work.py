"""What a run of the beam is given, and the memory that it works in."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ushape.search.kernels.beam.layer import Layer
from ushape.search.kernels.bits import Bits, Flags, Floats, Ints
from ushape.search.kernels.loads.candidates import Candidates, Opening
from ushape.search.kernels.loads.gains import Gains
from ushape.search.kernels.loads.load import Load
from ushape.search.kernels.problem.costs import NO_COSTS, Costs

Weights = NDArray[np.int32]


class Priorities(NamedTuple):
    """Which states a run keeps when it cannot keep all. No proof depends on it."""

    values: Floats  # [task]: a state scores the values of the tasks that it has placed,
    bound_weight: float  # less this for each stage that its heaviest weighting still needs
    order: Ints  # all tasks, by rising value
    # For variety, only the best state of each key is kept: the exclusive or of the `keys` of the
    # tasks left. With `niches`, there are only so many keys for each unit of summed `division`.
    keys: Bits
    division: Floats  # [task]: above 0 near the start of the network, below 0 near its end
    niches: int


class Goal(NamedTuple):
    """What one run looks for."""

    layers: int
    weights: Weights  # [task, weighting]
    capacity: int  # the most that a layer holds, of each weighting
    priorities: Priorities
    width: int
    proof_steps: int  # if not 0, give up after so many steps or at the first state that is dropped
    stop: Flags  # set by another thread to end the run
    costs: Costs = NO_COSTS
    tail: Ints = np.zeros(1, np.int64)  # [k]: the most rest that the last k stages can hold
    widest_stage: int = 2**62  # the run leaves out stages of more layers, and is then no proof


class Work(NamedTuple):
    """The memory of a run."""

    layer: Layer
    queues: Ints  # [depth, in a ring]: the rows of the states of the last layers, best first
    queued: Ints  # [depth, in that ring]: how many they are
    ends: Ints  # [depth - 1]: the row after the last of that layer
    leaders: Ints  # [depth - 1]: the row of the best state of that layer; 0 if it has none
    spare: Floats  # [depth]: the weight that each later layer can waste, after the best state
    remaining: Ints  # the tasks of the state being expanded
    weight_left: Weights  # [before or after the load, weighting]
    candidates: Candidates
    gains: Gains
    load: Load


class Totals(NamedTuple):
    """The sums over the tasks that a state has left."""

    row: int
    size: int
    filled: int  # of `Costs.filled`
    tolls: float
    bound_weight: float  # that of `Priorities`, as it is at this depth
    key: np.uint64
    division: float
    score: float  # of its values alone
    idle_budget: int  # the most that this stage can waste if the rest is to fit the later ones


class Parent(NamedTuple):
    """A state that is being expanded, and how."""

    totals: Totals
    opening: Opening
    listed: int  # its candidates
    last_long: int  # the place of the last long one
    # For second goals:
    spent: int  # the cost of the stages so far
    match: int  # the home whose tasks stay if they are in this stage, or NEW
    passed: int  # the homes below this one are matched by no later stage
