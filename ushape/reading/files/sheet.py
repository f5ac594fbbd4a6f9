"""A grid of cells, which is what text tables, workbooks and JSON lists have in common."""

import datetime
import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from ushape.basics.numbers import decimal_of
from ushape.basics.wording import quoted

# Text, a number, a truth value, a date, a clock time, a list or a `Formula`. Empty is "".
Cell = object

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_ERROR = re.compile(r"#(N/A|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC)!|NAME\?)")


@dataclass(frozen=True)
class Formula:
    """A formula that was saved without its result, as programs other than spreadsheets do."""

    text: str

    def __str__(self) -> str:
        return f"={self.text}"


class Merge(NamedTuple):
    """Cells that show as one, and whose value stands in the first."""

    rows: range  # by `Row.number`
    columns: range


class Row(NamedTuple):
    """A row that is not empty, with the number that the user sees."""

    number: int
    cells: list[Cell]

    def at(self, column: int | None) -> Cell:
        """Return a cell; "" if the row or the table lacks the column."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        """The number of cells that are not empty."""
        return len(self.cells) - self.cells.count("")


@dataclass(frozen=True)
class Sheet:
    """The rows of one table source."""

    file: str
    rows: list[Row]
    name: str = ""  # in a workbook
    separator: str = ""  # in text
    records: bool = False  # from JSON: the first row has the keys, and every other is a task
    merges: tuple[Merge, ...] = ()
    hidden_rows: frozenset[int] = frozenset()
    across: bool = False  # whether each `Row` is a column of the file
    rearranged: bool = False  # whether cells have left their columns

    @property
    def row_word(self) -> str:
        """What the user calls a `Row`."""
        return "item" if self.records else "column" if self.across else "row"

    @property
    def place(self) -> str:
        """The file and the sheet, for a message."""
        return f"{self.file} sheet {quoted(self.name)}" if self.name else self.file

    def place_of(self, row: Row, column: int | None = None) -> str:
        """Return a row, and in a workbook the cell, for a message."""
        place = f"{self.place} {self.row_word} {row.number}"
        if not self.name or column is None or self.rearranged:
            return place
        letter, number = (row.number - 1, column + 1) if self.across else (column, row.number)
        return f"{place} (cell {_letters(letter)}{number})"


def rows_of(grid: list[list[Cell]], first: int = 1) -> list[Row]:
    """Number the rows of a grid, trim their text, and leave out the empty ones."""
    rows = (
        Row(number, [_trimmed(cell) if isinstance(cell, str) else cell for cell in cells])
        for number, cells in enumerate(grid, first)
    )
    return [row for row in rows if row.filled]


def text_of(cell: Cell) -> str:
    """Return a cell as it reads; the number 4.0 reads 4."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{decimal_of(cell):f}"
    if isinstance(cell, list):
        return ", ".join(map(text_of, cell))
    return str(cell)


def id_of(cell: Cell) -> str:
    """Return a cell as a task id, whichever of the look-alike characters it was typed with."""
    text = text_of(cell)
    return " ".join((text if text.isascii() else unicodedata.normalize("NFKC", text)).split())


def is_number(cell: Cell) -> bool:
    """Return whether a cell holds a number rather than text."""
    return isinstance(cell, int | float | Decimal) and not isinstance(cell, bool)


def is_date(cell: Cell) -> bool:
    """Return whether a cell holds a date or a clock time."""
    return isinstance(cell, datetime.date | datetime.time | datetime.timedelta)


def flaw_of(cell: Cell) -> str | None:
    """Say what a spreadsheet has left where text or a number was meant, to follow 'which is'."""
    if isinstance(cell, str):
        return "a formula's error" if _ERROR.fullmatch(cell) else None
    if isinstance(cell, Formula):
        return "a formula that was never calculated; open the file in a spreadsheet and save it"
    return "a date; format the column as text and type it again" if is_date(cell) else None


def _trimmed(text: str) -> str:
    return (text if text.isascii() else _INVISIBLE.sub("", text)).strip()


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
