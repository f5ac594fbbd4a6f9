"""Shop-floor rules: what they are, and how node attributes state them."""

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from numbers import Real
from typing import Any, Literal, Self

from ushape.basics.errors import InputError
from ushape.basics.numbers import exact, show
from ushape.basics.sizes import MAX_STAGE
from ushape.basics.wording import printable, quoted

Side = Literal["front", "back"]

ATTRIBUTES = ("together", "apart", "fixed_stage", "fixed_side", "max_parallel")

_STAGE_RANGE = re.compile(r"(\d{1,9})(?:-(\d{1,9}))?")
_CAP = re.compile(r"0*([1-9][0-9]{0,8})(?:\.0+)?")


@dataclass(frozen=True)
class Together:
    """These tasks share a stage, on either leg."""

    label: str
    tasks: tuple[int, ...]


@dataclass(frozen=True)
class Apart:
    """These tasks are all in different stages."""

    label: str
    tasks: tuple[int, ...]


@dataclass(frozen=True)
class FixedStage:
    """This task is in one of these stages, counted from 1 at the entrance."""

    task: int
    stages: frozenset[int]


@dataclass(frozen=True)
class FixedSide:
    """This task is on this leg."""

    task: int
    side: Side


@dataclass(frozen=True)
class MaxParallel:
    """The stage of this task has at most so many stations."""

    task: int
    most: int


Rule = Together | Apart | FixedStage | FixedSide | MaxParallel


@dataclass(frozen=True)
class Rules:
    """The rules of a network, by kind. False if there are none."""

    together: tuple[Together, ...] = ()
    apart: tuple[Apart, ...] = ()
    fixed_stage: tuple[FixedStage, ...] = ()
    fixed_side: tuple[FixedSide, ...] = ()
    max_parallel: tuple[MaxParallel, ...] = ()

    @classmethod
    def of(cls, rules: Iterable[Rule]) -> Self:
        """Sort rules by kind."""
        rules = list(rules)
        return cls(
            tuple(rule for rule in rules if isinstance(rule, Together)),
            tuple(rule for rule in rules if isinstance(rule, Apart)),
            tuple(rule for rule in rules if isinstance(rule, FixedStage)),
            tuple(rule for rule in rules if isinstance(rule, FixedSide)),
            tuple(rule for rule in rules if isinstance(rule, MaxParallel)),
        )

    def __iter__(self) -> Iterator[Rule]:
        return iter(
            (*self.together, *self.apart, *self.fixed_stage, *self.fixed_side, *self.max_parallel)
        )

    def __bool__(self) -> bool:
        return any(True for _ in self)

    @cached_property
    def apart_sets(self) -> dict[int, int]:
        """For each task that an `apart` rule names, the bitset of those rules."""
        sets: dict[int, int] = {}
        for number, rule in enumerate(self.apart):
            sets.update((task, sets.get(task, 0) | 1 << number) for task in rule.tasks)
        return sets

    @cached_property
    def caps(self) -> dict[int, int]:
        """For each task with a `max_parallel`, the most stations of its stage."""
        return {rule.task: rule.most for rule in self.max_parallel}

    @property
    def last_gap(self) -> int:
        """The last stage that may have to stay empty, or 0.

        An empty stage can be taken out unless that moves a task into a stage that is closed to it.
        """
        starts = (s for rule in self.fixed_stage for s in rule.stages if s - 1 not in rule.stages)
        return max(starts, default=1) - 1


def rules_of(nodes: Iterable[tuple[Hashable, Mapping[str, Any]]]) -> Rules:
    """Collect the rules from (task id, attributes) pairs. Tasks are numbered in that order."""
    together: dict[str, list[int]] = {}
    apart: dict[str, list[int]] = {}
    rules: list[Rule] = []
    for task, (name, attributes) in enumerate(nodes):
        if attributes.keys().isdisjoint(ATTRIBUTES):
            continue
        try:
            for label in parse_labels(attributes.get("together")):
                together.setdefault(label, []).append(task)
            for label in parse_labels(attributes.get("apart")):
                apart.setdefault(label, []).append(task)
            if stages := parse_stages(attributes.get("fixed_stage")):
                rules.append(FixedStage(task, stages))
            if side := parse_side(attributes.get("fixed_side")):
                rules.append(FixedSide(task, side))
            if most := parse_cap(attributes.get("max_parallel")):
                rules.append(MaxParallel(task, most))
        except InputError as error:
            raise InputError(f"task {printable(name)}: {error}") from None
    rules += [Together(label, tuple(tasks)) for label, tasks in together.items() if tasks[1:]]
    rules += [Apart(label, tuple(tasks)) for label, tasks in apart.items() if tasks[1:]]
    return Rules.of(rules)


def parse_labels(value: object) -> list[str]:
    """Read one label, a collection of them, or text with `;` or `,` between them.

    >>> parse_labels("dust; noise"), parse_labels(1.0), parse_labels(None)
    (['dust', 'noise'], ['1'], [])
    """
    if value is None or value != value:  # NaN is how data frames leave a cell empty
        return []
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return [show(exact(value, "a rule's value"))]
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        labels = [label for item in value for label in parse_labels(item)]
    else:
        labels = [label.strip() for label in re.split("[;,]", str(value))]
    return list(dict.fromkeys(filter(None, labels)))


def parse_stages(value: object) -> frozenset[int]:
    """Read the allowed stages: a number, a collection of them, or text. Empty for no rule.

    >>> sorted(parse_stages("1; 3-5"))
    [1, 3, 4, 5]
    """
    stages: set[int] = set()
    for label in parse_labels(value):
        for part in re.sub(r"\s*[-–—]\s*", "-", label).split():
            match = _STAGE_RANGE.fullmatch(part)
            first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
            if not 1 <= first <= last <= MAX_STAGE:
                raise InputError(
                    f"fixed_stage is {quoted(value)}; "
                    f"write stages from 1 to {MAX_STAGE:,} as in 1, 2-4 or 1;5"
                )
            stages.update(range(first, last + 1))
    return frozenset(stages)


def parse_side(value: object) -> Side | None:
    """Read `front` or `back` in any letter case. None for no rule."""
    match [label.casefold() for label in parse_labels(value)]:
        case []:
            return None
        case ["front"]:
            return "front"
        case ["back"]:
            return "back"
    raise InputError(f"fixed_side is {quoted(value)}; write front or back")


def parse_cap(value: object) -> int | None:
    """Read the most stations that a task's stage may have. None for no rule.

    >>> parse_cap("2"), parse_cap(1.0), parse_cap("-")
    (2, 1, None)
    """
    match parse_labels(value):
        case [] | ["-" | "–" | "—"]:
            return None
        case [text] if number := _CAP.fullmatch(text):
            return int(number[1])
    raise InputError(
        f"max_parallel is {quoted(value)}; write a whole number from 1 up, or leave it blank"
    )


def show_stages(stages: frozenset[int]) -> str:
    """Write stages as `parse_stages` reads them."""
    firsts = sorted(stage for stage in stages if stage - 1 not in stages)
    lasts = sorted(stage for stage in stages if stage + 1 not in stages)
    return ";".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(firsts, lasts, strict=True))
