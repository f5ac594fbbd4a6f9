"""Step two: what each column holds, by the user's choice, else by its header, else by its cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ushape.basics.wording import listed, quoted
from ushape.model.rules import ATTRIBUTES
from ushape.reading.files.sheet import Cell, text_of
from ushape.reading.table.candidates import Candidates
from ushape.reading.table.choices import Choice, Choices, Further, matching
from ushape.reading.table.header import Table
from ushape.reading.table.profile import SAMPLE
from ushape.reading.table.references import is_none
from ushape.reading.words import NAMING, TIMING


@dataclass
class Columns:
    """The meaning of a table's columns, which are numbered from 0."""

    id: int | None = None  # None if the tasks are known by their order
    time: int | None = None  # None if models have the times
    predecessors: list[int] = field(default_factory=list)
    successors: list[int] = field(default_factory=list)
    description: int | None = None
    rules: dict[str, int] = field(default_factory=dict)
    further: dict[Further, int] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)  # a sentence on each guess

    @property
    def links(self) -> list[int]:
        """The columns that list other tasks."""
        return [*self.predecessors, *self.successors]

    @property
    def models(self) -> list[int]:
        """The columns with the times of the models."""
        return [column for further, column in self.further.items() if further.use == "model"]

    @property
    def times(self) -> list[int]:
        """The columns that say how long a task takes."""
        return self.models or ([] if self.time is None else [self.time])

    def roles(self) -> dict[int, str]:
        """Return the role of each column that has one."""
        single = {"description": self.description, "time": self.time, "id": self.id, **self.rules}
        return (
            {column: further.use for further, column in self.further.items()}
            | dict.fromkeys(self.predecessors, "predecessors")
            | dict.fromkeys(self.successors, "successors")
            | {column: role for role, column in single.items() if column is not None}
        )


def choose_columns(
    table: Table, choices: Choices, elsewhere: Sequence[Cell] = (), into: Columns | None = None
) -> Columns:
    """Return the columns, or refuse if two readings are plausible.

    `elsewhere` has the cells of a separate table of arcs, which also refer to the ids. After a
    refusal, `into` has what was settled up to then.
    """
    found = into or Columns()
    candidates = Candidates(table, found.roles, found.doubts)
    order_is_known = bool(elsewhere) or choices.settle_order
    _take_chosen(found, choices, candidates)
    if not any(table.header) and (found.id is None or not found.times):
        _check_plain_without_header(candidates, order_is_known)
    if choices.predecessors_column is None:
        found.predecessors = candidates.links("predecessors")
        found.successors = candidates.links("successors")
    if not (found.links or order_is_known):
        found.predecessors = candidates.links_by_content(found.id)
    if found.id is None:
        lists = (cell for link in found.links for cell in candidates.profile.cells(link))
        references = [cell for cell in (*elsewhere[:SAMPLE], *lists) if not is_none(cell)]
        found.id = candidates.id(references, has_times=bool(found.times))
    time_is_named = bool(found.times and table.header[found.times[0]])
    if not found.times:
        found.time = candidates.time()
    if not time_is_named:
        _check_nothing_passed_over(found, candidates)
    _check_no_second_time(found, table)
    for rule in ATTRIBUTES:  # a rule holds even if its column also serves a limit
        if columns := [c for c in table.having(rule) if c not in (found.id, found.time)]:
            found.rules[rule] = candidates.only(columns, f"{rule} rules")
    found.description = candidates.description(unnamed=not table.certain or found.id is None)
    return found


def _take_chosen(found: Columns, choices: Choices, candidates: Candidates) -> None:
    table = candidates.table

    def named(choice: str | int, option: str, taken: Sequence[int]) -> int:
        if not (columns := matching(choice, table.header)):
            cause = f"{option} {quoted(choice)} is not a column; there are {candidates.labels()}"
            raise table.error(cause)
        if (column := candidates.only(columns, "column meant", option)) in taken:
            raise table.error(f"{table.label(column)} is chosen twice")
        return column

    def chosen(choice: Choice, option: str) -> int | None:
        return None if choice is None else named(choice, option, list(found.roles()))

    found.id = chosen(choices.id_column, "--id-column")
    found.time = chosen(choices.time_column, "--time-column")
    link = (
        None if choices.no_links else chosen(choices.predecessors_column, "--predecessors-column")
    )
    found.predecessors = [] if link is None else [link]
    for further in choices.further:
        taken = found.links + found.models * (further.use == "model")
        found.further[further] = named(further.name, further.option, taken)


def _check_plain_without_header(candidates: Candidates, order_is_known: bool) -> None:
    """Only a lone column of times is plain, or ids and times whose order stands elsewhere."""
    table = candidates.table
    width = sum(bool(candidates.profile.texts(column)) for column in range(len(table.header)))
    if width > 1 + order_is_known:
        first = table.below[0]
        cells = (f"{n}: {quoted(text_of(cell), 20)}" for n, cell in enumerate(first.cells, 1))
        raise table.error(
            f"the table has no header (row {first.number} has {listed(cells)}); add one, or give "
            "--id-column, --time-column and --predecessors-column by number (the last may be none)"
        )


def _check_nothing_passed_over(found: Columns, candidates: Candidates) -> None:
    """Refuse to take a later column for the time, by no header word, over a cell `2 7 3 4`."""
    table, time = candidates.table, min(found.times)
    for column in range(0 if table.roles[time] in TIMING else time):
        unknown = column not in found.links and table.roles[column] in (None, *NAMING)
        if unknown and (cell := candidates.profile.several_numbers(column)):
            raise table.error(
                f"{table.label(column)} holds {quoted(cell)}, several numbers parted by spaces; "
                "put the same separator between all columns"
            )


def _check_no_second_time(found: Columns, table: Table) -> None:
    """A further column becomes an attribute by the name that chose it, and one name is taken."""
    for (name, _), column in found.further.items():
        if name == "time" and found.time not in (None, column):
            raise table.error(f"'time' would hide the task times; choose it as {column + 1}")
