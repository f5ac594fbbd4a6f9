"""What the page sends, checked at the border."""

import json
from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import Any, Self, TypeVar

from ushape.basics.errors import InputError
from ushape.basics.units import amount
from ushape.basics.wording import listed, quoted

_Value = TypeVar("_Value")
_Word = TypeVar("_Word", bound=str)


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

    def part(self, name: str) -> "Form":
        return Form(self.optional(name, dict) or {})

    def texts(self, name: str) -> list[str]:
        items = self.optional(name, list) or []
        return [Form({name: item}).get(name, str) for item in items]

    def names(self, name: str) -> list[str]:
        """Return the names in a field that holds one, a list of them, or a value for each."""
        value = self._fields.get(name)
        if isinstance(value, dict):
            return list(value)
        return [value] if isinstance(value, str) else self.texts(name)

    def one_of(self, name: str, words: Collection[_Word]) -> _Word:
        given = self.get(name, str)
        for word in words:
            if word == given:
                return word
        raise InputError(f"{name} is {quoted(given)}; there are {listed(words)}")

    def number(self, name: str, what: str) -> Fraction:
        """Return a number that the user typed, exactly."""
        if not (text := self.typed(name)):
            raise InputError(f"{what} is missing")
        return amount(text, what)

    def typed(self, name: str) -> str | None:
        """Return what the user typed in a field, or None if it is empty."""
        return (self.optional(name, str) or "").strip() or None
