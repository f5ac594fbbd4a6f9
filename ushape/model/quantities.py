"""What each task brings to a stage beside its time: the node attributes that the limits name."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.numbers import not_negative, whole
from ushape.basics.sizes import MAX_TICKS
from ushape.basics.wording import listed, printable, quoted
from ushape.model.limits import Limits
from ushape.model.rules import parse_labels

Nodes = Sequence[tuple[Hashable, Mapping[str, Any]]]

_BLANKS = ("", "-", "–", "—")


class Column(NamedTuple):
    """A number for each task, made whole: task i has `values[i] / scale`."""

    values: tuple[int, ...]
    scale: int

    def at(self, task: int) -> Fraction:
        """Return a task's number as the user gave it."""
        return Fraction(self.values[task], self.scale)


class CappedSum(NamedTuple):
    """A number for each task, of which a stage may hold `most`, whatever its stations."""

    limit: str  # the name of the limit
    name: str  # of the quantity, for people
    values: tuple[int, ...]  # task i has `values[i] / scale`
    scale: int
    most: Fraction

    @property
    def cap(self) -> int:
        """The most that the `values` of a stage may add up to."""
        return math.floor(self.most * self.scale)


class Kinds(NamedTuple):
    """The labels of a column. Bit k of `sets[i]` says that task i has `labels[k]`."""

    limit: str
    sets: tuple[int, ...]
    labels: tuple[str, ...]
    most: int  # in one stage


@dataclass(frozen=True)
class Quantities:
    """The columns of the limits, in the order in which the limits name them."""

    models: Mapping[str, Column]  # on one scale; a model with no demand is left out
    deviations: Column | None
    capped: tuple[CappedSum, ...]
    kinds: Mapping[str, Kinds]
    machine_times: Column | None
    machine_counts: tuple[int, ...]  # 0 for a task without machine time; empty without the column

    @classmethod
    def of(cls, nodes: Nodes, limits: Limits) -> Quantities:
        """Read and check the attributes. A blank or a dash is 0, or no label."""
        times = {name: _numbers(nodes, name) for name in limits.models}
        made = {name: column for name, column in times.items() if limits.models[name]}
        scale = math.lcm(*{time.denominator for column in made.values() for time in column})
        runs = None if limits.machine_time is None else column_of(nodes, limits.machine_time)
        return cls(
            models={name: _whole(column, scale) for name, column in made.items()},
            deviations=None if limits.spread is None else column_of(nodes, limits.spread),
            capped=tuple(_capped_sums(nodes, limits)),
            kinds={name: _kinds(nodes, name, most) for name, most in limits.max_kinds.items()},
            machine_times=runs,
            machine_counts=_counts(nodes, limits.machines, runs) if runs else (),
        )

    def mean_times(self, limits: Limits) -> list[Fraction]:
        """Return each task's time, weighted by the demand for the models."""
        demand = sum(limits.models.values())
        shares = [limits.models[name] / (demand * c.scale) for name, c in self.models.items()]
        by_task = zip(*(column.values for column in self.models.values()), strict=True)
        return [sum(map(Fraction.__mul__, shares, times), Fraction(0)) for times in by_task]


def column_of(nodes: Nodes, name: str) -> Column:
    """Read and check a column of numbers. A blank or a dash is 0."""
    return _whole(_numbers(nodes, name))


def _counts(nodes: Nodes, column: str | None, machine_times: Column) -> tuple[int, ...]:
    def count(name: Hashable, cell: object) -> int:
        return 1 if cell is None else whole(cell, f"{quoted(column)} of task {printable(name)}")

    cells = [None] * len(nodes) if column is None else _cells(nodes, column)
    tasks = zip(nodes, cells, machine_times.values, strict=True)
    return tuple(count(name, cell) if time else 0 for (name, _), cell, time in tasks)


def _capped_sums(nodes: Nodes, limits: Limits) -> Iterator[CappedSum]:
    """Yield the sums with a cap. The check, the bounds and every solver take them from here."""
    for name, most in limits.max_sum.items():
        values, scale = column_of(nodes, name)
        if sum(values) > MAX_TICKS:
            raise InputError(
                f"the values of {quoted(name)} have too many digits: as whole numbers they add up "
                f"to more than {MAX_TICKS:.0e}, the limit for 64-bit sums; round them"
            )
        yield CappedSum("max_sum", name, values, scale, most)


def _cells(nodes: Nodes, column: str) -> list[Any]:
    """Return an attribute of each task, with None for a blank."""
    if not any(column in node for _, node in nodes):
        known = dict.fromkeys(key for _, node in nodes for key in node)
        raise InputError(
            f"no task has {quoted(column)}; they have {listed(map(quoted, known)) or 'nothing'}"
        )
    return [None if is_blank(node.get(column)) else node[column] for _, node in nodes]


def is_blank(cell: object) -> bool:
    """Return whether an attribute says nothing: None, NaN, no text or a dash."""
    return cell is None or cell != cell or (isinstance(cell, str) and cell.strip() in _BLANKS)


def _numbers(nodes: Nodes, column: str) -> list[Fraction | int]:
    def number(name: Hashable, cell: object) -> Fraction | int:
        if type(cell) is int and cell >= 0:
            return cell
        return not_negative(cell, f"{quoted(column)} of task {printable(name)}")

    cells = zip(nodes, _cells(nodes, column), strict=True)
    return [0 if cell is None else number(name, cell) for (name, _), cell in cells]


def _whole(numbers: Sequence[Fraction | int], scale: int | None = None) -> Column:
    scale = scale or math.lcm(*{number.denominator for number in numbers})
    return Column(tuple([n.numerator * (scale // n.denominator) for n in numbers]), scale)


def _kinds(nodes: Nodes, column: str, most: int) -> Kinds:
    bit: dict[str, int] = {}
    sets = [
        sum(bit.setdefault(label, 1 << len(bit)) for label in parse_labels(cell))
        for cell in _cells(nodes, column)
    ]
    return Kinds("max_kinds", tuple(sets), tuple(bit), most)
