"""The list of problems in a batch."""

import logging
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.model.limits import LIMIT_BY_NAME
from ushape.reading.files.content import Content
from ushape.reading.files.delimited import read_delimited
from ushape.reading.files.sheet import text_of
from ushape.reading.plan import ReadingPlan
from ushape.reading.words import plain

_PROBLEM = ("file", "cycle_time", "stations", "layout", "demand", "available", "oee")
_COLUMNS = (*_PROBLEM, "options")


class Row(NamedTuple):
    """One problem, as it is written. A fault in a row is that row's result, and no other's."""

    place: str
    file: str
    cycle_time: str
    stations: str
    layout: str
    repeat: int  # how many rows above say the same
    fault: str = ""
    plan: ReadingPlan = ReadingPlan()  # how to read the file
    demand: str = ""
    available: str = ""
    oee: str = ""


def read_manifest(path: Path) -> list[Row]:
    """Return the rows."""
    sheet, guesses = read_delimited(Content.of(path), single_column="file")
    if guesses:
        advice = "%s is not UTF-8: if a file that it names is not found, save it as UTF-8"
        logging.getLogger("ushape").info(advice, sheet.place)
    names = [plain(text_of(cell)).replace(" ", "_") for row in sheet.rows[:1] for cell in row.cells]
    if "file" not in names or any(names.count(name) > 1 for name in _COLUMNS):
        raise InputError(
            f"{sheet.place}: the first row must name the columns, each once: file, then "
            "cycle_time, stations, or demand with available; and optionally oee, layout and options"
        )
    for limit in (LIMIT_BY_NAME[name] for name in names if name in LIMIT_BY_NAME):
        advice = "%s: the column %s is not used. Limits hold for all rows: give %s to the command"
        logging.getLogger("ushape").info(advice, sheet.place, limit.name, limit.flag)
    if not sheet.rows[1:]:
        raise InputError(f"{sheet.place}: it has a header but no rows")
    columns = {name: names.index(name) if name in names else None for name in _COLUMNS}
    rows, seen = [], Counter[tuple[object, ...]]()
    for row in sheet.rows[1:]:
        problem = {name: text_of(row.at(columns[name])) for name in _PROBLEM}
        problem["layout"] = problem["layout"].casefold() or "u"
        plan, fault = _plan_of(text_of(row.at(columns["options"])))
        if any(row.cells[len(names) :]):
            fault = "it has more cells than the header"
        key = (*problem.values(), plan)
        rows.append(Row(sheet.place_of(row), repeat=seen[key], fault=fault, plan=plan, **problem))
        seen[key] += 1
    return rows


def _plan_of(options: str) -> tuple[ReadingPlan, str]:
    """Return a row's reading plan, or its fault. A cell with no option in it is a remark."""
    try:
        return ReadingPlan.from_options(options) if "--" in options else ReadingPlan(), ""
    except InputError as error:
        return ReadingPlan(), str(error)
