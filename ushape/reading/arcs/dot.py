"""Graphviz DOT: the edges of a directed graph are the arcs."""

import re
import threading
from collections import ChainMap
from collections.abc import Iterator, Mapping
from itertools import accumulate, chain
from typing import Any

from ushape.basics.errors import InputError
from ushape.reading.arcs.pairs import Arcs, Pair
from ushape.reading.files.sheet import Row, Sheet

_COMMENTS = r"(?:\s|//[^\n]*+|#[^\n]*+|/\*.*?\*/)*+"
_START = re.compile(_COMMENTS + r"(?:strict\s+)?(?:di)?graph\b[^{\n]*\s*\{", re.I | re.S)
_DEEPEST = 5  # pydot's time multiplies with each level of braces
_MOST_CHARACTERS = 500_000
_PARSING = threading.Lock()  # pydot's parser is not safe in threads


def is_dot(text: str) -> bool:
    """Return whether text starts as a graph does."""
    return bool(_START.match(text))


def dot_arcs(file: str, text: str) -> tuple[Arcs, Arcs]:
    """Return the edges between the names of the nodes, and the same between their labels."""
    import pydot.dot_parser
    import pyparsing

    depths = accumulate(1 if brace == "{" else -1 for brace in re.findall("[{}]", text))
    if len(text) > _MOST_CHARACTERS or max(depths) > _DEEPEST:
        raise InputError(f"{file}: the drawing is too large or too nested; list the arcs as 1 -> 2")
    try:
        with _PARSING:  # `pydot.graph_from_dot_data` would print its errors, and stop at the first
            graphs = pydot.dot_parser.GraphParser.parser.parse_string(text, parse_all=True)
    except pyparsing.ParseBaseException as error:
        raise InputError(f"{file} line {error.lineno}: not valid DOT: {error.msg}") from None
    if len(graphs) > 1 or graphs[0].get_type() != "digraph":
        raise InputError(f"{file}: the arcs must be one digraph, with edges such as 1 -> 2")
    parts = list(_parts(graphs[0].obj_dict))
    edges = [(_names(tail), _names(head)) for tail, head in _arrows(parts[0], ChainMap(), {})]
    labels = {
        _unquoted(name): _unquoted(node["attributes"]["label"]).partition("\\n")[0]
        for part in parts
        for name, nodes in part["nodes"].items()
        for node in nodes
        if "label" in node["attributes"]
    }

    def arcs(called: Mapping[str, str]) -> Arcs:
        ends = ([[called.get(name, name) for name in end] for end in edge] for edge in edges)
        pairs = [Pair(Row(number, []), tail, head) for number, (tail, head) in enumerate(ends, 1)]
        return Arcs(Sheet(file, [], records=True), pairs)

    return arcs({}), arcs(labels)


def _parts(graph: Mapping[str, Any]) -> Iterator[Mapping[str, Any]]:
    """Return a graph and its subgraphs, also those that are the end of an edge."""
    yield graph
    ends = (end for edge in chain(*graph["edges"].values()) for end in edge["points"])
    for part in chain(*graph["subgraphs"].values(), ends):
        yield from _parts(part) if isinstance(part, Mapping) else ()


def _arrows(
    graph: Mapping[str, Any], defaults: ChainMap[str, Any], inner: dict[str, Any]
) -> Iterator[tuple[Any, Any]]:
    """Yield the tail and the head of each arrow that the drawing shows.

    `edge [...]` holds from there to the end of its braces, in subgraphs too. A subgraph that is
    opened again by its name goes on with its own defaults, which `inner` keeps.
    """

    def within(part: Mapping[str, Any]) -> Iterator[tuple[Any, Any]]:
        own, nested = inner.setdefault(part["name"], ({}, {})) if part["name"] else ({}, {})
        return _arrows(part, defaults.new_child(own), nested)

    groups = (
        *graph["edges"].values(),
        *graph["subgraphs"].values(),
        graph["nodes"].get("edge", ()),
    )
    for statement in sorted(chain(*groups), key=lambda statement: statement["sequence"]):
        if statement["type"] == "node":  # which is how pydot keeps a default
            defaults.update(_attributes(statement))
        elif statement["type"] == "edge":
            for end in statement["points"]:
                yield from within(end) if isinstance(end, Mapping) else ()
            looks = defaults.new_child(_attributes(statement))
            tail, head = statement["points"]
            if "invis" not in looks.get("style", ""):  # such an edge only serves the layout
                yield (head, tail) if looks.get("dir") == "back" else (tail, head)
        else:
            yield from within(statement)


def _attributes(statement: Mapping[str, Any]) -> dict[str, str]:
    return {_unquoted(key): _unquoted(value) for key, value in statement["attributes"].items()}


def _names(end: Any) -> list[str]:
    """Return the nodes at one end of an edge: one, or those of `{a b}`."""
    if not isinstance(end, Mapping):
        return [_unquoted(end)]
    names = (name for part in _parts(end) for name in chain(part["nodes"], *part["edges"]))
    return [
        _unquoted(n) for n in names if isinstance(n, str) and n not in ("node", "edge", "graph")
    ]


def _unquoted(name: object) -> str:
    """Return a name without its quotes or its port."""
    quoted = re.match(r'"((?:[^"\\]|\\.)*)"', str(name))
    return quoted[1].replace('\\"', '"') if quoted else str(name).partition(":")[0]
