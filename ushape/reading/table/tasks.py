"""From the rows of a task table to the tasks, arcs and rules of a draft."""

import re
from collections.abc import Sequence

from ushape.basics.errors import InputError
from ushape.basics.sizes import MAX_TASKS
from ushape.basics.wording import counted, listed, printable, quoted
from ushape.model.rules import parse_labels, parse_side, parse_stages, show_stages
from ushape.reading.draft import Draft
from ushape.reading.files.sheet import Cell, Row, id_of, is_date, text_of
from ushape.reading.table.arcs import listed_tasks
from ushape.reading.table.body import split_body
from ushape.reading.table.choices import Choices
from ushape.reading.table.columns import Columns, choose_columns
from ushape.reading.table.header import Table
from ushape.reading.table.references import Ids, is_none
from ushape.reading.table.times import Options, is_time, read_times
from ushape.reading.table.words import unit_of


def read_tasks(
    draft: Draft, table: Table, choices: Choices, elsewhere: Sequence[Cell]
) -> tuple[list[str], list[str]]:
    """Add the tasks of a table. Return remarks on what was chosen, and what was skipped."""
    if not table.below:
        raise InputError(f"{table.sheet.place}: the table has a header but no tasks")
    if len(table.below) > 2 * MAX_TASKS:
        draft.check_size(len(table.below))
    columns = choose_columns(table, choices, elsewhere)
    rows, skipped = split_body(table, columns)
    if not rows:
        raise InputError(f"{table.sheet.place}: no row has a time in {table.label(columns.time)}")
    draft.check_size(len(rows))
    names = _names(rows, columns)
    ids = Ids(names)
    rows = _aligned(draft, table, columns, rows, ids)
    unit = unit_of(table.header[columns.time])
    options = Options(choices.decimal, unit, semicolons=table.sheet.separator == ";")
    cells = [row.at(columns.time) for row in rows]
    times, remark = read_times([0 if choices.models and is_none(c) else c for c in cells], options)
    for row, name, time in zip(rows, names, times, strict=True):
        place = table.sheet.place_of(row)
        if not name or is_date(row.at(columns.id)):
            cause = "is a date; format the column as text" if name else "is missing"
            draft.faults.add(table.sheet.place_of(row, columns.id), f"the task id {cause}")
            continue
        if isinstance(time, InputError):
            draft.faults.add(
                table.sheet.place_of(row, columns.time), f"task {printable(name)} {time}"
            )
        draft.add_task(name, place, time=time, **_attributes(draft, table, columns, row))
        for link in columns.links:
            role = "predecessor" if link in columns.predecessors else "successor"
            lister = f"task {printable(name)} lists {role}"
            for other in listed_tasks(draft, table.sheet, (row, link), ids, lister):
                draft.add_arc(*((other, name) if role == "predecessor" else (name, other)), place)
    for name, column in columns.further.items():
        cells = ["0" if is_none(row.at(column)) else row.at(column) for row in rows]
        values: Sequence[object] = [text_of(row.at(column)) for row in rows]
        if choices.further[name] in ("--model", "--spread", "--max-sum"):
            values = read_times(cells, options)[0]
        for row, task, value in zip(rows, names, values, strict=True):
            if isinstance(value, InputError):
                draft.faults.add(table.sheet.place_of(row, column), f"task {task} {value}")
            elif task in draft.graph:
                draft.graph.nodes[task][name] = value
    chosen = [counted(len(rows), "task"), *_columns_used(table, columns, bool(elsewhere))]
    return [*chosen, *filter(None, [remark])], _rows_skipped(table, columns, skipped)


def _names(rows: list[Row], columns: Columns) -> list[str]:
    """Return the ids. A column of 1.0, 2.0, ... has been through floating point."""
    names = [id_of(row.at(columns.id)) for row in rows]
    if all(re.fullmatch(r"\d+([.,]0)?|", name) for name in names):
        return [re.sub(r"[.,]0$", "", name) for name in names]
    return names


def _aligned(draft: Draft, table: Table, columns: Columns, rows: list[Row], ids: Ids) -> list[Row]:
    """Report rows whose cells have slipped, as they do when a separator stands inside a cell."""
    sheet = table.sheet
    named = [column for column, name in enumerate(table.header) if name]
    last = max(named, default=len(table.header) - 1)
    if sheet.separator == " " and last in columns.links:  # the last cell runs to the line's end
        return [
            Row(row.number, [*row.cells[:last], " ".join(map(text_of, row.cells[last:]))])
            for row in rows
        ]
    ragged = len({len(row.cells) for row in rows}) > 1
    for row in rows:
        longer = bool(sheet.separator) and len(row.cells) > len(table.header)
        spilt = [cell for cell in row.cells[len(table.header) :] if cell != ""]
        for link in columns.links:
            beside = row.at(link + 1)
            if link + 1 not in named and named and beside != "" and ids.find(id_of(beside)):
                spilt.append(beside)
        inside = min(columns.links, default=last) < last or _looks_split(row, columns.time)
        shorter = sheet.separator == " " and len(row.cells) < len(table.header)
        if spilt or (longer and ragged and inside) or (shorter and columns.links):
            advice = (
                "put a list, or a decimal comma, in quotes"
                if sheet.separator
                else "put a list in one cell"
            )
            draft.faults.add(sheet.place_of(row), f"its cells do not match the header; {advice}")
    return rows


def _looks_split(row: Row, time: int) -> bool:
    return text_of(row.at(time)).isdigit() and text_of(row.at(time + 1)).isdigit()


def _attributes(draft: Draft, table: Table, columns: Columns, row: Row) -> dict[str, object]:
    attributes: dict[str, object] = {}
    if description := text_of(row.at(columns.description)):
        attributes["description"] = description
    for rule, column in columns.rules.items():
        cell, text = row.at(column), id_of(row.at(column))
        if is_none(text) and not text[:1].isdigit():
            continue
        with draft.faults.at(table.sheet.place_of(row, column)):
            if is_date(cell):
                raise InputError(f"{rule} has become a date; format the column as text")
            text = re.sub(r"^(\d+)\.0$", r"\1", text)
            if rule == "fixed_stage":
                attributes[rule] = show_stages(parse_stages(text))
            elif rule == "fixed_side":
                attributes[rule] = parse_side(text)
            else:
                attributes[rule] = ";".join(parse_labels(text))
    return attributes


def _columns_used(table: Table, columns: Columns, arcs_elsewhere: bool) -> list[str]:
    used = [f"id {table.label(columns.id)}", f"time {table.label(columns.time)}"]
    for role, links in (("predecessors", columns.predecessors), ("successors", columns.successors)):
        if links:
            used.append(f"{role} {listed(map(table.label, links))}")
    if not columns.links and not arcs_elsewhere:
        used.append(
            "no predecessors found, so any order is allowed (see --predecessors-column, --arcs)"
        )
    return used + [f"rules {listed(columns.rules)}"] * bool(columns.rules)


def _rows_skipped(table: Table, columns: Columns, skipped: list[Row]) -> list[str]:
    """Name the rows. Those that could be taken for tasks come first, with their first cell."""

    def described(row: Row) -> str:
        return f"row {row.number} {quoted(text_of(next(c for c in row.cells if c != '')), 24)}"

    rows = [*table.above, *skipped]
    timed = [row for row in rows if is_time(row.at(columns.time))]
    others = [row.number for row in rows if not is_time(row.at(columns.time))]
    numbers = show_stages(frozenset(others)).replace(";", ", ")
    return [*map(described, timed), *[f"row{'s' * (len(others) > 1)} {numbers}"] * bool(others)]
