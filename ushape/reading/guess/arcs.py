"""Find the arcs: where the user says, or else beside the tasks or on another sheet."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ushape.basics.errors import InputError
from ushape.basics.wording import listed, quoted
from ushape.reading.arcs.dot import dot_arcs, is_dot
from ushape.reading.arcs.lists import (
    ARROW,
    BACK_ARROW,
    arcs_in_cells,
    bare_arcs,
    ends_in,
    headed_arcs,
)
from ushape.reading.arcs.matrix import arcs_in, are_flags, frame_of, matrix_arcs
from ushape.reading.arcs.pairs import Arcs
from ushape.reading.faults import NO_LINKS, UnclearError, Way
from ushape.reading.files.content import Content
from ushape.reading.files.delimited import split_text
from ushape.reading.files.json_text import is_json, parse, sheet_of
from ushape.reading.files.sheet import Row, Sheet, id_of, rows_of, text_of
from ushape.reading.files.workbook import read_workbook
from ushape.reading.guess.profile import SAMPLE, Profile
from ushape.reading.plan import ReadingPlan
from ushape.reading.table.parts import Table
from ushape.reading.table.references import is_none
from ushape.reading.words import LINKING, NAMING, TIMING, end_of, is_word, role_of

_MOST_TRIED = 30  # places within the sheet of the tasks


def arcs_of(sheet: Sheet) -> Arcs:
    """Return the arcs of a sheet that is known to hold them, in whichever form."""
    if arcs := matrix_arcs(sheet) or headed_arcs(sheet) or arcs_in_cells(sheet) or bare_arcs(sheet):
        return arcs
    raise InputError(
        f"{sheet.place}: found no arcs; write them in two columns, From and To, "
        "or as 1 -> 2, or as a matrix"
    )


def arcs_in_file(content: Content, table: Table) -> tuple[Arcs, str]:
    """Return the arcs of a second file, and a sentence on its encoding if that is a guess."""
    if content.is_workbook:
        sheets = [page.sheet for page in read_workbook(content) if not page.hidden]
        sheets = [sheet for sheet in sheets if sheet.rows]
        if len(sheets) == 1:
            return arcs_of(sheets[0]), ""
        if len(found := [a for s in sheets if (a := matrix_arcs(s) or headed_arcs(s))]) != 1:
            raise InputError(f"{content.name}: just one sheet must have a header such as From, To")
        return found[0], ""
    text, doubt = content.decoded()
    if is_dot(text):
        by_name, by_label = dot_arcs(content.name, text)
        return by_label if _share(by_name, table) < 1 == _share(by_label, table) else by_name, doubt
    if is_json(text):
        return arcs_of(sheet_of(content.name, parse(content.name, text))), doubt
    lines = Sheet(content.name, rows_of([[line.strip('"')] for line in text.split("\n")]))
    sheet = split_text(content.name, text)
    lone = 2 * sum(row.filled == 1 for row in sheet.rows) > len(sheet.rows)
    whole = lone or ARROW.search(text) or BACK_ARROW.search(text) or re.search(r'(?m)^"?\(', text)
    in_lines = (
        arcs_in_cells(lines) if whole and not (matrix_arcs(sheet) or headed_arcs(sheet)) else None
    )
    return in_lines or arcs_of(sheet), doubt


def arcs_on_sheets(table: Table, sheets: Sequence[Sheet], needed: bool) -> list[Arcs]:
    """Return the sheet that is headed as arcs are or, if arcs are `needed`, that looks so."""
    found = [arcs for sheet in sheets if (arcs := headed_arcs(sheet)) and not matrix_arcs(sheet)]
    if needed and not found:
        forms = (matrix_arcs(sheet) or arcs_in_cells(sheet) or bare_arcs(sheet) for sheet in sheets)
        found = [arcs for arcs in forms if arcs and _names_tasks(arcs, table, by_row=True)]
        # Two columns of numbers may be anything, unless the name of the sheet tells.
        for sheet in (arcs.sheet for arcs in found if arcs.pairs[0].columns[0] is not None):
            if role_of(sheet.name) not in LINKING and not is_word("arcs", sheet.name):
                cause = "it names tasks in pairs, but are they arcs?"
                raise UnclearError(f"{sheet.place}: {cause}", [_arcs_on(sheet), NO_LINKS])
    if found[1:]:
        names = listed(quoted(arcs.sheet.name) for arcs in found)
        cause = f"sheets {names} could each hold the arcs"
        raise UnclearError(f"{table.sheet.file}: {cause}", (_arcs_on(a.sheet) for a in found))
    return found


def _arcs_on(sheet: Sheet) -> Way:
    return Way(f"sheet {quoted(sheet.name)} has the arcs", ReadingPlan(arcs=sheet.name))


def detach_arcs(table: Table, plan: ReadingPlan) -> tuple[Table, list[Arcs]]:
    """Return a table without the arcs that stand beside or under it, and those arcs."""
    table, under = _detach_under(table)
    top = Row(table.below[0].number - 1 if table.below else 0, [*table.header])
    frame = None if table.having(*LINKING) or plan.names_links else frame_of(top, table.below)
    if frame and frame.columns[2:] and not are_flags(frame, table.below):
        return _without(table, frame.columns), [*under, arcs_in(table.sheet, frame, table.below)]
    profile = Profile(table)
    for column in range(min(len(table.header), _MOST_TRIED)):
        if found := _beside(table, profile, top, column):
            rest = _without(table, found[1])
            if _names_tasks(found[0], rest):
                return rest, [*under, found[0]]
    return table, under


def _detach_under(table: Table) -> tuple[Table, list[Arcs]]:
    rows = table.below
    starts = [
        at
        for at in range(1, len(rows))
        if rows[at].number > rows[at - 1].number + 1 or rows[at].filled == 1
    ]
    for at in starts[-_MOST_TRIED:]:
        arcs = _starting_with(replace(table.sheet, rows=rows[at:]), table.header)
        if arcs and _names_tasks(arcs, rest := replace(table, below=rows[:at])):
            return rest, [arcs]
    return table, []


def _starting_with(sheet: Sheet, header: list[str]) -> Arcs | None:
    """Return the arcs that begin in the first row of a sheet, or after a title in the second."""
    for at, top in enumerate(sheet.rows[:2]):
        if top.filled > 1:
            below = sheet.rows[at + 1 :]
            if (frame := frame_of(top, below)) and frame.columns[2:]:
                return arcs_in(sheet, frame, below)
            return headed_arcs(sheet) if top.cells != header and ends_in(top.cells) else None
    has_arrow = any(ARROW.search(text_of(row.cells)) for row in sheet.rows[:2])
    return arcs_in_cells(sheet) if has_arrow else None


def _beside(table: Table, profile: Profile, top: Row, column: int) -> tuple[Arcs, list[int]] | None:
    """Return the list of arcs that starts in a column, and the columns that it takes."""

    def only(columns: list[int], rows: list[Row]) -> Sheet:
        kept = (
            Row(r.number, [r.at(c) if c in columns else "" for c in range(max(columns) + 1)])
            for r in rows
        )
        return replace(table.sheet, rows=[row for row in kept if row.filled])

    cells = [text_of(cell) for cell in profile.cells(column) if not is_none(cell)]
    # A column of predecessors may be called so too, but is blank for the first task.
    called = is_word("arcs", table.header[column]) and not is_none(profile.cells(column)[0])
    if cells and (called or all(map(ARROW.search, cells))):
        arcs = arcs_in_cells(only([column], table.below))
        return (arcs, [column]) if arcs else None
    pair = [column, column + 1]
    if not cells or not ends_in(table.header[column : column + 2]):
        return None
    # Columns of the table itself would have a cell for each task, or a blank for the first.
    rows = only(pair, table.below).rows
    whole = all(not is_none(row.at(c)) for row in rows for c in pair)
    tasks = sum(any(row.at(c) != "" for c in table.having(*TIMING)) for row in table.below)
    own_ids = all(end_of(table.header[c]) or table.roles[c] in LINKING for c in pair)
    set_off = column > 0 and not table.header[column - 1] and not profile.texts(column - 1)
    if whole and (set_off or (own_ids and len(rows) != tasks)):
        arcs = headed_arcs(only(pair, [top, *table.below]))
        return (arcs, pair) if arcs else None
    return None


def _without(table: Table, columns: list[int]) -> Table:
    gone = set(columns)
    rows = (
        Row(row.number, ["" if c in gone else cell for c, cell in enumerate(row.cells)])
        for row in table.below
    )
    header = ["" if column in gone else name for column, name in enumerate(table.header)]
    return replace(table, header=header, below=[row for row in rows if row.filled])


def _names_tasks(arcs: Arcs, table: Table, by_row: bool = False) -> bool:
    """Return whether most ends of the arcs are in a column that could have the ids."""
    cells = arcs.cells[:SAMPLE]
    rows = {str(number) for number in range(len(table.below) + 1) if by_row}
    in_rows = sum(id_of(cell) in rows for cell in cells) / max(1, len(cells))
    return bool(cells) and max(in_rows, _share(arcs, table)) > 0.7


def _share(arcs: Arcs, table: Table) -> float:
    cells, profile = arcs.cells[:SAMPLE], Profile(table)
    columns = table.having(*NAMING, None)[:_MOST_TRIED]
    return max((profile.share(cells, column) for column in columns), default=0)
