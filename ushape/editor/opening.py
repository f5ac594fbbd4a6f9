"""The ways to a first line: an uploaded table, a shipped example, or a stored balance."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from importlib.metadata import PackageNotFoundError, files
from pathlib import Path
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import listed, quoted
from ushape.heuristic.steps import single_pass
from ushape.model.limits import NO_LIMITS, LimitOptions, Limits
from ushape.model.moves import CurrentLine
from ushape.projects.line import Brief, Line
from ushape.reading.balance.stated import StatedBalance
from ushape.reading.files.content import Content
from ushape.reading.preview import Preview, preview
from ushape.reading.table.choices import Choices
from ushape.search.lines.greedy import largest_first

_ROWS_SHOWN = 200


class Upload(NamedTuple):
    """A table in memory, which is read anew for each choice of sheet and columns."""

    content: Content
    arcs: Callable[[str], Content] | None = None  # without it, the arcs can only be on a sheet

    def read(self, choices: Choices) -> Preview:
        return preview(self.content, choices, self.arcs, _ROWS_SHOWN)


class Example(NamedTuple):
    """A file of `instances/`, with the settings that show it well."""

    file: str
    title: str
    about: str
    cycle_time: Fraction
    limits: Limits = NO_LIMITS
    current: str | None = None  # the column of today's stations


_MOWERS = LimitOptions(
    models={"Push": 150, "Drive": 90, "Pro": 60},
    peak=1.2,
    spread="SD",
    on_time=0.95,
    crossing=4,
    max_sum={"Strain": 6},
    max_kinds={"Machine": 1},
)
EXAMPLES = (
    Example("espresso_machine.csv", "Espresso machine", "16 tasks, two of them long", Fraction(66)),
    Example("cargo_bike.csv", "Cargo bike", "60 tasks on several branches", Fraction(180)),
    Example("gearmotor.csv", "Gearmotor", "17 tasks with shop-floor rules", Fraction(60)),
    Example(
        "lawn_mowers.csv",
        "Lawn mowers",
        "Three models, variable times, machines",
        Fraction(90),
        Limits.of(_MOWERS),
    ),
    Example(
        "pressure_washer.csv",
        "Pressure washer",
        "A running line that must get faster",
        Fraction(58),
        current="Station",
    ),
    Example("office_chair.xlsx", "Office chair", "11 tasks in a workbook", Fraction(3, 2)),
)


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
        problem = brief.problem
        draft = largest_first(problem) if brief.limits.binding else single_pass(problem, "we")
        return Line(brief, brief.stages_of(draft))
    plan, _ = StatedBalance.of_current(shown).check(brief.problem, counts=False)
    return Line(brief, brief.stages_of(plan), today=today)


def remark_on(brief: Brief, shown: CurrentLine | None) -> str | None:
    """Return what the user should know about the first line on the board."""
    if shown is None:
        return "This is a quick first draft. Solve looks for the best line."
    gone = [task for task in shown.stage_of if task not in brief.graph]
    return f"Left off the board, as the table has no such task: {listed(gone)}." if gone else None
