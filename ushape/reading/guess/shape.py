"""However a sheet is laid out, make it a table with a header and a task a row."""

import re
from dataclasses import replace
from itertools import dropwhile, takewhile

from ushape.reading.files.delimited import ALIGNED, WORDS
from ushape.reading.files.sheet import Row, Sheet, text_of
from ushape.reading.guess.header import find_header, has_time
from ushape.reading.guess.spaced import labelled, regrouped
from ushape.reading.plan import ReadingPlan
from ushape.reading.table.cutting import cut, unmerged
from ushape.reading.table.naming import matching, positions
from ushape.reading.table.parts import Table
from ushape.reading.table.references import is_code
from ushape.reading.table.times import is_time
from ushape.reading.words import TIMING, kinds_among, plain, role_of

_MOST_ROWS_ACROSS = 60  # of a sheet that has a task a column


def find_table(sheet: Sheet, plan: ReadingPlan) -> Table | None:
    """Return the task table of a sheet, or None if nothing in it looks like one."""
    if sheet.records:
        return cut(sheet, sheet.rows, 0, 1, certain=True)
    table = None
    if area := plan.area:
        sheet = sheet.within(area)
    elif plan.orientation != "across" and plan.header_rows is None:
        if table := _cell_a_line(sheet) or _list_of_times(sheet):
            return table
        table = regrouped(sheet) if sheet.separator in (WORDS, ALIGNED) else None
    table = table or _down_or_across(sheet, plan)
    return table and _stacked(unmerged(table), plan)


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


def _down_or_across(sheet: Sheet, plan: ReadingPlan) -> Table | None:
    """Of a task a row and a task a column, take the reading with a surer header or more tasks."""

    def merit(table: Table | None) -> tuple[int, bool, int]:
        if table is None:
            return 0, False, 0
        chosen = sum(bool(matching(c, table.header)) for c in plan.columns if not positions(c))
        return chosen, table.certain, sum(map(has_time, table.below))

    if plan.orientation == "across":
        return find_header(_turned(sheet), plan)
    down = find_header(sheet, plan)
    words_down = kinds_among(down.header) if down else 0
    if plan.orientation or len(sheet.rows) > _MOST_ROWS_ACROSS or words_down == 3:
        return down
    across = find_header(_turned(sheet), plan)
    if not across or not any(across.header) or merit(across)[2] < 2:
        return down
    # A first column of ids, of which I and S only look like header words, is no header.
    names = [name for name in across.header if name]
    spelled_out = kinds_among(name for name in names if not is_code(name))
    if 2 * sum(map(is_code, names)) > len(names) + 1 and (spelled_out < 2 or words_down > 1):
        return down
    words = kinds_among(names)
    if plan.range and not merit(across)[0] and words < max(2, words_down + 1):
        return down
    if down and not across.certain:  # then only its proportions can speak for it
        longer = merit(across)[2] > 2 * merit(down)[2]
        if words < words_down or (words < max(2, words_down + 1) and not longer):
            return down
    return across if merit(across) > merit(down) else down


def _turned(sheet: Sheet) -> Sheet:
    """Return a sheet with its columns for rows, and without its title."""
    rows = (labelled(sheet) if sheet.separator == WORDS and not sheet.area else sheet).rows
    return replace(sheet, rows=list(dropwhile(lambda row: row.filled < 2, rows))).turned()


def _stacked(table: Table, plan: ReadingPlan) -> Table:
    """Put blocks with the same header, which stand side by side to fit a page, under each other."""
    named = [column for column, name in enumerate(table.header) if name]
    names = [plain(table.header[column]) for column in named]
    size = names.index(names[0], 1) if names[0:1] and names[0] in names[1:] else 0
    if size < 2 or names != names[:size] * (len(names) // size):
        return table
    if any(map(positions, plan.columns)):
        return table
    blocks = [named[start : start + size] for start in range(0, len(named), size)]
    rows = [Row(row.number, list(map(row.at, block))) for block in blocks for row in table.below]
    return replace(
        table,
        sheet=replace(table.sheet, rearranged=True),
        header=[table.header[column] for column in blocks[0]],
        below=[row for row in rows if row.filled],
    )
