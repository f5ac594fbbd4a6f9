"""A desk as JSON, whole or as its difference from the one before."""

import hashlib
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

from ushape.basics.demand import Demand
from ushape.basics.errors import InputError
from ushape.basics.numbers import positive, whole
from ushape.model.limits import Limits, limit_columns
from ushape.model.moves import CurrentLine, Option
from ushape.projects.graphs import dump_graph, dump_value, load_graph, load_ratio, load_value
from ushape.projects.line import SIDES, Brief, Desk, Legs, Line, Proof, Source, Stages
from ushape.results.output.record import Conditions

Json = dict[str, Any]


@contextmanager
def noticing_damage(message: str) -> Iterator[None]:
    """Refuse with this message whatever a record of the wrong shape causes."""
    try:
        yield
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        raise InputError(message) from None


def dump_desk(desk: Desk, before: Desk | None = None) -> Json:
    """Return what differs from `before`. A scenario is stored as it differs from the line."""
    record: Json = {"line": dump_line(desk.line, before.line if before else None)}
    if before is None or desk.scenarios is not before.scenarios:
        kept = before.scenarios if before else {}
        record["scenarios"] = {
            name: None if line is kept.get(name) else dump_line(line, desk.line)
            for name, line in desk.scenarios.items()
        }
    return record


def load_desk(record: Json, before: Desk | None = None) -> Desk:
    """The inverse of `dump_desk`."""
    line = load_line(record["line"], before.line if before else None)
    if before and "scenarios" not in record:
        return Desk(line, before.scenarios)
    kept, stored = before.scenarios if before else {}, record["scenarios"].items()
    return Desk(line, {n: kept[n] if s is None else load_line(s, line) for n, s in stored})


def dump_line(line: Line, before: Line | None = None) -> Json:
    """Return the parts of a line that differ from `before`."""
    record: Json = {}
    if before is None or line.brief is not before.brief:
        record["brief"] = _dump_brief(line.brief, before.brief if before else None)
    for name, part in _PARTS.items():
        if before is None or getattr(line, name) != getattr(before, name):
            record[name] = part.dump(getattr(line, name))
    if before is None or line.source is not before.source:
        record["source"] = _dump_source(line.source, line.brief)
    return record


def load_line(record: Json, before: Line | None = None) -> Line:
    """The inverse of `dump_line`."""
    names = [name for name in _PARTS if before is None or name in record]
    parts = {name: _PARTS[name].load(record[name]) for name in names}
    if before is None:
        brief = _load_brief(record["brief"], None)
        # The first autosaves kept no source. Each of them began with a table, just as it was read.
        line = Line(brief, **parts, source=Source.of(brief.graph, {}, brief.limits))
    else:
        brief = _load_brief(record["brief"], before.brief) if "brief" in record else before.brief
        line = replace(before, brief=brief, **parts)
    if "source" in record:
        line = replace(line, source=_load_source(record["source"], brief))
    placed = [task for legs in line.stages for task in legs.tasks]
    if not line.pins <= {*placed} <= {*brief.graph} or len(placed) > len({*placed}):
        raise ValueError("a pin or a stage names a task that is not there, or names it twice")
    return line


def fingerprint(line: Line) -> str:
    """Return what tells one table and question from another. It is the same in every release.

    Warnings are left out, as they spell the file's path.
    """
    record = dump_line(line)
    if record["today"]:
        del record["today"]["stations"]
    brief, about = record["brief"], record["brief"]["about"]
    named = {key: about[key] for key in ("name", "unit") if key in about}
    asked = {key: brief[key] for key in ("tasks", "arcs", "cycle_time", "layout", "limits")}
    return digest({"brief": {"about": named, **asked}, **{name: record[name] for name in _PARTS}})


def digest(record: Json) -> str:
    """Return a text that changes whenever the record does."""
    return hashlib.sha256(json.dumps(record).encode()).hexdigest()


def _dump_brief(brief: Brief, before: Brief | None) -> Json:
    optional = {
        "demand": brief.demand.options(),
        "asked": brief.asked and str(brief.asked),
        "conditions": brief.conditions != Conditions() and dump_value(brief.conditions._asdict()),
    }
    return {
        **dump_graph(brief.graph, before.graph if before else None),
        "cycle_time": str(brief.cycle_time),
        "layout": brief.layout,
        "limits": dump_value(brief.limits.options()),
        **{key: value for key, value in optional.items() if value},
    }


def _load_brief(record: Json, before: Brief | None) -> Brief:
    asked = record.get("asked")
    return Brief(
        graph=load_graph(record, before.graph if before else None),
        cycle_time=load_ratio(record["cycle_time"]),
        layout=record["layout"],
        limits=Limits.parse(load_value(record["limits"])),
        demand=Demand.from_options(record.get("demand", {})),
        asked=None if asked is None else positive(load_ratio(asked), "the cycle time asked for"),
        conditions=Conditions.of(**load_value(record.get("conditions", {}))),
    )


def _dump_source(source: Source | None, brief: Brief) -> Json | None:
    """Its tasks are stored as they differ from those of the brief, which is mostly not at all."""
    if source is None:
        return None
    return {
        "plan": source.plan,
        "columns": source.columns,
        "current": source.current,
        **dump_graph(source.graph, brief.graph),
    }


def _load_source(record: Json | None, brief: Brief) -> Source | None:
    if record is None:
        return None
    columns = {limit: list(_texts(names)) for limit, names in record["columns"].items()}
    limit_columns(columns)  # which refuses a limit that is not known
    current = None if record["current"] is None else _text(record["current"])
    return Source(load_graph(record, brief.graph), dict(record["plan"].items()), columns, current)


def _load_stages(record: list[Any]) -> Stages:
    return tuple(Legs(_texts(front), _texts(back)) for front, back in record)


def _dump_proof(proof: Proof) -> Json:
    on_moves = {"today": _dump_today(proof.today), "options": proof.options}
    bound = {"stations": proof.stations, "certificate": proof.certificate}
    return bound | on_moves if proof.options else bound


def _load_proof(record: Json) -> Proof:
    options = [[whole(n, "a count", least=0) for n in o] for o in record.get("options", ())]
    return Proof(
        stations=whole(record["stations"], "the proved bound", least=0),
        certificate=record["certificate"] and dict(record["certificate"].items()),
        today=_load_today(record.get("today")),
        options=tuple(map(Option._make, options)),
    )


def _dump_today(today: CurrentLine | None) -> Json | None:
    if today is None:
        return None
    places = {"stages": dict(today.stage_of), "sides": dict(today.side_of)}
    return {"labels": today.labels, **places, "stations": today.stations}


def _load_today(record: Json | None) -> CurrentLine | None:
    if record is None:
        return None
    labels, stages, sides = _texts(record["labels"]), record["stages"], record["sides"]
    if not all(type(stage) is int and 0 <= stage < len(labels) for stage in stages.values()):
        raise ValueError("today's line has no such stage")
    if not all(side in SIDES for side in sides.values()):
        raise ValueError("today's line has no such side")
    stations = (
        n if n is None else whole(n, "today's stations") for n in record.get("stations", ())
    )
    return CurrentLine(labels, stages, sides, tuple(stations))


def _texts(items: object) -> tuple[str, ...]:
    if not isinstance(items, list | tuple):
        raise TypeError("a list was expected")
    return tuple(map(_text, items))


def _text(item: object) -> str:
    if not isinstance(item, str):
        raise TypeError("a text was expected")
    return item


class _Part(NamedTuple):
    dump: Callable[[Any], object]
    load: Callable[[Any], Any]


_PARTS = {
    "stages": _Part(list, _load_stages),
    "pins": _Part(sorted, lambda pins: frozenset(_texts(pins))),
    "proof": _Part(_dump_proof, _load_proof),
    "today": _Part(_dump_today, _load_today),
}
