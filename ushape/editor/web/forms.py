"""What the page sends, checked at the border."""

import json
from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import Any, Self, TypeVar

from ushape.basics.errors import InputError
from ushape.basics.numbers import parse, positive
from ushape.basics.wording import listed, quoted
from ushape.model.limits import Limits
from ushape.model.network import Graph
from ushape.model.problem import LAYOUTS
from ushape.projects.line import Brief
from ushape.reading.balance.limits import stored_limits
from ushape.reading.table.choices import Choices
from ushape.reading.words import seconds_in

_Value = TypeVar("_Value")
_Word = TypeVar("_Word", bound=str)

_HOUR = 3600


class Form:
    """A JSON object whose fields are asked for by type."""

    def __init__(self, fields: Mapping[str, Any]) -> None:
        self._fields = fields

    @classmethod
    def of(cls, body: bytes) -> Self:
        try:
            fields = json.loads(body)
        except (ValueError, RecursionError):
            fields = None
        if not isinstance(fields, dict):
            raise InputError("the request is not a JSON object")
        return cls(fields)

    def optional(self, name: str, kind: type[_Value]) -> _Value | None:
        value = self._fields.get(name)
        if value is None or type(value) is kind:
            return value
        raise InputError(f"{name} cannot be {quoted(value)}")

    def get(self, name: str, kind: type[_Value]) -> _Value:
        if (value := self.optional(name, kind)) is None:
            raise InputError(f"the request lacks {name}")
        return value

    def name_or_number(self, name: str) -> str | int | None:
        value = self._fields.get(name)
        return value if type(value) is int else self.optional(name, str)

    def part(self, name: str) -> "Form":
        return Form(self.optional(name, dict) or {})

    def texts(self, name: str) -> list[str]:
        items = self.optional(name, list) or []
        return [Form({name: item}).get(name, str) for item in items]

    def one_of(self, name: str, words: Collection[_Word]) -> _Word:
        given = self.get(name, str)
        for word in words:
            if word == given:
                return word
        raise InputError(f"{name} is {quoted(given)}; there are {listed(words)}")

    def number(self, name: str, what: str) -> Fraction:
        """Return a number that the user typed, exactly."""
        if not (text := (self.optional(name, str) or "").strip()):
            raise InputError(f"{what} is missing")
        try:
            return parse(text)
        except InputError as error:
            raise InputError(f"{what}: {error}") from None


def brief_of(graph: Graph, setup: Form) -> Brief:
    """Return what the setup form asks of these tasks."""
    limits = stored_limits(setup.optional("limits", dict) or {})
    return Brief(graph, _cycle_time(setup, limits), setup.one_of("layout", LAYOUTS), limits)


def _cycle_time(setup: Form, limits: Limits) -> Fraction:
    if setup.optional("hours", str) is None:
        return positive(setup.number("cycleTime", "the cycle time"), "the cycle time")
    hours = positive(setup.number("hours", "the working time"), "the working time")
    if limits.models and not setup.optional("demand", str):
        demand = sum(limits.models.values(), Fraction(0))
    else:
        demand = positive(setup.number("demand", "the demand"), "the demand")
    if not (unit := seconds_in(setup.optional("unit", str) or "")):
        raise InputError("choose the unit of the task times")
    return hours * _HOUR / unit / demand


def choices_of(form: Form) -> Choices:
    """Return how a table is to be read. Columns are given as on the command line."""
    named = ("sheet", "id_column", "time_column", "predecessors_column")
    texts = ("arcs", "decimal", "encoding", "spread", "current")
    given: dict[str, Any] = {
        **{name: form.name_or_number(name) for name in named},
        **{name: form.optional(name, str) for name in texts},
        **{name: tuple(form.texts(name)) for name in ("models", "max_sum", "max_kinds")},
    }
    return Choices(in_order=bool(form.optional("in_order", bool)), **given)
