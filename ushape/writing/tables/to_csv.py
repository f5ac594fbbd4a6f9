"""The assignment as CSV."""

import csv
from fractions import Fraction
from pathlib import Path

from ushape.basics.numbers import show
from ushape.basics.wording import FORMULA
from ushape.results.result import Result
from ushape.writing.tables.rows import assignment_rows


def write_csv(result: Result, path: Path) -> None:
    """Write UTF-8 with the mark by which Excel knows it."""
    rows = assignment_rows(result.balance)
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(rows[0])
        writer.writerows(map(_cell, row.values()) for row in rows)


def _cell(value: object) -> object:
    if isinstance(value, Fraction):
        return show(value)
    if isinstance(value, str):
        return ("'" + value if FORMULA.match(value) else value).replace("\0", " ")
    return value
