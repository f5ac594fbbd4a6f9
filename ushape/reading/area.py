"""A rectangle of cells, written as a spreadsheet writes it: `A5:H40`."""

import re
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import quoted

_CORNER = r"\$?([A-Z]{1,3})?\$?([1-9]\d{0,6})?"
_RANGE = re.compile(f"{_CORNER}:{_CORNER}", re.ASCII)


class Area(NamedTuple):
    """Rows and columns count from 0, and both ends belong to it. An end that is None is open."""

    top: int = 0
    left: int = 0
    bottom: int | None = None
    right: int | None = None

    @classmethod
    def parse(cls, text: str) -> "Area":
        """Read a range. Where a corner lacks its row or its column, that side is open.

        >>> Area.parse("b5:$H$40"), str(Area.parse("H:B5"))
        (Area(top=4, left=1, bottom=39, right=7), 'B1:H5')
        """
        match = _RANGE.fullmatch(text.replace(" ", "").upper())
        if not match or not any(match.groups()):
            raise InputError(f"the range is {quoted(text)}; write its corners, as in A5:H40")
        top, bottom = _ends(*(int(row or 0) for row in match.group(2, 4)))
        left, right = _ends(*(_number_of(column or "") for column in match.group(1, 3)))
        return cls(top, left, bottom, right)

    def __str__(self) -> str:
        right = "" if self.right is None else letters(self.right)
        bottom = "" if self.bottom is None else self.bottom + 1
        return f"{letters(self.left)}{self.top + 1}:{right}{bottom}"

    def has_row(self, row: int) -> bool:
        """Return whether a row, counted from 0, passes through it."""
        return self.top <= row and (self.bottom is None or row <= self.bottom)


def letters(column: int) -> str:
    """Return the name of a column that is counted from 0."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _number_of(name: str) -> int:
    return 26 * _number_of(name[:-1]) + ord(name[-1]) - ord("A") + 1 if name else 0


def _ends(first: int, last: int) -> tuple[int, int | None]:
    """Return two ends in order and from 0. They come counted from 1, with 0 for none."""
    if not last:
        return max(first, 1) - 1, None
    low, high = sorted((max(first, 1), last))
    return low - 1, high - 1
