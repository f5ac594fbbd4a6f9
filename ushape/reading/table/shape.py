"""Step one: however a sheet is laid out, make it a table with a header and a task a row."""

import re
from bisect import bisect_left
from dataclasses import replace
from itertools import takewhile

from ushape.basics.sizes import MAX_CELLS
from ushape.reading.files.delimited import ALIGNED, WORDS
from ushape.reading.files.sheet import Cell, Merge, Row, Sheet, rows_of, text_of
from ushape.reading.table.choices import Choices, is_position, matching
from ushape.reading.table.header import Table, find_header, has_time
from ushape.reading.table.references import is_code
from ushape.reading.table.spaced import labelled, regrouped
from ushape.reading.table.times import is_time
from ushape.reading.words import LINKING, NAMING, TIMING, kinds_among, plain, role_of

_MOST_ROWS_ACROSS = 60  # of a sheet that has a task a column


def find_table(sheet: Sheet, choices: Choices) -> Table | None:
    """Return the task table of a sheet, or None if nothing in it looks like one."""
    if sheet.records:
        return Table(sheet, [], list(map(text_of, sheet.rows[0].cells)), sheet.rows[1:], True)
    if table := _cell_a_line(sheet) or _list_of_times(sheet):
        return table
    table = regrouped(sheet) if sheet.separator in (WORDS, ALIGNED) else None
    table = table or _down_or_across(sheet, choices)
    return table and _stacked(_unmerged(table), choices)


def _cell_a_line(sheet: Sheet) -> Table | None:
    """Return a table that was copied from a page with each cell on a line of its own."""
    spaced = sheet.separator in (WORDS, ALIGNED)
    if not sheet.separator or (sheet.rows[:1] and not spaced and sheet.rows[0].filled > 1):
        return None
    between = " " if spaced else sheet.separator
    lines = [between.join(map(text_of, row.cells)) for row in sheet.rows]
    header = list(takewhile(lambda line: role_of(line) and not re.search(r"\d", line), lines))
    width = len(header)
    if kinds_among(header) < 2 or len(lines) % width or not any(map(is_time, lines[: 2 * width])):
        return None
    starts = range(width, len(lines), width)
    rows = [Row(sheet.rows[at].number, [*lines[at : at + width]]) for at in starts]
    return Table(replace(sheet, separator=""), [], header, rows, True)


def _list_of_times(sheet: Sheet) -> Table | None:
    """Return one column or one row of numbers, perhaps under a title, as a column of times."""
    if not sheet.rows or any(row.filled > 1 for row in sheet.rows[1:]):
        return None
    cells = [(row.number, cell) for row in sheet.rows for cell in row.cells if cell != ""]
    rows = [Row(number, [cell]) for number, cell in cells]
    first = next((at for at, row in enumerate(rows) if is_time(row.at(0))), len(rows))
    if 2 * sum(is_time(row.at(0)) for row in rows) <= len(rows):
        return None
    if sheet.rows[0].filled > 1 and sheet.rows[1:] and not first:
        return None
    if first and role_of(rows[first - 1].at(0)) not in (*TIMING, None):  # such as ids alone
        return None
    name = next((row.at(0) for row in rows[:first] if role_of(row.at(0)) in TIMING), "")
    above = [row for row in rows[:first] if row.at(0) != name]
    return Table(replace(sheet, rearranged=True), above, [text_of(name)], rows[first:], False)


def _down_or_across(sheet: Sheet, choices: Choices) -> Table | None:
    """Of a task a row and a task a column, take the reading with a surer header or more tasks."""

    def merit(table: Table | None) -> tuple[int, bool, int]:
        if table is None:
            return 0, False, 0
        chosen = sum(bool(matching(c, table.header)) for c in choices.columns if not is_position(c))
        return chosen, table.certain, sum(map(has_time, table.below))

    down = find_header(sheet, choices)
    if len(sheet.rows) > _MOST_ROWS_ACROSS or (down and kinds_among(down.header) == 3):
        return down
    across = find_header(_turned(labelled(sheet) if sheet.separator == WORDS else sheet), choices)
    if not across or not any(across.header) or merit(across)[2] < 2:
        return down
    if 2 * sum(map(is_code, across.header)) > len(list(filter(None, across.header))) + 1:
        return down  # those are the ids, of which I and S only look like header words
    if down and not across.certain:  # then only its proportions can speak for it
        words, rival = kinds_among(across.header), kinds_among(down.header)
        if words < rival or (words < max(2, rival + 1) and merit(across)[2] <= 2 * merit(down)[2]):
            return down
    return across if merit(across) > merit(down) else down


def _turned(sheet: Sheet) -> Sheet:
    """Return a sheet with its columns for rows, and without its title."""
    first = next((row.number for row in sheet.rows if row.filled > 1), 0)
    rows = {row.number: row for row in sheet.rows if row.number >= first}
    height, width = max(rows, default=0), max((len(row.cells) for row in rows.values()), default=0)
    grid: list[list[Cell]] = [
        [rows[number].at(column) if number in rows else "" for number in range(1, height + 1)]
        for column in range(width if height * width <= MAX_CELLS else 0)
    ]
    merges = tuple(
        Merge(range(across.start + 1, across.stop + 1), range(down.start - 1, down.stop - 1))
        for down, across in sheet.merges
    )
    return replace(sheet, rows=rows_of(grid), merges=merges, hidden_rows=frozenset(), across=True)


def _unmerged(table: Table) -> Table:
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
    doubts = ("A merged cell was read as holding for each task that it spans.",) * copied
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


def _stacked(table: Table, choices: Choices) -> Table:
    """Put blocks with the same header, which stand side by side to fit a page, under each other."""
    named = [column for column, name in enumerate(table.header) if name]
    names = [plain(table.header[column]) for column in named]
    size = names.index(names[0], 1) if names[0:1] and names[0] in names[1:] else 0
    if size < 2 or names != names[:size] * (len(names) // size):
        return table
    if any(map(is_position, choices.columns)):
        return table
    blocks = [named[start : start + size] for start in range(0, len(named), size)]
    rows = [Row(row.number, list(map(row.at, block))) for block in blocks for row in table.below]
    return replace(
        table,
        sheet=replace(table.sheet, rearranged=True),
        header=[table.header[column] for column in blocks[0]],
        below=[row for row in rows if row.filled],
    )
