"""Graphviz DOT: the edges of a directed graph are the arcs."""

import re
import threading
from collections.abc import Iterator, Mapping
from itertools import accumulate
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


def dot_arcs(file: str, text: str) -> Arcs:
    """Return the edges, also those within and between subgraphs."""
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
    edges = enumerate(_edges(graphs[0].obj_dict), 1)
    pairs = [Pair(Row(number, []), _nodes(tail), _nodes(head)) for number, (tail, head) in edges]
    return Arcs(Sheet(file, [], records=True), pairs)


def _edges(graph: Mapping[str, Any]) -> Iterator[tuple[Any, Any]]:
    for edges in graph["edges"].values():
        for edge in edges:
            # An edge that is not drawn only serves the layout.
            if "invis" not in str(edge["attributes"].get("style")):
                back = "back" in str(edge["attributes"].get("dir"))
                yield edge["points"][:: -1 if back else 1]
            for end in edge["points"]:
                yield from _edges(end) if isinstance(end, Mapping) else ()
    for subgraphs in graph["subgraphs"].values():
        for subgraph in subgraphs:
            yield from _edges(subgraph)


def _nodes(end: Any) -> list[str]:
    """Return the names at one end of an edge: a node without its port, or those of `{a b}`."""
    if isinstance(end, Mapping):
        inner = [node for node in end["nodes"] if node not in ("node", "edge", "graph")]
        inner += [point for edge in _edges(end) for point in edge]
        inner += [subgraph for group in end["subgraphs"].values() for subgraph in group]
        return [name for item in inner for name in _nodes(item)]
    quoted = re.match(r'"((?:[^"\\]|\\.)*)"', str(end))
    return [quoted[1].replace('\\"', '"') if quoted else str(end).partition(":")[0]]
