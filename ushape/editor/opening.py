"""The ways to a first line: a table, an example, a project file, or nothing at all."""

import json
import tomllib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from importlib.metadata import PackageNotFoundError, files
from pathlib import Path, PurePath
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import listed, printable, quoted
from ushape.heuristic.steps import single_pass
from ushape.model.moves import CurrentLine
from ushape.model.network import Graph
from ushape.projects.file import EXTENSION, read_project
from ushape.projects.line import Brief, Desk, Line, Source
from ushape.projects.stored import Json
from ushape.reading.balance.files import from_content
from ushape.reading.balance.stated import StatedBalance
from ushape.reading.files.content import Content
from ushape.search.lines.greedy import largest_first

_UNNAMED = "New line"


class Upload(NamedTuple):
    """A file in memory, which is read anew for each choice of sheet and columns."""

    content: Content
    arcs: Callable[[str], Content] | None = None  # without it, the arcs can only be on a sheet


class Opening(NamedTuple):
    """How a project begins, and what the user should know about that."""

    desk: Desk
    name: str
    remark: str | None = None


class Example(NamedTuple):
    """A file of `instances/`, with the settings that show it well."""

    file: str
    title: str
    about: str
    setup: Json  # as the form sends it
    current: str | None = None  # the column of today's stations


_CATALOGUE = tomllib.loads(Path(__file__).with_name("examples.toml").read_text(encoding="utf-8"))
EXAMPLES = tuple(Example(**entry) for entry in _CATALOGUE["example"])


def example_files() -> dict[str, Path]:
    """Return where the examples are: beside the package in a checkout, else as installed."""
    checkout = Path(__file__).parents[2] / "instances"
    paths = [checkout / example.file for example in EXAMPLES]
    with suppress(PackageNotFoundError):
        paths += [Path(str(f.locate())) for f in files("ushape") or () if "instances" in f.parts]
    return {path.name: path for path in reversed(paths) if path.is_file()}


def example(file: str) -> tuple[Example, Upload]:
    """Return an example by the name of its file."""
    found = next((example for example in EXAMPLES if example.file == file), None)
    if not (found and (path := example_files().get(file))):
        raise InputError(f"there is no example {quoted(file)}")
    return found, Upload(Content(file, path.read_bytes()))


def first_line(
    brief: Brief, today: CurrentLine | None = None, start: CurrentLine | None = None
) -> Line:
    """Put `start` on the board, else today's line, each as it stands; with neither, a draft."""
    if not (shown := start or today):
        problem = brief.problem.by_the_paper  # neither draft knows stations by choice
        draft = largest_first(problem) if brief.limits.binding else single_pass(problem, "we")
        return Line(brief, brief.stages_of(draft))
    plan, _ = StatedBalance.of_current(shown).check(brief.problem, counts=False)
    return Line(brief, brief.stages_of(plan), today=today)


def from_table(
    brief: Brief,
    source: Source | None = None,
    today: CurrentLine | None = None,
    start: CurrentLine | None = None,
) -> Opening:
    """Begin with the `first_line` of a table."""
    line = replace(first_line(brief, today, start), source=source)
    return Opening(Desk(line), printable(brief.graph.name), _remark_on(line, start or today))


def from_file(content: Content) -> Opening:
    """Begin with all that a project file holds."""
    name = PurePath(content.name).name
    stem = name[: -len(EXTENSION)] if name.lower().endswith(EXTENSION) else name
    return Opening(read_project(content), stem or _UNNAMED)


def from_nothing() -> Opening:
    """Begin with one task that is still to be described. A network cannot have none."""
    graph = Graph(name=_UNNAMED, unit="s")
    graph.add_node("1", description="", time=0)
    remark = "Type the tasks, or paste them. The cycle time is 60 s: change it in Line setup."
    return Opening(Desk(Line(Brief(graph, Fraction(60)), stages=())), _UNNAMED, remark)


def as_result(content: Content) -> StatedBalance | None:
    """Return the balance in a file that is a result document, and so cannot be a table."""
    try:
        document = json.loads(content.data)
    except (ValueError, RecursionError):
        return None
    is_result = isinstance(document, dict) and document.keys() >= {"format", "stages"}
    return from_content(content) if is_result else None


def _remark_on(line: Line, shown: CurrentLine | None) -> str | None:
    """Return what the user should know about the first line on the board."""
    if shown is None and line.stations == line.bound and not line.violations:
        return "This first draft has the fewest stations. Solve may make it easier to work."
    if shown is None:
        return "This is a quick first draft. Solve looks for the best line."
    gone = [task for task in shown.stage_of if task not in line.brief.graph]
    return f"Left off the board, as the table has no such task: {listed(gone)}." if gone else None
