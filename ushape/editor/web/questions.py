"""What the page can ask: each question takes a form, and is answered with JSON."""

from collections.abc import Callable
from functools import partial

from ushape.basics.errors import InputError
from ushape.basics.numbers import seconds
from ushape.basics.sizes import MAX_FILE_BYTES
from ushape.basics.wording import printable
from ushape.editor import opening
from ushape.editor.project import Project
from ushape.editor.solver.goals import LABELS
from ushape.editor.state.journal import WAYS
from ushape.editor.views.board import comparison_view, setup_view
from ushape.editor.views.spots import spots_view
from ushape.editor.views.table import table_view
from ushape.editor.web.actions import step_of
from ushape.editor.web.forms import Form, brief_of, choices_of
from ushape.editor.workshop import Workshop
from ushape.model.moves import CurrentLine
from ushape.projects.line import Line
from ushape.projects.stored import Json


def _home(workshop: Workshop, _form: Form) -> Json:
    files = opening.example_files()
    return {
        "landing": workshop.landing,
        "mostBytes": MAX_FILE_BYTES,
        "examples": [
            {"file": example.file, "title": example.title, "about": example.about}
            for example in opening.EXAMPLES
            if example.file in files
        ],
        "saved": [
            {
                "key": key,
                "title": printable(desk.line.brief.graph.name),
                "tasks": len(desk.line.brief.graph),
                "changed": changed,
            }
            for key, desk, changed in workshop.shelf.latest()
        ],
    }


def _example(workshop: Workshop, form: Form) -> Json:
    example, upload = opening.example(form.get("file", str))
    return {
        "upload": workshop.keep(upload),
        "choices": {"current": example.current},
        "setup": setup_view(example.cycle_time, "u", example.limits),
    }


def _table(workshop: Workshop, form: Form) -> Json:
    upload = workshop.upload(form.get("upload", str))
    return table_view(upload.content.name, upload.read(choices_of(form.part("choices"))))


def _begin(workshop: Workshop, form: Form) -> Json:
    choices = choices_of(form.part("choices"))
    seen = workshop.upload(form.get("upload", str)).read(choices)
    if seen.graph is None:
        raise InputError(seen.error)
    brief = brief_of(seen.graph, form.part("setup"))
    today = None if choices.current is None else CurrentLine.of(choices.current, seen.graph)
    return {"key": workshop.begin(brief, today).key}


def _change(project: Project, form: Form) -> Json:
    revision = form.get("revision", int)
    if form.get("action", str) in WAYS:
        project.go(revision, form.one_of("action", WAYS))
    else:
        project.change(revision, partial(step_of, form))
    return project.view()


def _solve(project: Project, form: Form) -> Json:
    typed = form.optional("timeLimit", str) not in (None, "inf")
    time_limit = seconds(form.number("timeLimit", "the time limit")) if typed else None
    project.solve(form.one_of("goal", LABELS), time_limit)
    return project.view()


def _stop(project: Project, _form: Form) -> Json:
    project.stop()
    return project.view()


def _spots(project: Project, form: Form) -> Json:
    return {"spots": spots_view(project.desk.line, form.get("task", str))}


def _compare(project: Project, form: Form) -> Json:
    desk = project.desk

    def line(side: str) -> Line:
        """A scenario by its name, or with no name the board."""
        named = form.optional(side, str)
        return desk.scenarios[form.one_of(side, desk.scenarios)] if named else desk.line

    return comparison_view(line("left"), line("right"))


def _of_project(answer: Callable[[Project, Form], Json]) -> Callable[[Workshop, Form], Json]:
    return lambda workshop, form: answer(workshop.project(form.get("project", str)), form)


QUESTIONS: dict[str, Callable[[Workshop, Form], Json]] = {
    "home": _home,
    "example": _example,
    "table": _table,
    "begin": _begin,
    "view": _of_project(lambda project, _: project.view()),
    "pulse": _of_project(lambda project, _: project.pulse()),
    "change": _of_project(_change),
    "solve": _of_project(_solve),
    "stop": _of_project(_stop),
    "spots": _of_project(_spots),
    "compare": _of_project(_compare),
}
