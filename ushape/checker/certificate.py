"""The certificate as a result document stores it, and the bounds that it proves."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, Self

from ushape.basics.wording import quoted
from ushape.checker.proof import CertificateError, Proof, State, check, evident_stations
from ushape.checker.weights import MAX_WEIGHT, Weights, sizes_of
from ushape.model.closure import members
from ushape.model.conflict import misfits
from ushape.model.network import Network
from ushape.model.problem import Problem

PLAIN_FORMAT = 1
SKELETON_FORMAT = 2  # which a checker that knows no skeleton must not call wrong
MAX_STEPS = 3_000_000  # that checking one certificate may take. Each is about a partial load
MAX_CHARACTERS = 4_000_000  # for all its states
MAX_WEIGHTINGS = 200  # in one proof

_MAX_NUMBER = 2**63
_STEPS_FOR_A_CYCLE_TIME = 100  # and one for each task
_KNAPSACK_CELLS_A_STEP = 30_000


class UncheckedError(CertificateError):
    """A certificate cannot be checked by this version, so it may be right or wrong."""


class Certificate:
    """Proofs by cycle time, none of them checked until it is asked for.

    For a shortest cycle time, they cover lines with or without `parallel` stations, at cycle times
    in steps of 1 / `grid`.
    """

    def __init__(
        self, proofs: Mapping[Fraction, Proof], parallel: bool = True, grid: int = 1
    ) -> None:
        self.proofs, self.parallel, self.grid = proofs, parallel, grid
        self._steps = 0

    def stations(self, problem: Problem) -> int:
        """Return the stations that every line needs. Raise if the proof of that fails."""
        least = evident_stations(problem)
        proof = self.proofs.get(problem.in_units(problem.cycle_time))
        if proof is None or proof.stations <= least:
            return least
        self._spend(steps_to_weigh(problem, proof))
        check(problem, proof, self._spend)
        return proof.stations

    def open_below(
        self, problem: Problem, stations: int, cycle_time: Fraction, parallel: bool
    ) -> Fraction | None:
        """Return a shorter cycle time at which `stations` are not proved too few, if any."""
        for shorter in to_refute(problem, stations, cycle_time, parallel, self._spend):
            if self.stations(shorter) <= stations:
                return shorter.in_units(shorter.cycle_time)
        return None

    def _spend(self, steps: int = 1) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise UncheckedError(f"checking it takes more than {MAX_STEPS:,} steps")

    def stored(self, network: Network) -> dict[str, Any]:
        """Return it ready for `json.dumps`."""
        skeletons = any(proof.skeleton for proof in self.proofs.values())
        return {
            "format": SKELETON_FORMAT if skeletons else PLAIN_FORMAT,
            "tasks": list(map(str, network.ids)),
            "parallel": self.parallel,
            "grid": self.grid,
            "proofs": [
                {
                    "cycle_time": str(cycle_time),
                    "stations": proof.stations,
                    "weightings": [
                        {"capacity": weights.capacity, "weights": list(weights.values)}
                        for weights in proof.weights
                    ],
                    "relaxed": proof.relaxed,
                    **({"skeleton": f"{proof.skeleton:x}"} if proof.skeleton else {}),
                    "states": _by_layers(proof.states),
                }
                for cycle_time, proof in self.proofs.items()
            ],
        }

    @classmethod
    def read(cls, stored: object, network: Network) -> Self:
        """Read what `stored` wrote, or None. The network may list its tasks in another order."""
        if stored is None:
            return cls({})
        version = _field(stored, "format", object)
        if version not in (PLAIN_FORMAT, SKELETON_FORMAT):
            raise UncheckedError(f"it has format {quoted(version)}; upgrade ushape to check it")
        names, ids = _field(stored, "tasks", list), list(map(str, network.ids))
        if sorted(map(str, names)) != sorted(ids):
            raise CertificateError("it is for other tasks")
        here = sorted(range(len(ids)), key=ids.__getitem__)
        there = sorted(range(len(ids)), key=lambda place: str(names[place]))
        tasks = [task for _, task in sorted(zip(there, here, strict=True))]
        _check_size(stored_proofs := _field(stored, "proofs", list))
        proofs = dict(_proof(proof, tasks) for proof in stored_proofs)
        grid = _whole(_field(stored, "grid", object, 1), 1)
        return cls(proofs, _field(stored, "parallel", bool), grid)


def to_refute(
    problem: Problem,
    stations: int,
    cycle_time: Fraction | int,
    parallel: bool,
    spend: Callable[[int], None],
) -> Iterator[Problem]:
    """Yield problems that must each need more than `stations`, if no shorter cycle time is to do.

    A line stays a line at a longer cycle time, as long as no task lets its stage have fewer
    stations. So the end of each such span stands for all of it. Cycle times count the network's
    ticks. `spend` is told the steps that this takes, and may raise to end it.
    """
    network, tasks = problem.network, range(len(problem))
    ticks = math.ceil(cycle_time * network.scale) - 1
    while ticks > 0 and ticks * stations >= sum(network.ticks):
        spend(_STEPS_FOR_A_CYCLE_TIME + len(problem))
        problem = Problem.of(network, Fraction(ticks, network.scale), problem.layout)
        if problem.stations_for(tasks) > (stations if parallel else 1):
            return  # one task forces too many, here and at all that is shorter
        if not any(misfits(problem)):  # else a task fits no stage, here and in all the span
            yield problem
        start = max(
            Fraction(problem.needs[t], max(problem.stations_for([t]), network.limits.max_parallel))
            for t in tasks
        )
        ticks = math.ceil(start * network.scale / problem.scale) - 1


def steps_to_weigh(problem: Problem, proof: Proof) -> int:
    """Return the steps that the knapsacks for a proof's weightings count as."""
    cells = len(problem) * sizes_of(problem)[1] * problem.network.limits.max_parallel
    return len(proof.weights) * cells // _KNAPSACK_CELLS_A_STEP


def written(state: State) -> str:
    """Return a state as it is stored. Its place in the list gives its layers."""
    if state.stages == state.layers:
        return f"{state.left:x}"
    return f"{state.left:x}:{state.stages}"


def _by_layers(states: Sequence[State]) -> list[str]:
    deepest = max((state.layers for state in states), default=-1)
    texts: list[list[str]] = [[] for _ in range(deepest + 1)]
    for state in states:
        texts[state.layers].append(written(state))
    return list(map(" ".join, texts))


def _check_size(proofs: list[object]) -> None:
    texts = [str(text) for proof in proofs for text in _field(proof, "states", list)]
    if sum(map(len, texts)) > MAX_CHARACTERS:
        raise UncheckedError(f"its states have more than {MAX_CHARACTERS:,} characters")
    if any(len(_field(proof, "weightings", list)) > MAX_WEIGHTINGS for proof in proofs):
        raise UncheckedError(f"one of its proofs has more than {MAX_WEIGHTINGS} weightings")


def _proof(stored: object, tasks: list[int]) -> tuple[Fraction, Proof]:
    """Read one proof, whose task k is `tasks[k]` of the network."""

    def weights(weighting: object) -> Weights:
        values = [_whole(value, 0) for value in _field(weighting, "weights", list)]
        if len(values) != len(tasks) or max(values) > MAX_WEIGHT:
            raise CertificateError(f"a weighting must give each task from 0 to {MAX_WEIGHT:,}")
        by_task = [value for _, value in sorted(zip(tasks, values, strict=True))]
        return Weights(by_task, _whole(_field(weighting, "capacity", object), 1))

    def task_set(text: str) -> int:
        if not re.fullmatch("[0-9a-f]+", text) or int(text, 16) >> len(tasks):
            raise CertificateError(f"{quoted(text)} is no set of its tasks")
        return sum(1 << tasks[place] for place in members(int(text, 16)))

    def state(text: str, layers: int) -> State:
        if numbered := re.fullmatch("(.*):([0-9]{1,9})", text):
            return State(task_set(numbered[1]), layers, int(numbered[2]))
        return State(task_set(text), layers, layers)

    texts = enumerate(_field(stored, "states", list))
    cycle_time = _field(stored, "cycle_time", str)
    if not re.fullmatch("[0-9]{1,99}(/[1-9][0-9]{0,99})?", cycle_time):
        raise CertificateError(f"{quoted(cycle_time)} is no cycle time")
    return Fraction(cycle_time), Proof(
        _whole(_field(stored, "stations", object), 1),
        list(map(weights, _field(stored, "weightings", list))),
        [state(word, layers) for layers, text in texts for word in str(text).split()],
        _field(stored, "relaxed", bool),
        task_set(_field(stored, "skeleton", str, "0")),
    )


def _field(stored: object, key: str, kind: type, default: object = None) -> Any:
    value = stored.get(key, default) if isinstance(stored, dict) else None
    if value is None or not isinstance(value, kind):
        raise CertificateError(f'its "{key}" is missing or of the wrong kind')
    return value


def _whole(value: object, least: int) -> int:
    if isinstance(value, int) and not isinstance(value, bool) and least <= value <= _MAX_NUMBER:
        return value
    raise CertificateError(f"{quoted(value)} is no whole number from {least} to 2^63")
