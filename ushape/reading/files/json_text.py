"""JSON: a list of tasks, seen as a table whose columns are the keys."""

import json
import re
from collections import Counter
from decimal import Decimal
from typing import Any, NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import listed, quoted
from ushape.reading.files.sheet import Cell, Row, Sheet, id_of
from ushape.reading.words import TIMING, plain, role_of, topic_of

_START = re.compile(r'\s*(\{\s*["}]|\[\s*[\[\]{"]|\[[\d\s.,]*\]\s*$)')
_ARC_KEYS = ("arcs", "edges", "links", "relations", "precedence relations")


class Document(NamedTuple):
    """What a JSON file holds."""

    tasks: Sheet
    arcs: list[Sheet]
    cycle_time: Cell


def is_json(text: str) -> bool:
    """Return whether text starts as a JSON object or list does."""
    return bool(_START.match(text))


def parse(file: str, text: str) -> Any:
    """Return the value of JSON text, with exact decimals."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            raise InputError(f"{file}: an object has the key {quoted(key)} twice")
        return found

    try:
        return json.loads(text, parse_float=Decimal, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        place = f"{file} line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg}") from None
    except InputError:
        raise
    except (RecursionError, ValueError, ArithmeticError):
        raise InputError(f"{file}: the JSON is nested too deeply or has a vast number") from None


def read_json(file: str, text: str) -> Document:
    """Read a list of tasks, or an object with one and perhaps with arcs and a cycle time."""
    first, more, _ = text.lstrip().partition("\n{")
    if more and '"format":' in first and first.endswith("}"):  # a batch's results, an autosave
        raise InputError(
            f"{file}: this holds results or saved work of ushape, not a table of tasks"
        )
    value = parse(file, text)
    if isinstance(value, list):
        return Document(sheet_of(file, value), [], "")
    _refuse_our_own(file, value)
    arc_keys = [k for k in value if plain(k) in _ARC_KEYS or role_of(k) == "predecessors"]
    lists = [k for k in value if k not in arc_keys and _is_table(value[k])]
    lists = [key for key in lists if plain(key) == "tasks"] or lists
    if len(lists) != 1:
        found = f"several lists: {listed(map(quoted, lists))}" if lists else "no list of tasks"
        raise InputError(f'{file}: it has {found}; put the tasks under the key "tasks"')
    arcs = [sheet_of(f"{file} {quoted(key)}", value[key]) for key in arc_keys if value[key]]
    cycle_time = next((value[key] for key in value if plain(key) == "cycle time"), None)
    return Document(sheet_of(file, value[lists[0]]), arcs, _cell(cycle_time))


def _refuse_our_own(file: str, value: dict[str, Any]) -> None:
    """What ushape writes has lists too, which must not pass for tasks."""
    if value.get("ushape") == "project":
        raise InputError(
            f"{file}: this is a ushape project, not a table of tasks. "
            "Open it with ushape edit, solve, check, rebalance or simulate."
        )
    if "format" in value and "stages" in value and not _is_table(value.get("tasks")):
        raise InputError(
            f"{file}: this is a result of ushape, not a table of tasks. It holds a balance, "
            "but no task times. Open the table that it was made from, and give this as the balance."
        )


def sheet_of(place: str, items: Any) -> Sheet:
    """Return a list of objects, an object of them by id, or a list of lists, as a sheet."""
    if isinstance(items, dict):
        items = [
            {"id": key} | (item if isinstance(item, dict) else {"predecessors": item})
            for key, item in items.items()
        ]
    if not isinstance(items, list) or not items:
        raise InputError(f"{place}: expected a list that is not empty")
    if not any(isinstance(item, list | dict) for item in items):
        items = [[item] for item in items]
    if all(isinstance(item, list) for item in items):
        rows = [Row(n, [_cell(v) for v in item]) for n, item in enumerate(items, 1) if item]
        return Sheet(place, rows)
    items = [_flat(item) if isinstance(item, dict) else item for item in items]
    keys: dict[str, str] = {}
    for number, item in enumerate(items, 1):
        if not isinstance(item, dict) or len({plain(key) for key in item}) < len(item):
            raise InputError(f"{place} item {number}: expected an object with each key once")
        keys.update((plain(key), key) for key in item if plain(key) not in keys)
        if len(keys) > 1_000:
            raise InputError(f"{place} item {number}: the items have over 1,000 different keys")
    rows = [Row(0, list(keys.values()))]
    for number, item in enumerate(items, 1):
        values = {plain(key): value for key, value in item.items()}
        rows.append(Row(number, [_cell(values.get(key)) for key in keys]))
    return Sheet(place, rows, records=True)


def _flat(item: dict[str, Any]) -> dict[str, Any]:
    """Give each of several times a key: `time (A)` from an object, `time 1` from a list."""
    flat: dict[str, Any] = {}
    for key, value in item.items():
        if isinstance(value, dict) and (role_of(key) in TIMING or topic_of(key) == "model"):
            flat |= {f"{key} ({model})": time for model, time in value.items()}
        elif isinstance(value, list) and role_of(key) in TIMING:
            flat |= {f"{key} {number}": time for number, time in enumerate(value, 1)}
        else:
            flat[key] = value
    return flat


def _is_table(value: Any) -> bool:
    items = list(value.values()) if isinstance(value, dict) else value
    return isinstance(items, list) and bool(items) and isinstance(items[0], dict | list)


def _cell(value: Any) -> Cell:
    if isinstance(value, list):
        return [id_of(str(item)) for item in value if item is not None] or ""
    if isinstance(value, dict):
        return quoted(value)
    return "" if value is None else value.strip() if isinstance(value, str) else value
