"""Cut a sheet into a table, once it is known where the header is."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace

from ushape.reading.files.sheet import Row, Sheet, text_of
from ushape.reading.table.parts import Table
from ushape.reading.table.references import is_none
from ushape.reading.table.times import is_time
from ushape.reading.words import LINKING, NAMING, TIMING

_WIDEST = 200  # columns of a table without a header


def cut(sheet: Sheet, rows: list[Row], at: int, height: int, certain: bool) -> Table:
    """Return the table whose header takes `height` of the rows, from the one at `at`."""
    head, below = rows[at : at + height], rows[at + height :]
    header = joined(head) or [""] * min(max(len(row.cells) for row in below), _WIDEST)
    return Table(sheet, rows[:at], header, below, certain, (), tuple(row.number for row in head))


def joined(rows: Sequence[Row]) -> list[str]:
    """Return the names of the columns under a header of any height, as in `Time (Model A)`."""
    names = [text_of(cell) for row in rows[:1] for cell in row.cells]
    for row in rows[1:]:
        upper, names, group = Row(0, [*names]), [], ""
        for column in range(max(len(upper.cells), len(row.cells))):
            top, bottom = text_of(upper.at(column)), text_of(row.at(column))
            group = top or group  # a merged cell has its text in its first column only
            names.append(top if is_none(bottom) else f"{group} ({bottom.strip('()[]')})")
    return names


def unmerged(table: Table) -> Table:
    """Give the value of a merged cell to each task that it spans.

    A time is not copied down, as it may be each task's or their sum. Sideways a value goes only
    between columns of one kind, such as two models, since headings are merged that way too.
    """
    if not table.sheet.merges:
        return table
    width, numbers = len(table.header), [row.number for row in table.below]
    rows = [Row(row.number, [row.at(c) for c in range(width)]) for row in table.below]
    name, times = next(iter(table.having(*NAMING)), 0), table.having(*TIMING)
    continuing, copied = set(), False
    for merge in table.sheet.merges:
        spanned = rows[
            bisect_left(numbers, merge.rows.start) : bisect_left(numbers, merge.rows.stop)
        ]
        left = merge.columns.start
        if not spanned or spanned[0].number != merge.rows.start or spanned[0].at(left) == "":
            continue
        value, role = spanned[0].at(left), table.roles[left]
        sideways = role not in NAMING and is_time(value)
        for column in merge.columns[: width - left if sideways else 1]:
            if table.roles[column] == role:
                for row in spanned[: 1 if column in times else None]:
                    copied |= row.cells[column] == "" and column != name
                    row.cells[column] = row.cells[column] or value
        if left == name and times:
            continuing |= {r.number for r in spanned[1:] if all(r.at(c) == "" for c in times)}
    doubts = ("A merged cell was read as holding for each task that it spans.",) if copied else ()
    rows = _folded(rows, continuing, table.having(*LINKING))
    return replace(table, below=rows, doubts=table.doubts + doubts)


def _folded(rows: list[Row], continuing: set[int], links: list[int]) -> list[Row]:
    """Join the rows of a task that has one for each predecessor."""
    folded: list[Row] = []
    for row in rows:
        if row.number not in continuing:
            folded.append(row)
            continue
        for link in links:
            if row.at(link) not in ("", folded[-1].at(link)):
                folded[-1].cells[link] = [folded[-1].at(link), row.at(link)]
    return folded
