"""A filled-in table to start from."""

import csv
from pathlib import Path

from ushape.basics.errors import InputError
from ushape.model.rules import ATTRIBUTES
from ushape.writing.atomic import replacing

_HEADER = ("Task", "Description", "Time (s)", "Predecessors", *ATTRIBUTES)
_TASKS = (
    ("A", "Clamp the seat in the jig", 12, ""),
    ("B", "Screw on the legs", 38.5, "A"),
    ("C", "Fit the foot rail", 21, "B"),
    ("D", "Press on the feet", 9, "B"),
    ("E", "Upholster the cushion", 70, ""),
    ("F", "Fix the cushion", 16, "C, E"),
    ("G", "Inspect and pack", 24, "D, F"),
)


def write_template(path: Path) -> None:
    """Write the table of a stool as .xlsx or .csv, with empty columns for the rules."""
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError(f"{path}: a template is written as .xlsx or .csv")
    rows = [(*task, *[""] * len(ATTRIBUTES)) for task in _TASKS]
    with replacing(path) as draft:
        if path.suffix.lower() == ".csv":
            with draft.open("w", encoding="utf-8-sig", newline="") as file:
                csv.writer(file).writerows([_HEADER, *rows])
        else:
            from ushape.writing.tables.xlsx import new_workbook, write_table

            with new_workbook(draft) as workbook:
                write_table(workbook, "Tasks", _HEADER, rows)
