"""The list of problems in a batch."""

import logging
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.reading.files.content import Content
from ushape.reading.files.delimited import read_delimited
from ushape.reading.files.sheet import text_of
from ushape.reading.words import plain

_COLUMNS = ("file", "cycle time", "stations", "layout")


class Row(NamedTuple):
    """One problem, as it is written. A fault in a row is that row's result, and no other's."""

    place: str
    file: str
    cycle_time: str
    stations: str
    layout: str
    repeat: int  # how many rows above say the same
    fault: str = ""


def read_manifest(path: Path) -> list[Row]:
    """Return the rows."""
    sheet, guesses = read_delimited(Content.of(path), single_column="file")
    if guesses:
        advice = "%s is not UTF-8: if a file that it names is not found, save it as UTF-8"
        logging.getLogger("ushape").info(advice, sheet.place)
    names = [plain(text_of(cell)) for row in sheet.rows[:1] for cell in row.cells]
    if "file" not in names or any(names.count(name) > 1 for name in _COLUMNS):
        raise InputError(
            f"{sheet.place}: the first row must name the columns, each once: file, "
            "then cycle_time or stations, and optionally layout"
        )
    if not sheet.rows[1:]:
        raise InputError(f"{sheet.place}: it has a header but no rows")
    columns = [names.index(name) if name in names else None for name in _COLUMNS]
    rows, seen = [], Counter[tuple[str, ...]]()
    for row in sheet.rows[1:]:
        file, cycle_time, stations, layout = (text_of(row.at(column)) for column in columns)
        problem = (file, cycle_time, stations, layout.casefold() or "u")
        fault = "it has more cells than the header" * any(row.cells[len(names) :])
        rows.append(Row(sheet.place_of(row), *problem, seen[problem], fault))
        seen[problem] += 1
    return rows
