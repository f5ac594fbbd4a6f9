"""A desk as JSON, whole or as its difference from the one before. Numbers stay exact."""

import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from ushape.model.limits import Limits
from ushape.model.moves import CurrentLine
from ushape.model.network import Graph
from ushape.projects.line import Brief, Desk, Legs, Line, Proof

Json = dict[str, Any]

_ABOUT = ("name", "unit", "warnings")  # what is kept of a graph's own attributes


def dump_desk(desk: Desk, before: Desk | None = None) -> Json:
    """Return what differs from `before`. A scenario is stored as it differs from the line."""
    record: Json = {"line": _dump_line(desk.line, before.line if before else None)}
    if before is None or desk.scenarios is not before.scenarios:
        kept = before.scenarios if before else {}
        record["scenarios"] = {
            name: None if line is kept.get(name) else _dump_line(line, desk.line)
            for name, line in desk.scenarios.items()
        }
    return record


def load_desk(record: Json, before: Desk | None = None) -> Desk:
    """The inverse of `dump_desk`."""
    line = _load_line(record["line"], before.line if before else None)
    kept = before.scenarios if before else {}
    if "scenarios" not in record:
        return Desk(line, kept)
    stored = record["scenarios"].items()
    return Desk(line, {n: kept[n] if s is None else _load_line(s, line) for n, s in stored})


def fingerprint(line: Line) -> str:
    """Return what tells a line from others. Warnings are left out: they spell the file's path."""
    record = _dump_line(line, None)
    record["brief"]["about"].pop("warnings", None)
    return hashlib.sha256(json.dumps(record).encode()).hexdigest()


def _dump_line(line: Line, before: Line | None) -> Json:
    return {
        name: part.dump(getattr(line, name))
        for name, part in _PARTS.items()
        if before is None or getattr(line, name) != getattr(before, name)
    }


def _load_line(record: Json, before: Line | None) -> Line:
    parts = {name: part.load(record[name]) for name, part in _PARTS.items() if name in record}
    line = replace(before, **parts) if before else Line(**parts)
    if (
        not line.pins
        <= {task for legs in line.stages for task in legs.tasks}
        <= {*line.brief.graph}
    ):
        raise ValueError("a pin or a stage names a task that is not there")
    return line


def _dump_brief(brief: Brief) -> Json:
    graph = brief.graph
    return {
        "about": _dump_value({key: graph.graph[key] for key in _ABOUT if key in graph.graph}),
        "tasks": {task: _dump_value(attributes) for task, attributes in graph.nodes(data=True)},
        "arcs": list(graph.edges),
        "cycle_time": str(brief.cycle_time),
        "layout": brief.layout,
        "limits": _dump_value(brief.limits.options()),
    }


def _load_brief(record: Json) -> Brief:
    graph = Graph()
    graph.graph.update(_load_value(record["about"]))
    graph.add_nodes_from((task, _load_value(node)) for task, node in record["tasks"].items())
    graph.add_edges_from(record["arcs"])
    limits = Limits.of(_load_value(record["limits"]))
    return Brief(graph, Fraction(record["cycle_time"]), record["layout"], limits)


def _dump_value(value: object) -> object:
    """Lists carry their kind in front, which leaves every key free for the user's headers.

    >>> _dump_value({"time": Fraction(1, 3), "tools": ["saw"]})
    {'time': ['exact', '1/3'], 'tools': ['list', 'saw']}
    """
    match value:
        case None | int() | str():
            return value
        case Fraction() | Decimal():
            return ["exact", str(Fraction(value))]
        case Mapping():
            return {key: _dump_value(item) for key, item in value.items()}
        case list() | tuple():
            return ["list", *map(_dump_value, value)]
    return str(value)


def _load_value(value: Any) -> Any:
    match value:
        case ["exact", ratio]:
            return Fraction(ratio)
        case ["list", *items]:
            return list(map(_load_value, items))
        case dict():
            return {key: _load_value(item) for key, item in value.items()}
    return value


def _dump_today(today: CurrentLine | None) -> Json | None:
    if today is None:
        return None
    return {"labels": today.labels, "stages": dict(today.stage_of), "sides": dict(today.side_of)}


def _load_today(record: Json | None) -> CurrentLine | None:
    if record is None:
        return None
    return CurrentLine(tuple(record["labels"]), record["stages"], record["sides"])


class _Part(NamedTuple):
    dump: Callable[[Any], object]
    load: Callable[[Any], Any]


_PARTS = {
    "brief": _Part(_dump_brief, _load_brief),
    "stages": _Part(list, lambda stages: tuple(Legs(*map(tuple, legs)) for legs in stages)),
    "pins": _Part(sorted, frozenset),
    "proof": _Part(Proof._asdict, lambda record: Proof(**record)),
    "today": _Part(_dump_today, _load_today),
}
