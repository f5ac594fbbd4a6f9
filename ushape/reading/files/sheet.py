"""A grid of cells, which is what text tables, workbooks and JSON lists have in common."""

import datetime
import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from ushape.basics.numbers import decimal_of
from ushape.basics.wording import quoted

# Text, a number, a truth value, a date or a clock time; from JSON also a list. Empty is "".
Cell = object

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")


class Row(NamedTuple):
    """A row that is not empty, with the number that the user sees."""

    number: int
    cells: list[Cell]

    def at(self, column: int | None) -> Cell:
        """Return a cell; "" if the row or the table lacks the column."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    """The rows of one table source."""

    file: str
    rows: list[Row]
    name: str = ""  # in a workbook
    separator: str = ""  # in text; a space stands for any run of spaces
    records: bool = False  # from JSON: the first row has the keys, and every other is a task

    @property
    def place(self) -> str:
        """The file and the sheet, for a message."""
        return f"{self.file} sheet {quoted(self.name)}" if self.name else self.file

    def place_of(self, row: Row, column: int | None = None) -> str:
        """Return a row, and in a workbook the cell, for a message."""
        place = f"{self.place} {'item' if self.records else 'row'} {row.number}"
        if self.name and column is not None:
            return f"{place} (cell {_letters(column)}{row.number})"
        return place


def rows_of(grid: list[list[Cell]], first: int = 1) -> list[Row]:
    """Number the rows of a grid, trim their text, and leave out the empty ones."""
    rows = (
        Row(number, [_trimmed(cell) if isinstance(cell, str) else cell for cell in cells])
        for number, cells in enumerate(grid, first)
    )
    return [row for row in rows if any(cell != "" for cell in row.cells)]


def text_of(cell: Cell) -> str:
    """Return a cell as it reads; the number 4.0 reads 4."""
    if isinstance(cell, float):
        return f"{decimal_of(cell):f}"
    if isinstance(cell, list):
        return ", ".join(map(text_of, cell))
    return str(cell)


def id_of(cell: Cell) -> str:
    """Return a cell as a task id, whichever of the look-alike characters it was typed with."""
    return " ".join(unicodedata.normalize("NFKC", text_of(cell)).split())


def is_number(cell: Cell) -> bool:
    """Return whether a cell holds a number rather than text."""
    return isinstance(cell, int | float | Decimal) and not isinstance(cell, bool)


def is_date(cell: Cell) -> bool:
    """Return whether a cell holds a date or a clock time."""
    return isinstance(cell, datetime.date | datetime.time | datetime.timedelta)


def _trimmed(text: str) -> str:
    return (text if text.isascii() else _INVISIBLE.sub("", text)).strip()


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
