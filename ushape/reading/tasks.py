"""From the rows of a task table to the tasks, arcs and rules of a draft."""

import re
from collections.abc import Sequence

from ushape.basics.errors import InputError
from ushape.basics.wording import listed, printable
from ushape.model.rules import ATTRIBUTES, parse_labels, parse_side, parse_stages, show_stages
from ushape.reading.arcs.pairs import counts_from_zero, listed_tasks
from ushape.reading.draft import Draft
from ushape.reading.files.delimited import ALIGNED, WORDS
from ushape.reading.files.sheet import Cell, Formula, Row, flaw_of, id_of, text_of
from ushape.reading.further import Column, kept, read_further
from ushape.reading.table.columns import Columns
from ushape.reading.table.header import Table
from ushape.reading.table.profile import SAMPLE
from ushape.reading.table.references import Ids, is_blank, is_none
from ushape.reading.table.rows import Rows
from ushape.reading.table.times import Options, read_times
from ushape.reading.words import unit_of

_OWN_ATTRIBUTES = ("time", "description", *ATTRIBUTES)
_MOST_KEPT = 100  # columns


def read_tasks(
    draft: Draft,
    table: Table,
    columns: Columns,
    rows: Rows,
    decimal: str | None,
    elsewhere: list[Cell],
) -> str:
    """Add the tasks of a table and the arcs that they list. Return a remark on the times."""
    sheet = table.sheet
    names = _names(draft, table, columns, rows, elsewhere)
    ids = Ids(names)
    tasks = _aligned(draft, table, columns, rows.tasks, ids)
    values, remark = _values(draft, table, columns, tasks, names, decimal)
    forward = backward = 0
    for at, (row, name) in enumerate(zip(tasks, names, strict=True)):
        if (flaw := flaw_of(row.at(columns.id))) or not name:
            draft.faults.add(sheet.place_of(row, columns.id), f"the task id is {flaw or 'missing'}")
            continue
        attributes = {key: column[at] for key, column in values.items() if column[at] is not None}
        if isinstance(time := attributes.get("time"), InputError) and columns.time is not None:
            draft.faults.add(sheet.place_of(row, columns.time), f"task {printable(name)} {time}")
        place = sheet.place_of(row)
        draft.add_task(name, place, attributes | _rules(draft, table, columns, row))
        for link in columns.links:
            role = "predecessor" if link in columns.predecessors else "successor"
            others, unknown = ids.listed_in(row.at(link))
            if unknown:
                lister = f"task {printable(name)} lists {role}"
                listed_tasks(draft, ids, row.at(link), lister, sheet.place_of(row, link))
            for other in others:
                draft.add_arc(*((other, name) if role == "predecessor" else (name, other)), place)
                agrees = (other in draft.graph) == (role == "predecessor")
                forward, backward = forward + agrees, backward + (not agrees)
    if backward > 2 and not forward:
        draft.warn(
            f"By {listed(map(table.label, columns.links))}, every task comes after those listed "
            "below it; check that predecessors and successors are not swapped."
        )
    return remark


def _names(
    draft: Draft, table: Table, columns: Columns, rows: Rows, elsewhere: list[Cell]
) -> list[str]:
    """Return the ids. A column of 1.0, 2.0, ... has been through floating point."""
    if columns.id is None:
        return _numbers(draft, table, columns, rows, elsewhere)
    names = [id_of(row.at(columns.id)) for row in rows.tasks]
    if all(name.isdigit() or re.fullmatch(r"(\d+[.,]0)?", name) for name in names):
        return [name.replace(",", ".").removesuffix(".0") for name in names]
    return names


def _numbers(
    draft: Draft, table: Table, columns: Columns, rows: Rows, elsewhere: list[Cell]
) -> list[str]:
    """Number the tasks of a table without ids, unless its references may count in another way."""
    count, sheet = len(rows.tasks), table.sheet
    cells = [row.at(link) for row in rows.tasks for link in columns.links]
    if elsewhere or not all(map(is_none, cells)):
        for row in rows.skipped:
            if rows.tasks[0].number < row.number < rows.tasks[-1].number:
                cause = "it is no task, but may have been counted as one; add a column of ids"
                draft.faults.add(sheet.place_of(row), cause)
    # Where a blank or an empty list says none, 0 is a task.
    zero = any(re.search(r"(?<![\d.])0(?![\d.])", text_of(cell)) for cell in cells)
    from_zero = counts_from_zero(elsewhere, count) or (zero and any(map(is_blank, cells)))
    first = 0 if from_zero else 1
    draft.warn(f"No column has the ids, so the tasks were numbered from {first} as they stand.")
    return [str(number) for number in range(first, first + count)]


def _aligned(draft: Draft, table: Table, columns: Columns, rows: list[Row], ids: Ids) -> list[Row]:
    """Report rows whose cells have slipped, as they do when a separator stands inside a cell."""
    sheet, links = table.sheet, columns.links
    spaced = sheet.separator in (WORDS, ALIGNED)
    named = [column for column, name in enumerate(table.header) if name]
    last = max(named or columns.roles())
    if spaced and last in links:  # the last cell runs to the line's end
        return [
            Row(r.number, [*r.cells[:last], " ".join(map(text_of, r.cells[last:]))]) for r in rows
        ]
    advice = (
        "put a list, or a decimal comma, in quotes" if sheet.separator else "put a list in one cell"
    )
    advice = "part the columns with tabs or commas, not spaces" if spaced else advice
    # In a short line that only spaces part, any cell after the time may be the one that is missing.
    gap_unknown = spaced and bool(links or (named and last > max(columns.times) + 1))
    ragged = len({len(row.cells) for row in rows}) > 1
    beside_links = [link + 1 for link in links if named and link + 1 not in named]
    for row in rows:
        spilt = [cell for cell in row.cells[len(table.header) :] if cell != ""]
        spilt += [c for c in map(row.at, beside_links) if c != "" and ids.find(id_of(c))]
        longer = bool(sheet.separator) and ragged and len(row.cells) > len(table.header)
        inside = longer and (min(links, default=last) < last or _looks_split(row, columns.times))
        if spilt or inside or (gap_unknown and len(row.cells) < len(table.header)):
            draft.faults.add(sheet.place_of(row), f"its cells do not match the header; {advice}")
    return rows


def _looks_split(row: Row, times: list[int]) -> bool:
    return any(text_of(row.at(c)).isdigit() and text_of(row.at(c + 1)).isdigit() for c in times)


def _values(
    draft: Draft,
    table: Table,
    columns: Columns,
    rows: list[Row],
    names: list[str],
    decimal: str | None,
) -> tuple[dict[str, Sequence[object]], str]:
    """Return the attributes but for the rules, with None for a blank; and a remark on the times."""

    def column_at(column: int) -> Column:
        def place_of(at: int) -> str:
            return table.sheet.place_of(rows[at], column)

        header = table.header[column] or table.label(column)
        return Column(header, [row.at(column) for row in rows], place_of)

    further = {wanted: column_at(column) for wanted, column in columns.further.items()}
    beside = [row.at(column) for column in columns.times for row in rows]
    options, remark = Options(decimal, semicolons=table.sheet.separator == ";"), ""
    values: dict[str, Sequence[object]] = {}
    if columns.time is not None:
        time = column_at(columns.time)
        values["time"], unit, remark = read_times(
            time.cells, options._replace(unit=unit_of(time.header))
        )
        options = options._replace(unit=unit)
    if columns.description is not None:
        cells = column_at(columns.description).cells
        values["description"] = [
            None if isinstance(c, Formula) else text_of(c) or None for c in cells
        ]
    options = options._replace(
        beside=list(dict.fromkeys(c for c in beside if isinstance(c, str)))[:SAMPLE]
    )
    named, unit = read_further(draft, names, further, options)
    draft.set_unit(unit)
    for column in _unused(table, columns):
        found = kept(column_at(column), options._replace(unit=unit))
        values[table.header[column]] = [None if value == "" else value for value in found]
    return values | named, remark


def _unused(table: Table, columns: Columns) -> list[int]:
    """Return the columns to keep under their headers: those that have one of their own."""
    used, header = columns.roles(), table.header[:_MOST_KEPT]
    return [
        column
        for column, name in enumerate(header)
        if column not in used and name not in ("", *_OWN_ATTRIBUTES) and header.count(name) == 1
    ]


def _rules(draft: Draft, table: Table, columns: Columns, row: Row) -> dict[str, object]:
    rules: dict[str, object] = {}
    for rule, column in columns.rules.items():
        cell = row.at(column)
        if is_blank(cell):
            continue
        with draft.faults.at(table.sheet.place_of(row, column)):
            if flaw := flaw_of(cell):
                raise InputError(f"{rule} is {flaw}")
            text = re.sub(r"^(\d+)\.0$", r"\1", id_of(cell))
            if rule == "fixed_stage":
                rules[rule] = show_stages(parse_stages(text))
            elif rule == "fixed_side":
                rules[rule] = parse_side(text)
            else:
                rules[rule] = ";".join(parse_labels(text))
    return rules
