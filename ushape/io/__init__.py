"""Files in and out. Private: use `ushape.read`."""

from pathlib import Path

from ushape.model.network import Graph


def read(path: str | Path) -> Graph:
    """Read a well-formed IN2 or .alb file."""
    text = Path(path).read_text(encoding="latin-1")
    graph = Graph(name=Path(path).name)
    if text.startswith("<"):
        parts = dict(part.split(">") for part in text.split("<")[1:])
        graph.graph["cycle_time"] = int(parts["cycle time"])
        times, arcs = parts["task times"].split()[1::2], parts["precedence relations"].split()
    else:
        count, *words = text.split("-1,-1")[0].replace("\x1a", "").split()
        times, arcs = words[: int(count)], words[int(count) :]
    graph.add_nodes_from((str(i), {"time": int(time)}) for i, time in enumerate(times, 1))
    graph.add_edges_from((arc.split(",")[0], arc.split(",")[1]) for arc in arcs)
    return graph
