"""Tell the rows of tasks from headings, totals and footnotes."""

import re
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.reading.files.sheet import Row, id_of, text_of
from ushape.reading.table.columns import Columns
from ushape.reading.table.header import Table
from ushape.reading.table.references import Ids, is_none
from ushape.reading.table.times import Options, is_time, read_times
from ushape.reading.table.words import is_word, role_of


class Body(NamedTuple):
    """The rows below a header. A doubtful row counts as a task, so that its fault is reported."""

    tasks: list[Row]
    skipped: list[Row]


def split_body(table: Table, columns: Columns) -> Body:
    """Return the rows that are tasks, and those that are not."""
    if table.sheet.records:
        return Body(table.below, [])
    names = [id_of(row.at(columns.id)) for row in table.below]
    ids = Ids(names)
    links = [
        [task for link in columns.links for task in ids.listed_in(row.at(link))[0]]
        for row in table.below
    ]
    referred = {task for tasks in links for task in tasks}
    body, seen, shapes = Body([], []), set[str](), set[str]()
    ended, last = False, table.below[0].number - 1 if table.below else 0
    for row, name, linked in zip(table.below, names, links, strict=True):
        timed = is_time(row.at(columns.time))
        in_network = bool(linked) or name in referred
        familiar = _shape(name) in shapes
        if [text_of(cell) for cell in row.cells] == table.header:  # again, on a new page
            is_task = False
        elif not in_network and _is_total(row, name, columns, body.tasks):
            is_task, ended = False, True
        elif ended:  # what looks like a task makes the total a subtotal
            is_task = bool(name) and name not in seen and (in_network or (timed and familiar))
        elif in_network or familiar:
            is_task = True
        elif timed:  # a figure under the table, such as "Demand, 420", stands apart or says so
            apart = row.number > last + 1 and len(shapes) == 1 and _shape(name).count("w") > 0
            is_task = not (name and (apart or role_of(name) == "cycle_time"))
        else:
            is_task = bool(name) and _has_figures(row, columns)
        (body.tasks if is_task else body.skipped).append(row)
        if is_task:
            seen.add(name)
            shapes.add(_shape(name) if name else "?")
            last = row.number
    # A first task that lacks its time had no earlier id to resemble.
    if body.tasks:
        early = [row for row in body.skipped if row.number < body.tasks[0].number]
        for row in reversed(early):
            if _shape(id_of(row.at(columns.id))) in shapes:
                body.skipped.remove(row)
                body.tasks.insert(0, row)
    return body


def _shape(name: str) -> str:
    """Return the pattern of an id: `9` for digits, `a` for a letter, `w` for a word."""
    letters = re.sub(r"[^\W\d]+", lambda word: "a" if len(word[0]) <= 2 else "w", name)
    return re.sub(r"\d+", "9", letters)


def _has_figures(row: Row, columns: Columns) -> bool:
    """Return whether the time or a link is filled in, though neither could be read."""
    return (row.at(columns.time) != "" and row.at(columns.description) != "") or any(
        not is_none(row.at(link)) for link in columns.links
    )


def _is_total(row: Row, name: str, columns: Columns, tasks: list[Row]) -> bool:
    if name:
        return is_word("total", name) or name in ("Σ", "∑")
    if any(is_word("total", cell) for cell in row.cells):
        return True
    if len(tasks) < 2 or row.at(columns.description) != "" or not is_time(row.at(columns.time)):
        return False
    # A figure alone is the total if it is the sum.
    times, _ = read_times([task.at(columns.time) for task in (row, *tasks)], Options())
    figure, *parts = (0.0 if isinstance(time, InputError) else float(time) for time in times)
    return abs(figure - sum(parts)) <= 1e-3 * figure
