"""What the board page can ask about its project. Each question takes a form, and gives JSON."""

from collections.abc import Callable
from functools import partial
from typing import get_args

from ushape.basics.numbers import seconds
from ushape.editor.exports import Download, Kind, export
from ushape.editor.project import Project
from ushape.editor.solver.goals import LABELS
from ushape.editor.state.journal import WAYS
from ushape.editor.web import looks, start, update
from ushape.editor.web.actions import step_of
from ushape.editor.web.forms import Form
from ushape.editor.workshop import Workshop
from ushape.projects.line import Desk
from ushape.projects.stored import Json

Question = Callable[[Workshop, Form], Json]


def download(workshop: Workshop, form: Form) -> Download:
    """Return the file that a form asks for."""
    project = workshop.project(form.get("project", str))
    desk = project.desk_at(form.get("revision", int))
    return export(desk, project.name, form.one_of("kind", get_args(Kind)), workshop.workers)


def _change(project: Project, form: Form) -> Json:
    revision = form.get("revision", int)
    if form.get("action", str) in WAYS:
        project.go(revision, form.one_of("action", WAYS))
    else:
        project.change(revision, partial(step_of, form))
    return project.view()


def _pulse(project: Project, _form: Form) -> Json:
    """A tab asks this a moment after each change, so quick changes start no simulation."""
    project.forecast()
    return project.pulse()


def _solve(project: Project, form: Form) -> Json:
    if offer := form.optional("offer", str):
        project.take_offer(offer)
    else:
        typed = form.optional("timeLimit", str) not in (None, "inf")
        time_limit = seconds(form.number("timeLimit", "the time limit")) if typed else None
        project.solve(form.one_of("goal", LABELS), time_limit)
    return project.view()


def _stop(project: Project, _form: Form) -> Json:
    project.stop()
    return project.view()


def _of_project(answer: Callable[[Project, Form], Json]) -> Question:
    return lambda workshop, form: answer(workshop.project(form.get("project", str)), form)


def _of_desk(answer: Callable[[Desk, Form], Json]) -> Question:
    return _of_project(lambda project, form: answer(project.desk, form))


QUESTIONS: dict[str, Question] = {
    **start.QUESTIONS,
    **update.QUESTIONS,
    **{name: _of_desk(answer) for name, answer in looks.QUESTIONS.items()},
    "view": _of_project(lambda project, _: project.view()),
    "pulse": _of_project(_pulse),
    "change": _of_project(_change),
    "solve": _of_project(_solve),
    "stop": _of_project(_stop),
}
