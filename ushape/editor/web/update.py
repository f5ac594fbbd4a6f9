"""What the page asks in order to update a project from a newer version of its spreadsheet."""

from collections.abc import Callable
from dataclasses import replace

from ushape.basics.errors import InputError
from ushape.editor.state.history import Step
from ushape.editor.views.update import differences_view, news_of
from ushape.editor.web.forms import Form
from ushape.editor.web.reading import Reading
from ushape.editor.workshop import Workshop
from ushape.model.limits import limit_columns
from ushape.projects.line import Source
from ushape.projects.stored import Json
from ushape.projects.update import updated_desk
from ushape.reading.newer import for_newer
from ushape.reading.plan import ReadingPlan
from ushape.reading.preview import preview


def _replan(workshop: Workshop, form: Form) -> Json:
    """Return the stored plan, fitted to the newer file. The user may change it from there."""
    line = workshop.project(form.get("project", str)).desk.line
    content = workshop.upload(form.get("upload", str)).content
    source = line.source or Source(line.brief.graph)
    plan = ReadingPlan.from_json(dict(source.plan))
    plan = for_newer(content, plan.naming(limit_columns(source.columns), source.current))
    if plan.arcs and plan.arcs not in preview(content, plan).sheets:  # it was a second file
        plan = replace(plan, arcs=None)
    return {"plan": plan.to_json(), "limits": source.columns, "current": source.current}


def _differences(workshop: Workshop, form: Form) -> Json:
    project = workshop.project(form.get("project", str))
    revision = project.pulse()["revision"]
    desk, reading = project.desk_at(revision), Reading.of(workshop, form)
    try:
        found = differences_view(updated_desk(desk, reading.source()))
    except InputError as error:
        found = {"error": str(error), "summary": "", "items": []}
    return {"revision": revision, **found}


def _update(workshop: Workshop, form: Form) -> Json:
    project, revision = workshop.project(form.get("project", str)), form.get("revision", int)
    reading = Reading.of(workshop, form)
    update = updated_desk(project.desk_at(revision), reading.source())
    step = Step(f"Update from {reading.name}", update.desk)
    project.change(revision, lambda _history: step, news_of(update))
    return {}


QUESTIONS: dict[str, Callable[[Workshop, Form], Json]] = {
    "replan": _replan,
    "differences": _differences,
    "update": _update,
}
