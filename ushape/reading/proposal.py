"""A reading plan as it falls on a file, with all that the guesser has filled in."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ushape.reading.table.parts import Columns, Rows, Table

if TYPE_CHECKING:
    from ushape.reading.arcs.pairs import Arcs
    from ushape.reading.files.sheet import Cell, Sheet
    from ushape.reading.files.workbook import Page


@dataclass
class Proposal:
    """After a refusal, it has what was settled up to then."""

    pages: list[Page] = field(default_factory=list)
    sheet: Sheet | None = None  # all of it, whatever the range
    table: Table | None = None
    columns: Columns = field(default_factory=Columns)
    rows: Rows | None = None
    arcs: list[Arcs] = field(default_factory=list)  # those that stand apart from the tasks

    @property
    def references(self) -> list[Cell]:
        """The cells of those arcs."""
        return [cell for arcs in self.arcs for cell in arcs.cells]

    @property
    def other_pages(self) -> list[Page]:
        """The sheets but for that of the tasks."""
        return [page for page in self.pages if page.sheet is not self.sheet]
