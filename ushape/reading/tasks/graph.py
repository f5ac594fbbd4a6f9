"""From the rows of a task table to the tasks, arcs and rules of a draft."""

import re
from collections import Counter
from itertools import chain, pairwise

from ushape.basics.wording import listed, printable, quoted
from ushape.reading.arcs.pairs import counts_from_zero, listed_tasks
from ushape.reading.draft import Draft
from ushape.reading.files.delimited import ALIGNED, WORDS
from ushape.reading.files.sheet import Cell, Row, flaw_of, id_of, text_of
from ushape.reading.plan import ReadingPlan
from ushape.reading.table.parts import Columns, Rows, Table
from ushape.reading.table.references import Ids, is_blank, is_code, is_none
from ushape.reading.tasks.values import Cells


def read_tasks(
    draft: Draft,
    plan: ReadingPlan,
    table: Table,
    columns: Columns,
    rows: Rows,
    elsewhere: list[Cell],
) -> str:
    """Add the tasks of a table and the arcs that they list. Return a remark on the times."""
    sheet = table.sheet
    if columns.id is None:
        names = _numbers(draft, table, columns, rows, elsewhere)
        if not plan.no_ids:
            numbered = f"the tasks were numbered from {names[0]} as they stand"
            draft.warn(f"No column has the ids, so {numbered}.")
    else:
        names = _told_apart(draft, _names(rows.tasks, columns.id), columns, rows.tasks, elsewhere)
    ids = Ids(names)
    tasks = _aligned(draft, table, columns, rows.tasks, ids)
    cells = Cells(draft, table, columns, tasks, names)
    values = cells.values(plan)
    forward = backward = 0
    for at, (row, name) in enumerate(zip(tasks, names, strict=True)):
        if (flaw := flaw_of(row.at(columns.id))) or not name:
            draft.faults.add(sheet.place_of(row, columns.id), f"the task id is {flaw or 'missing'}")
            continue
        attributes = {key: column[at] for key, column in values.items() if column[at] is not None}
        place = sheet.place_of(row)
        draft.add_task(name, place, attributes)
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
    return cells.remark


def _names(rows: list[Row], column: int) -> list[str]:
    """Return the ids. A column of 1.0, 2.0, ... has been through floating point."""
    names = [id_of(row.at(column)) for row in rows]
    if all(name.isdigit() or re.fullmatch(r"(\d+[.,]0)?", name) for name in names):
        return [name.replace(",", ".").removesuffix(".0") for name in names]
    return names


def _told_apart(
    draft: Draft, names: list[str], columns: Columns, rows: list[Row], elsewhere: list[Cell]
) -> list[str]:
    """Add a number to a name in words that comes again, unless an arc would then be in doubt.

    If most names repeat, or two neighbours with one name list other tasks, they may be the rows of
    one task. These stay as they are, and are refused.
    """
    counts = Counter(names)
    if len(counts) == len(names) or 2 * len(counts) < len(names):
        return names
    ids, lists = Ids(names), [[row.at(link) for link in columns.links] for row in rows]
    named = {task for cell in chain(elsewhere, *lists) for task in ids.listed_in(cell)[0]}
    listers = [n if not all(map(is_none, c)) else None for n, c in zip(names, lists, strict=True)]
    named |= {name for name, below in pairwise(listers) if name and name == below}
    seen = {n: 0 for n in counts if n and counts[n] > 1 and n not in named and not is_code(n)}
    if seen:
        repeated = listed(map(quoted, seen))
        draft.warn(f"Each row is a task of its own, though a name comes again: {repeated}.")
    distinct = []
    for name in names:
        if name in seen:
            seen[name] += 1
        distinct.append(f"{name} ({seen[name]})" if seen.get(name, 0) > 1 else name)
    return distinct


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
    return [str(number) for number in range(first, first + count)]


def _aligned(draft: Draft, table: Table, columns: Columns, rows: list[Row], ids: Ids) -> list[Row]:
    """Report rows whose cells have slipped, as they do when a separator stands inside a cell."""
    sheet, links = table.sheet, columns.links
    spaced = sheet.separator in (WORDS, ALIGNED)
    named = [column for column, name in enumerate(table.header) if name]
    last = max(named or columns.roles())
    ragged = len({len(row.cells) for row in rows}) > 1
    if spaced and last in links:  # the last cell runs to the line's end
        between = (row.at(c) for row in rows for c in range(max(columns.times) + 1, last))
        if ragged and not named and any(ids.listed_in(cell)[0] for cell in between):
            raise table.error(
                f"the lines differ in length, so {table.label(last)} is not the same in each; "
                "part the columns with tabs or commas, not spaces"
            )
        return [
            Row(r.number, [*r.cells[:last], " ".join(map(text_of, r.cells[last:]))]) for r in rows
        ]
    advice = (
        "put a list, or a decimal comma, in quotes" if sheet.separator else "put a list in one cell"
    )
    advice = "part the columns with tabs or commas, not spaces" if spaced else advice
    # In a short line that only spaces part, any cell after the time may be the one that is missing.
    gap_unknown = spaced and bool(links or (named and last > max(columns.times) + 1))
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
