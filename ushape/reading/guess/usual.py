"""What is usual among the rows of a table, against which each is judged."""

import re
from collections import Counter
from functools import cached_property

from ushape.reading.table.lines import Line
from ushape.reading.table.references import is_code, pattern_of

_FEW = 4


class Usual:
    """Made from all rows. `columns` are those that a task would be expected to fill."""

    def __init__(self, lines: list[Line], columns: list[int]) -> None:
        self._lines, self._columns = lines, columns
        self._timed = [line for line in lines if line.time is not None]
        self._busy = busy = [line for line in self._timed if line.time] or self._timed
        # Among ids in words, no label stands out as it does among `B` or `OP10`.
        self.coded = 2 * sum(is_code(line.name) for line in busy) > len(busy)
        self.capitals = 2 * sum(line.label.isupper() for line in busy) > len(busy)
        self.last_link = max((line.at for line in lines if line.linked), default=None)
        self.last_time = max((line.at for line in busy if self.has_id(line)), default=0)
        # A few rows under the only gap may be figures, whatever they are called.
        gaps = [line.at for line in lines if line.apart]
        self.tail = gaps[0] if len(gaps) == 1 and len(lines) - gaps[0] <= _FEW else len(lines)

    def has_id(self, line: Line) -> bool:
        """Return whether an id belongs to a series, and is not the `2` above `2.1` and `2.2`."""
        return line.name in self._codes if self.coded and line.name else bool(line.name)

    def has_pattern(self, line: Line) -> bool:
        """Return whether the id of a row without a time has the pattern of one that has."""
        return pattern_of(line.name) in self._patterns

    def is_sparse(self, line: Line) -> bool:
        """Return whether a row is empty in a column that nearly all others fill."""
        return any(line.row.at(column) == "" for column in self.filled_columns)

    @cached_property
    def last_task(self) -> int:
        """The place of the last row that is surely a task."""
        if self.coded or self.last_link is not None:
            sure = [n for n in self._lines if n.linked or (self.coded and self.has_id(n))]
        else:  # only a total tells where the tasks end, or else the figures that are called so
            sure = [line for line in self._lines if line.says("total")][-1:]
            if not sure or sure[0].says("subtotal"):
                sure = [line for line in self._timed if not line.is_called("figure")]
        return sure[-1].at if sure else 0

    @cached_property
    def _patterns(self) -> set[str]:
        names = (line.name for line in (*self._busy, *(n for n in self._lines if n.linked)))
        return {pattern_of(name) for name in names if is_code(name) or not self.coded}

    @cached_property
    def _codes(self) -> set[str]:
        codes = {line.name: _series_of(line.name) for line in self._lines if is_code(line.name)}
        sizes, groups = Counter(codes.values()), {code.rpartition(".")[0] for code in codes}
        return {code for code, series in codes.items() if sizes[series] > 1} - groups

    @cached_property
    def filled_columns(self) -> list[int]:
        """The columns that nearly all tasks fill."""
        most = max(1, len(self._busy) // 4)
        return [c for c in self._columns if sum(t.row.at(c) == "" for t in self._busy) <= most]


def _series_of(code: str) -> str:
    """Return what ids of one series share: `op` of `OP10`, `a` of `B` or `B2`, "" of `12`."""
    letters = re.split(r"\d", code, maxsplit=1)[0].casefold()
    is_prefix = len(letters) > 1 and letters != code.casefold()
    return letters if is_prefix or not letters else "a"
