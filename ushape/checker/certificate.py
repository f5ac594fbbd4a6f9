"""The certificate as a result document stores it, and the bounds that it proves."""

import math
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import count
from typing import Any, Self

from ushape.basics.wording import quoted
from ushape.checker.proof import CertificateError, Proof, check, evident_stations
from ushape.checker.weights import MAX_WEIGHT, Weights
from ushape.model.closure import members
from ushape.model.conflict import misfits
from ushape.model.network import Network
from ushape.model.problem import Problem

FORMAT = 1
MAX_STEPS = 3_000_000  # partial loads that checking one certificate may take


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
        self._steps = count()

    def stations(self, problem: Problem) -> int:
        """Return the stations that every line needs. Raise if the proof of that fails."""
        least = evident_stations(problem)
        proof = self.proofs.get(problem.in_units(problem.cycle_time))
        if proof is None or proof.stations <= least:
            return least
        check(problem, proof, self._step)
        return proof.stations

    def _step(self) -> None:
        if next(self._steps) > MAX_STEPS:
            raise UncheckedError(f"checking it takes more than {MAX_STEPS:,} steps")

    def stored(self, network: Network) -> dict[str, Any]:
        """Return it ready for `json.dumps`."""
        return {
            "format": FORMAT,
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
                    "states": [" ".join(f"{left:x}" for left in layer) for layer in proof.states],
                }
                for cycle_time, proof in self.proofs.items()
            ],
        }

    @classmethod
    def read(cls, stored: object, network: Network) -> Self:
        """Read what `stored` wrote, or None. The network may list its tasks in another order."""
        if stored is None:
            return cls({})
        if (version := _field(stored, "format", object)) != FORMAT:
            raise UncheckedError(f"it has format {quoted(version)}; upgrade ushape to check it")
        names, ids = _field(stored, "tasks", list), list(map(str, network.ids))
        if sorted(map(str, names)) != sorted(ids):
            raise CertificateError("it is for other tasks")
        here = sorted(range(len(ids)), key=ids.__getitem__)
        there = sorted(range(len(ids)), key=lambda place: str(names[place]))
        tasks = [task for _, task in sorted(zip(there, here, strict=True))]
        proofs = dict(_proof(proof, tasks) for proof in _field(stored, "proofs", list))
        grid = _whole(_field(stored, "grid", object, 1), 1)
        return cls(proofs, _field(stored, "parallel", bool), grid)


def to_refute(
    problem: Problem, stations: int, cycle_time: Fraction | int, parallel: bool
) -> Iterator[Problem]:
    """Yield problems that must each need more than `stations`, if no shorter cycle time is to do.

    A line stays a line at a longer cycle time as long as no task's station count changes. So the
    end of each such span stands for all of it. Cycle times lie on the grid of the task times.
    """
    network = problem.network
    ticks = math.ceil(cycle_time * network.scale) - 1
    while ticks > 0 and ticks * stations >= sum(network.ticks):
        problem = Problem.of(network, Fraction(ticks, network.scale), problem.layout)
        if problem.extra_stations and not parallel:
            return
        if not any(misfits(problem)):  # else the problem is refused, here and in all its span
            yield problem
        shares = (
            Fraction(need, problem.stations_for([task])) for task, need in enumerate(problem.needs)
        )
        ticks = math.ceil(max(shares) * network.scale / problem.scale) - 1


def _proof(stored: object, tasks: list[int]) -> tuple[Fraction, Proof]:
    """Read one proof, whose task k is `tasks[k]` of the network."""

    def weights(weighting: object) -> Weights:
        values = [_whole(value, 0) for value in _field(weighting, "weights", list)]
        if len(values) != len(tasks) or max(values) > MAX_WEIGHT:
            raise CertificateError(f"a weighting must give each task from 0 to {MAX_WEIGHT:,}")
        by_task = [value for _, value in sorted(zip(tasks, values, strict=True))]
        return Weights(by_task, _whole(_field(weighting, "capacity", object), 1))

    def state(text: str) -> int:
        if not re.fullmatch("[0-9a-f]+", text) or int(text, 16) >> len(tasks):
            raise CertificateError(f"{quoted(text)} is no set of its tasks")
        return sum(1 << tasks[place] for place in members(int(text, 16)))

    cycle_time = _field(stored, "cycle_time", str)
    if not re.fullmatch("[0-9]{1,99}(/[1-9][0-9]{0,99})?", cycle_time):
        raise CertificateError(f"{quoted(cycle_time)} is no cycle time")
    return Fraction(cycle_time), Proof(
        _whole(_field(stored, "stations", object), 1),
        list(map(weights, _field(stored, "weightings", list))),
        [list(map(state, str(layer).split())) for layer in _field(stored, "states", list)],
        _field(stored, "relaxed", bool),
    )


def _field(stored: object, key: str, kind: type, default: object = None) -> Any:
    value = stored.get(key, default) if isinstance(stored, dict) else None
    if value is None or not isinstance(value, kind):
        raise CertificateError(f'its "{key}" is missing or of the wrong kind')
    return value


def _whole(value: object, least: int) -> int:
    if isinstance(value, int) and not isinstance(value, bool) and value >= least:
        return value
    raise CertificateError(f"{quoted(value)} stands where a whole number from {least} up belongs")
