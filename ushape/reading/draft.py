"""A network as a reader puts it together, with the checks that every format needs."""

from collections.abc import Hashable

from ushape.basics.errors import InputError
from ushape.basics.sizes import MAX_ARCS, MAX_TASKS
from ushape.basics.wording import listed, printable
from ushape.model.network import Graph, Network, describe_cycle, find_cycle
from ushape.reading.faults import Faults


class Draft:
    """Tasks and arcs with the places where they were written, and notes for the user."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.graph = Graph(notes=[], warnings=[], unit=None)
        self.faults = Faults()
        self._task_places: dict[Hashable, str] = {}
        self._arc_places: dict[tuple[Hashable, Hashable], str] = {}

    def note(self, message: str) -> None:
        """Keep a remark on what was chosen or skipped."""
        self.graph.graph["notes"].append(message)

    def check_size(self, tasks: int) -> None:
        """Refuse a number of tasks beyond the limit."""
        if tasks > MAX_TASKS:
            raise InputError(f"{self.file}: it has more than {MAX_TASKS:,} tasks, the limit")

    def add_task(self, name: str, place: str, **attributes: object) -> None:
        """Add a task, unless its id is taken."""
        if name in self._task_places:
            first = self._short(self._task_places[name])
            self.faults.add(place, f"task {printable(name)} is already in {first}")
        else:
            self._task_places[name] = place
            self.graph.add_node(name, **attributes)

    def add_arc(self, before: str, after: str, place: str) -> None:
        """Add an arc between two tasks that exist."""
        if before == after:
            self.faults.add(
                place, f"task {printable(before)} is to follow itself, which is a cycle"
            )
            return
        self._arc_places.setdefault((before, after), place)
        if len(self._arc_places) > MAX_ARCS:
            raise InputError(f"{self.file}: it has more than {MAX_ARCS:,} arcs, the limit")

    def finish(self) -> Graph:
        """Return the graph, or raise all errors."""
        self.graph.add_edges_from(self._arc_places)
        if cycle := find_cycle(self.graph):
            arcs = zip(cycle, [*cycle[1:], cycle[0]], strict=True)
            places = dict.fromkeys(self._short(self._arc_places[arc]) for arc in arcs)
            self.faults.add(self.file, f"{describe_cycle(self.graph)} ({listed(places)})")
        self.faults.check()
        with self.faults.at(self.file):
            Network.of(self.graph)
        self.faults.check()
        return self.graph

    def _short(self, place: str) -> str:
        return place.removeprefix(self.file).strip()
