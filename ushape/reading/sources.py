"""Tell a file's format by its content, and hand over to its reader."""

from collections.abc import Callable
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from ushape.model.network import Graph
from ushape.reading.draft import Draft
from ushape.reading.faults import MOST_FOUND
from ushape.reading.files.content import Content
from ushape.reading.formats.alb import is_alb, read_alb
from ushape.reading.formats.in2 import is_in2, read_in2
from ushape.reading.plan import ReadingPlan
from ushape.reading.proposal import Proposal

if TYPE_CHECKING:
    from ushape.reading.tables import Tables


class Source:
    """A file to be read by one plan or many. Only `second_file` can open another, for the arcs."""

    def __init__(self, content: Content, second_file: Callable[[str], Content]) -> None:
        self.content, self._second_file = content, second_file
        self._decoded = cache(lambda encoding: content._replace(encoding=encoding).decoded())

    def read(self, plan: ReadingPlan, found: Proposal, most_errors: int = MOST_FOUND) -> Graph:
        """Return the network, whichever format the content has."""
        draft = Draft(self.content.name, most_errors)
        draft.graph.name = Path(draft.file).name
        text, doubt = ("", "") if self.content.is_workbook else self._decoded(plan.encoding)
        if not plan.range and is_alb(text):
            read_alb(draft, text, plan)
        elif not plan.range and is_in2(text, plan):
            read_in2(draft, text, plan)
        else:
            draft.warn(doubt)
            self._tables.read(draft, text, plan, found)
        if plan.in_order:
            draft.put_in_order()
        if not draft.has_arcs and len(draft.graph) > 1:
            draft.warn(
                "No precedence was found, so the tasks may be done in any order. "
                "If each follows the one above it, give --in-order."
            )
        return draft.finish(plan.models)

    @cached_property
    def _tables(self) -> "Tables":
        from ushape.reading.tables import Tables  # which the benchmark formats do without

        return Tables(self.content, self._second_file)
