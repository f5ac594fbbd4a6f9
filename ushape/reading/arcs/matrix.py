"""A precedence matrix: a row and a column for each task, and a mark for each arc."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ushape.basics.wording import quoted
from ushape.reading.arcs.pairs import Arcs, Direction, Pair
from ushape.reading.files.sheet import Cell, Row, Sheet, id_of
from ushape.reading.table.references import is_code, is_none
from ushape.reading.words import end_of, is_word, role_of

_DEEPEST = 10  # rows down to the ids of the columns, and columns up to those of the rows
_TICKS = frozenset("✓✔√●•■×○+")


class Frame(NamedTuple):
    """Where a matrix stands."""

    top: Row  # with the ids of the columns
    side: int | None  # the column with the ids of the rows; None if they are in the same order
    columns: list[int]


def matrix_arcs(sheet: Sheet) -> Arcs | None:
    """Return the arcs of a sheet that is a matrix, with ids along its edges or without."""
    rows = sheet.rows
    for at, top in enumerate(rows[:_DEEPEST]):
        if frame := frame_of(top, rows[at + 1 :]):
            return arcs_in(sheet, frame, rows[at + 1 :])
    width = max((len(row.cells) for row in rows), default=0)
    numbered = Row(0, [str(number) for number in range(1, width + 1)])
    for top, below in ((numbered, rows), *[(row, rows[1:]) for row in rows[:1]]):
        if 2 < len(below) == width and _marked(below, range(width)) == 1:
            return arcs_in(sheet, Frame(top, None, list(range(width))), below)
    return None


def frame_of(top: Row, rows: list[Row]) -> Frame | None:
    """Return the columns of marks that a row heads with the ids of a column to their left."""
    labels = list(map(id_of, top.cells))
    for side in range(min(len(labels), _DEEPEST)):
        ids = {id_of(row.at(side)) for row in rows[: 3 * len(labels)]} - {""}
        known = [c for c in range(side + 1, len(labels)) if labels[c] in ids]
        distinct = len({labels[column] for column in known}) == len(known) and ids != {"0", "1"}
        if distinct and len(known) >= max(2, len(ids) / 2):
            # A task that nothing follows may have been left out of the rows.
            unknown = [c for c in range(side + 1, len(labels)) if labels[c] and c not in known]
            near = [c for c in unknown if c >= known[0] - 1 and _is_task(labels[c], rows, c)]
            if _marked(rows, known) > 0.9:
                return Frame(top, side, sorted(known + near))
    return None


def arcs_in(sheet: Sheet, frame: Frame, rows: list[Row]) -> Arcs:
    """Return an arc for each mark. A -1 is a mark the other way round."""
    pairs, faults = [], []
    direction, flipped = _direction(frame.top.at(frame.side))
    for number, row in enumerate(rows):
        task = frame.top.at(number) if frame.side is None else row.at(frame.side)
        for column in frame.columns if not is_word("total", task) else ():
            other, sign = frame.top.at(column), _sign(row.at(column))
            if id_of(task) == id_of(other):
                continue
            if sign is None:
                faults.append((row, f"{quoted(id_of(row.at(column)))} is no mark; write 1 or x"))
            elif sign:
                forward = (sign > 0) != flipped
                pairs.append(Pair(row, task, other) if forward else Pair(row, other, task))
    return Arcs(sheet, pairs, direction, tuple(faults))


def are_flags(frame: Frame, rows: list[Row]) -> bool:
    """Return whether columns only share their names with tasks, as models A and B may.

    Then some task marks itself, and either not all do so or two mark each other.
    """
    tasks = {id_of(row.at(frame.side)): row for row in rows}
    shared = {name: c for c in frame.columns if (name := id_of(frame.top.at(c))) in tasks}
    marks = {(a, b) for a in shared for b, c in shared.items() if _sign(tasks[a].at(c)) == 1}
    own = sum(a == b for a, b in marks)
    return own > 0 and (own < len(shared) or any(a != b and (b, a) in marks for a, b in marks))


def _direction(corner: Cell) -> tuple[Direction, bool]:
    """Return whether a corner such as `From/To` tells the direction, and if rows come second."""
    halves = re.split(r"[/\\]", id_of(corner))
    ends = [end_of(half.strip()) or role_of(half) for half in halves]
    if ends in (["from", "to"], ["predecessors", "successors"]):
        return "stated", False
    return (
        ("stated", True)
        if ends in (["to", "from"], ["successors", "predecessors"])
        else ("open", False)
    )


def _is_task(label: str, rows: list[Row], column: int) -> bool:
    named = is_code(label) or not (role_of(label) or is_word("total", label))
    return named and _marked(rows, [column]) == 1


def _marked(rows: list[Row], columns: Sequence[int]) -> float:
    """Return the share of the cells that are marks or blank."""
    signs = [_sign(row.at(column)) for row in rows[:100] for column in columns[:100]]
    return 1 - signs.count(None) / max(1, len(signs))


def _sign(cell: Cell) -> int | None:
    if cell == "":
        return 0
    text = id_of(cell).replace("−", "-").removesuffix(".0")
    if text == "-1":
        return -1
    if text in _TICKS or is_word("mark", text):
        return 1
    return 0 if is_none(text) or text.casefold() == "false" else None
