"""Read the limits that are stored with a balance."""

from typing import Any

from ushape.basics.errors import InputError
from ushape.basics.numbers import parse
from ushape.basics.wording import listed, quoted
from ushape.model.limits import LimitOptions, Limits


def stored_limits(document: object) -> Limits:
    """Check the `limits` of a result document. A number may be a ratio in text."""
    if not isinstance(document, dict):
        raise InputError(f'the limits are {quoted(document)}; they look like {{"crossing": 2}}')
    if unknown := document.keys() - LimitOptions.__optional_keys__:
        raise InputError(
            f"this ushape knows no limit {listed(map(quoted, sorted(unknown)))}; "
            "mend the name, or upgrade ushape"
        )
    return Limits.of({name: _option(name, value) for name, value in document.items()})


def _option(name: str, value: Any) -> Any:
    if isinstance(value, dict):
        return {column: _number(number) for column, number in value.items()}
    return value if name == "spread" else _number(value)


def _number(value: object) -> object:
    return parse(value) if isinstance(value, str) else value
