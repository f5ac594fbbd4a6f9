"""A filled-in table to start from."""

import csv
from pathlib import Path

from ushape.basics.errors import InputError
from ushape.model.rules import ATTRIBUTES
from ushape.writing.atomic import replacing

_HEADER = (
    *("Task", "Description", "Time (s)", "Predecessors"),
    *("Model A (s)", "Model B (s)", "SD (s)", "Machine", "Strain", "Station"),
    *ATTRIBUTES,
)
_TASKS = (
    ("A", "Clamp the seat in the jig", 12, "", 12, 12, 1, "", 1, "OP10"),
    ("B", "Screw on the legs", 38.5, "A", 33, 44, 2, "screwdriver", 3, "OP20"),
    ("C", "Fit the foot rail", 21, "B", "-", 42, 1.5, "screwdriver", 2, "OP30"),
    ("D", "Press on the feet", 9, "B", 9, 9, 0.5, "press", 4, "OP30"),
    ("E", "Upholster the cushion", 70, "", 64, 76, 6, "stapler", 3, "OP40"),
    ("F", "Fix the cushion", 16, "C, E", 16, 16, 1, "screwdriver", 1, "OP50"),
    ("G", "Inspect and pack", 24, "D, F", 22, 26, 2, "", 4, "OP50"),
)


def write_template(path: Path) -> None:
    """Write the table of a stool as .xlsx or .csv, with the optional columns."""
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
