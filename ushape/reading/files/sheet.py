"""A grid of cells, which is what text tables, workbooks and JSON lists have in common."""

import datetime
import re
import unicodedata
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from ushape.basics.numbers import decimal_of
from ushape.basics.sizes import MAX_CELLS
from ushape.basics.wording import quoted
from ushape.reading.area import Area, letters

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
    area: Area | None = None  # the part of the file that this is, if the user has pointed at one

    @property
    def offset(self) -> int:
        """Where the first cell of each `Row` stands in the file, counted from 0."""
        area = self.area or Area()
        return area.top if self.across else area.left

    @property
    def is_closed(self) -> bool:
        """Whether the user has said where the tasks end."""
        area = self.area or Area()
        return (area.right if self.across else area.bottom) is not None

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
        column += self.offset
        letter, number = (row.number - 1, column + 1) if self.across else (column, row.number)
        return f"{place} (cell {letters(letter)}{number})"

    def within(self, area: Area) -> "Sheet":
        """Return the cells of an area. The rows keep their numbers."""
        left, end = area.left, None if area.right is None else area.right + 1
        rows = (Row(r.number, r.cells[left:end]) for r in self.rows if area.has_row(r.number - 1))
        merges = tuple(
            Merge(down, range(across.start - left, across.stop - left))
            for down, across in self.merges
            if left <= across.start and (end is None or across.start < end)
        )
        return replace(self, rows=[row for row in rows if row.filled], merges=merges, area=area)

    def turned(self) -> "Sheet":
        """Return the sheet with its columns for rows."""
        top, left, _, _ = self.area or Area()
        rows = {row.number: row for row in self.rows}
        numbers = range(top + 1, max(rows, default=0) + 1)
        width = max((len(row.cells) for row in self.rows), default=0)
        grid: list[list[Cell]] = [
            [rows[number].at(column) if number in rows else "" for number in numbers]
            for column in range(width if len(numbers) * width <= MAX_CELLS else 0)
        ]
        merges = tuple(
            Merge(
                range(across.start + left + 1, across.stop + left + 1),
                range(down.start - top - 1, down.stop - top - 1),
            )
            for down, across in self.merges
            if down.start > top
        )
        turned = rows_of(grid, left + 1)
        return replace(self, rows=turned, merges=merges, hidden_rows=frozenset(), across=True)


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
