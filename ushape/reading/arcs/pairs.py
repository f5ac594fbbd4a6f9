"""Arcs as pairs of cells, which is what every way to write them comes down to."""

from typing import Literal, NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import listed, printable
from ushape.reading.draft import Draft
from ushape.reading.faults import UnclearError
from ushape.reading.files.sheet import Cell, Row, Sheet, id_of
from ushape.reading.table.references import Ids, shown

# What tells the earlier task of a pair: the file's words or signs; the custom that it comes first,
# under headers that we do not know; or nothing, as in a matrix that may be meant either way.
Direction = Literal["stated", "customary", "open"]


class Pair(NamedTuple):
    """A row's word that the tasks in one cell come before those in another."""

    row: Row
    before: Cell
    after: Cell
    columns: tuple[int | None, int | None] = (None, None)  # of the two, for a message


class Arcs(NamedTuple):
    """The arcs of one sheet or file."""

    sheet: Sheet
    pairs: list[Pair]
    direction: Direction = "stated"
    faults: tuple[tuple[Row, str], ...] = ()  # reported only if these arcs are used
    halves: tuple[Row, ...] = ()  # rows with one end, in a list where each should have two

    @property
    def cells(self) -> list[Cell]:
        """What names the tasks, each once."""
        ends = (cell for pair in self.pairs for cell in (pair.before, pair.after))
        return list(
            dict.fromkeys(item for c in ends for item in (c if isinstance(c, list) else [c]))
        )


def read_arcs(draft: Draft, arcs: Arcs) -> None:
    """Add the arcs to a draft that has its tasks."""
    sheet, ids = arcs.sheet, Ids(draft.graph)
    for row, cause in arcs.faults:
        draft.faults.add(sheet.place_of(row), cause)
    if arcs.halves:
        rows = listed(f"{sheet.row_word} {row.number}" for row in arcs.halves)
        draft.warn(f"Not read as an arc, for lack of one end: {rows} of the arcs.")
    numbers = [str(number) for number in range(1, len(draft.graph) + 1)]
    if list(draft.graph) == numbers and counts_from_zero(arcs.cells, len(numbers)):
        raise InputError(f"{sheet.place}: the arcs count from 0, but the tasks from 1")
    found: list[tuple[str, str, Row]] = []
    for row, before, after, columns in arcs.pairs:
        earlier, later = (
            listed_tasks(draft, ids, cell, "an arc names", sheet.place_of(row, column))
            for cell, column in zip((before, after), columns, strict=True)
        )
        draft.check_arcs(len(found) + len(earlier) * len(later))
        found += [(first, second, row) for first in earlier for second in later]
    if found and arcs.direction != "stated":
        found = _directed(draft, arcs, found)
    for first, second, row in found:
        draft.add_arc(first, second, sheet.place_of(row))


def counts_from_zero(references: list[Cell], tasks: int) -> bool:
    """Return whether arcs have a task 0 and not the last one, so that 0 cannot mean none."""
    names = set(map(id_of, references))
    return {"0", str(tasks - 1)} <= names and str(tasks) not in names


def listed_tasks(draft: Draft, ids: Ids, cell: Cell, lister: str, place: str) -> list[str]:
    """Return the tasks that a cell lists, and report what names no task."""
    tasks, unknown = ids.listed_in(cell)
    for part in unknown:
        draft.faults.add(place, f"{lister} {shown(part)}, which {ids.why_unknown(part, cell)}")
    return tasks


def _directed(
    draft: Draft, arcs: Arcs, found: list[tuple[str, str, Row]]
) -> list[tuple[str, str, Row]]:
    """Settle the direction by the order of the tasks, which people list from first to last."""
    place = {task: number for number, task in enumerate(draft.graph)}
    forward = sum(place[first] < place[second] for first, second, _ in found)
    if not forward and arcs.direction == "open":
        found = [(second, first, row) for first, second, row in found]
    elif 2 * forward <= len(found):
        advice = (
            "write From/To in its corner if each row comes before the columns that it marks, "
            "or To/From if after them"
            if arcs.direction == "open"
            else "head its columns From and To"
        )
        raise UnclearError(f"{arcs.sheet.place}: which way do the arcs point? To say so, {advice}")
    first, second, _ = map(printable, found[0])
    draft.warn(
        "The arcs do not say which way they point, and were read as the order of the tasks "
        f"suggests, with {first} before {second}."
    )
    return found
