"""One run of the beam: its memory, and the plan that it leaves."""

from itertools import pairwise

import numpy as np

from ushape.model.closure import members
from ushape.model.problem import Plan, Problem
from ushape.search.kernels.beam.layer import Layer
from ushape.search.kernels.beam.pricing import SPENT
from ushape.search.kernels.beam.proof import Proof
from ushape.search.kernels.beam.search import search
from ushape.search.kernels.beam.work import Goal, Work
from ushape.search.kernels.bits import Bits, Ints
from ushape.search.kernels.loads.candidates import Candidates
from ushape.search.kernels.loads.gains import Gains
from ushape.search.kernels.loads.load import Load
from ushape.search.kernels.problem.costs import BY_LAYER, NO_COSTS, Costs
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.lines.plans import plan_from
from ushape.search.machinery.arrays import from_bits, to_bits, words_for

_MOST_SUMS = 2**14  # the subset sums of a larger cycle time are kept in a coarser grain

_GAIN_BITS = 10  # the table of gains tells at most 1,024 amounts of room apart
_SHORTEST_LIST = 150
_LAYERS_BEYOND_WIDTH = 3  # a beam run tries stages of up to its width and so many more layers
_BYTES_PER_SLOT = 8 * 10  # six arrays by slot, and up to four buckets


def widest(tasks: Tasks, layers: int, memory: int, costs: Costs = NO_COSTS) -> int:
    """Return the width whose remembered states and layer fill `memory` bytes; at least 1."""
    count, sizes = len(tasks.rests), int(tasks.choices[-1]) * tasks.cycle_time + 1
    per_state = layers * 8 * (_row_words(tasks, costs) + 1) + _BYTES_PER_SLOT
    per_state += 8 * int(tasks.choices[-1] - 1)  # the further queues
    per_place = 2 * (min(sizes, _MOST_SUMS) // 8 + 4 * min(sizes, 1 << _GAIN_BITS))
    return max(1, (memory - per_place * _list_places(count, memory // per_state)) // per_state)


class Run:
    """A finished run. Its `ending` is one of the kernel's, and not negative if it found a line."""

    def __init__(self, tasks: Tasks, rules: RuleArrays, goal: Goal) -> None:
        if not goal.proof_steps:
            goal = goal._replace(widest_stage=goal.width + _LAYERS_BEYOND_WIDTH)
        self._words, self._work = words_for(len(tasks.rests)), _work(tasks, goal)
        self.ending, self.steps = search(tasks, rules, goal, self._work)
        self.depth = int(np.flatnonzero(self._work.leaders).max(initial=-1)) + 1

    def loads(self) -> list[int]:
        """Return the stages of the line that was found, as bitsets."""
        lefts = [from_bits(self._left(row)) for row in self._path(self.ending)]
        return [before ^ after for before, after in pairwise(lefts)]

    def plan(self, problem: Problem, backward: bool = False) -> Plan:
        """Return the line that was found. A straight one may have been built `backward`."""
        loads, states = self.loads(), self._work.layer.states
        if problem.layout == "straight" or states.shape[1] == self._words:
            return plan_from(problem, loads[::-1] if backward else loads)
        backs = (from_bits(states[row, -self._words :]) for row in self._path(self.ending)[1:])
        pairs = zip(loads, backs, strict=True)
        return [(list(members(load ^ back)), list(members(back))) for load, back in pairs]

    def leader(self, depth: int) -> Bits:
        """Return the tasks that the best state at a depth has left; all, if there is none."""
        return self._left(self._work.leaders[depth - 1] if depth else 0)

    def stages_reached(self) -> int:
        """Return the stages that lead to the best of the deepest states."""
        return len(self._path(self._work.leaders[self.depth - 1])) - 1 if self.depth else 0

    def sample(self, share: float) -> Bits:
        """Return the state that lies this share of the way along all that were remembered."""
        return self._left(int(share * self._work.ends.max()))

    def layers(self) -> list[Bits]:
        """Return the tasks left by the states of each layer that was finished."""
        states, ends = self._work.layer.states, [1, *self._work.ends[: self.depth]]
        return [states[start:end, : self._words] for start, end in pairwise(ends)]

    def _path(self, row: int) -> list[int]:
        """Return the rows from the first state to a later one."""
        rows = [row]
        while rows[-1]:
            rows.append(self._work.layer.parents[rows[-1]])
        return rows[::-1]

    def _left(self, row: int) -> Bits:
        return self._work.layer.states[row, : self._words]


def _work(tasks: Tasks, goal: Goal) -> Work:
    count, width = len(tasks.rests), goal.width
    places = _list_places(count, width)
    ring = int(tasks.choices[-1])
    room = min(ring, goal.widest_stage) * tasks.cycle_time
    shift = max(0, room.bit_length() - _GAIN_BITS)
    rooms = (room >> shift) + 1
    return Work(
        layer=_layer(tasks, goal),
        queues=np.empty((ring, width), np.int64),
        queued=np.zeros(ring, np.int64),
        ends=np.zeros(goal.layers, np.int64),
        leaders=np.zeros(goal.layers, np.int64),
        spare=np.zeros(goal.layers),
        remaining=_ints(count + 1),
        weight_left=np.empty((2, goal.weights.shape[1]), np.int32),
        candidates=_candidates(tasks, places, room),
        gains=Gains(
            np.zeros(places + 1),
            np.empty((places + 1, 2, rooms), np.float32),
            shift,
            np.zeros((2, tasks.limits.columns)),
        ),
        load=_load(tasks, goal.costs),
    )


def _row_words(tasks: Tasks, costs: Costs) -> int:
    """A remembered state is the tasks left. Where more may matter, it goes on with the number of
    the next stage, the homes passed, the cost spent and the back of its last load."""
    words = words_for(len(tasks.rests))
    needs_more = costs.active or tasks.limits.legs_matter or len(tasks.choices) > 1
    return 2 * words + SPENT + 1 if needs_more else words


def _load(tasks: Tasks, costs: Costs) -> Load:
    count = len(tasks.rests)
    words = words_for(count)
    row = np.empty(2 * words + SPENT + 1, np.uint64)
    taken, demanded, needed = np.empty((3, words), np.uint64)
    by_home = np.bincount(costs.home[costs.by_home], minlength=1)
    rows = BY_LAYER + (int(tasks.choices[-1]) if costs.move_price else 0)
    return Load(
        homes=np.zeros((rows, max(len(by_home), by_home.max() + 1)), np.int64),
        state=row[: _row_words(tasks, costs)],
        left=row[:words],
        backs=row[-words:],
        sums=np.zeros(tasks.limits.columns, np.int64),
        taken=taken,
        members=_ints(count),
        side=_ints(count),
        undo=np.empty((count, 2), np.int64),
        gained=np.zeros(count + 1),
        demanded=demanded,
        needed=needed,
    )


def _layer(tasks: Tasks, goal: Goal) -> Layer:
    count, words, width = len(tasks.rests), _row_words(tasks, goal.costs), goal.width
    states = np.empty((width * goal.layers + 1, words), np.uint64)
    states[0] = to_bits([(1 << count) - 1], 64 * words)[0]
    return Layer(
        states=states,
        parents=_ints(len(states)),
        counts=np.zeros(2, np.int64),
        identity=min(words, words_for(count) + SPENT),
        proof=Proof(np.zeros(2, bool)),
        scores=np.empty(width),
        hashes=np.empty(width, np.uint64),
        heap=_ints(width),
        places=_ints(width),
        buckets=np.zeros(2 << width.bit_length(), np.int64),
        chain=_ints(width),
    )


def _list_places(count: int, width: int) -> int:
    """A narrow beam on a wide network lists only the best tasks of each side."""
    return 2 * min(count + 1, _SHORTEST_LIST + width)


def _candidates(tasks: Tasks, places: int, room: int) -> Candidates:
    count, grain = len(tasks.rests), room // _MOST_SUMS + 1
    most_members = int(np.searchsorted(np.sort(tasks.rests).cumsum(), room, "right"))
    return Candidates(
        task=_ints(places),
        side=_ints(places),
        skip=_ints(places),
        sums=np.empty((places + 1, 2, words_for(room // grain + 1)), np.uint64),
        grain=grain,
        rounding_loss=min(most_members * (grain - 1), room),
        place=np.empty((2, count), np.int64),
        waiting=_ints(count),
        stack=_ints(count),
        parent=_ints(count),
    )


def _ints(count: int) -> Ints:
    return np.empty(count, np.int64)
