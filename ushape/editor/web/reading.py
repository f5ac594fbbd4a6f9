"""Read an upload as the page says."""

from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.editor.views.table import MOST_ROWS, for_the_page
from ushape.editor.web.forms import Form
from ushape.editor.workshop import Workshop
from ushape.model.limits import LIMITS, limit_columns
from ushape.projects.line import Source
from ushape.reading.plan import ReadingPlan
from ushape.reading.preview import Preview, preview


class Reading(NamedTuple):
    """What was found in a file, with the further columns that were asked for."""

    name: str
    seen: Preview
    columns: dict[str, list[str]]  # by the limit that names them
    current: str | None

    @classmethod
    def of(cls, workshop: Workshop, form: Form) -> "Reading":
        content, arcs = workshop.upload(form.get("upload", str))
        limits, current = form.part("limits"), form.optional("current", str)
        named = {limit.name: limits.names(limit.name) for limit in LIMITS if limit.column}
        columns = {limit: names for limit, names in named.items() if names}
        plan = ReadingPlan.from_json(form.optional("plan", dict) or {})
        plan = plan.naming(limit_columns(columns), current)
        return cls(content.name, preview(content, plan, arcs, 2 * MOST_ROWS), columns, current)

    def source(self) -> Source:
        """Return the tasks and how they were read, or raise why there are none."""
        if self.seen.graph is None:
            raise InputError(for_the_page(self.seen.cause or ""))
        return Source(self.seen.graph, self.seen.plan.to_json(), self.columns, self.current)
