"""A network as a reader puts it together, with the checks that every format needs."""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from statistics import median_low

from ushape.basics.errors import InputError
from ushape.basics.numbers import show
from ushape.basics.sizes import MAX_ARCS, MAX_TASKS
from ushape.basics.wording import listed, printable
from ushape.model.limits import Limits
from ushape.model.network import Graph, Network, describe_cycle, find_cycle
from ushape.reading.faults import MOST_FOUND, Faults
from ushape.reading.words import unit_name

_VAST = 200  # times the median


def network_of(graph: Graph, models: Sequence[str]) -> Network:
    """Return a checked copy of what was read. Models count alike, as their demand is not known."""
    return Network.of(graph, Limits.of({"models": dict.fromkeys(models, 1)}))


class Draft:
    """Tasks and arcs with the places where they were written, and notes for the user."""

    def __init__(self, file: str, most_errors: int = MOST_FOUND) -> None:
        self.file = file
        self.graph = Graph(notes=[], warnings=[], unit=None)
        self.faults = Faults(most_errors)
        self._unnoted: list[str] = []
        self._task_places: dict[str, str] = {}
        self._arc_places: dict[tuple[Hashable, Hashable], str] = {}

    def note(self, message: str) -> None:
        """Keep a remark on what was chosen or skipped."""
        self.graph.graph["notes"].append(message)

    def warn(self, sentence: str, noted: bool = False) -> None:
        """Keep a doubt that travels with every result. It is a note too, unless one covers it."""
        if sentence and sentence not in self.graph.graph["warnings"]:
            self.graph.graph["warnings"].append(sentence)
            self._unnoted += [] if noted else [sentence]

    def set_unit(self, seconds: Fraction | None) -> None:
        """Keep the unit of the times, if it is known."""
        self.graph.graph["unit"] = unit_name(seconds)

    @property
    def has_arcs(self) -> bool:
        """Whether any arc has been added."""
        return bool(self._arc_places)

    def check_size(self, tasks: int) -> None:
        """Refuse a number of tasks beyond the limit."""
        if tasks > MAX_TASKS:
            raise InputError(f"{self.file}: it has more than {MAX_TASKS:,} tasks, the limit")

    def add_task(self, name: str, place: str, attributes: Mapping[str, object]) -> None:
        """Add a task, unless its id is taken."""
        if name in self._task_places:
            first = self._short(self._task_places[name])
            self.faults.add(place, f"task {printable(name)} is already in {first}")
        else:
            self._task_places[name] = place
            self.graph.add_node(name)
            self.graph.nodes[name].update(attributes)

    def add_arc(self, before: str, after: str, place: str) -> None:
        """Add an arc between two tasks that exist."""
        if before == after:
            self.faults.add(
                place, f"task {printable(before)} is to follow itself, which is a cycle"
            )
            return
        self._arc_places.setdefault((before, after), place)
        self.check_arcs(len(self._arc_places))

    def check_arcs(self, arcs: int) -> None:
        """Refuse a number of arcs beyond the limit."""
        if arcs > MAX_ARCS:
            raise InputError(f"{self.file}: it has more than {MAX_ARCS:,} arcs, the limit")

    def put_in_order(self) -> None:
        """Let each task follow the one that was added before it."""
        for before, after in pairwise(self._task_places):
            self.add_arc(before, after, self._task_places[after])

    def finish(self, models: Sequence[str] = ()) -> Graph:
        """Return the graph, or raise all errors. With models, the tasks need no time."""
        self.graph.add_edges_from(self._arc_places)
        if cycle := find_cycle(self.graph):
            arcs = zip(cycle, [*cycle[1:], cycle[0]], strict=True)
            places = dict.fromkeys(self._short(self._arc_places[arc]) for arc in arcs)
            self.faults.add(self.file, f"{describe_cycle(self.graph)} ({listed(places)})")
        self.faults.check()
        with self.faults.at(self.file):
            self._warn_of_vast_times(network_of(self.graph, models))
        self.faults.check()
        for sentence in self._unnoted:
            self.note(f"{self.file}: {sentence}")
        return self.graph

    def _warn_of_vast_times(self, network: Network) -> None:
        """Such a time is often a serial number, a date or a slip of the decimal mark."""
        usual = median_low([ticks for ticks in network.ticks if ticks] or [0])
        vast = [task for task, ticks in enumerate(network.ticks) if ticks > _VAST * usual]
        if vast:
            times = (f"{show(network.time(task))} for task {network.name(task)}" for task in vast)
            self.warn(
                f"Check these times, each over {_VAST} times the usual one: {listed(times, 5)}."
            )

    def _short(self, place: str) -> str:
        return place.removeprefix(self.file).strip()
