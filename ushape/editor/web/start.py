"""What the start page can ask: the list of projects, and the ways to a new one."""

from collections.abc import Callable

from ushape.basics.errors import InputError
from ushape.basics.sizes import MAX_FILE_BYTES
from ushape.basics.wording import printable
from ushape.editor import opening
from ushape.editor.views.setup import settings_view
from ushape.editor.views.table import table_view
from ushape.editor.web.forms import Form
from ushape.editor.web.reading import Reading
from ushape.editor.web.setup import brief_of
from ushape.editor.workshop import Workshop
from ushape.model.limits import limit_fields
from ushape.model.moves import CurrentLine
from ushape.projects.file import is_project
from ushape.projects.stored import Json
from ushape.reading.balance.files import from_content

_LONGEST_NAME = 100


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
            {"key": key, **card._asdict(), "changed": changed}
            for key, card, changed in workshop.shelf.saved()
        ],
    }


def _rename(workshop: Workshop, form: Form) -> Json:
    name = printable(form.typed("name") or "")
    if not 0 < len(name) <= _LONGEST_NAME:
        raise InputError(f"a project's name must have 1 to {_LONGEST_NAME} characters")
    workshop.rename(form.get("project", str), name)
    return _home(workshop, form)


def _delete(workshop: Workshop, form: Form) -> Json:
    workshop.delete(form.get("project", str))
    return _home(workshop, form)


def _blank(workshop: Workshop, _form: Form) -> Json:
    return {"project": workshop.begin(opening.from_nothing()).key}


def _example(workshop: Workshop, form: Form) -> Json:
    example, upload = opening.example(form.get("file", str))
    return {
        "upload": workshop.keep(upload),
        "current": example.current,
        "setup": {"cycleTime": None, "layout": "u", "limits": {}, **example.setup},
    }


def _open(workshop: Workshop, form: Form) -> Json:
    """A project opens at once. A table is still to be read, and a balance waits for its table."""
    key = form.get("upload", str)
    content = workshop.upload(key).content
    if is_project(content):
        return {"project": workshop.begin(opening.from_file(content)).key}
    if not (stated := opening.as_result(content)):
        return {"upload": key}
    cycle_time = None if stated.demand.units else stated.cycle_time
    return {
        "start": key,
        "setup": settings_view(cycle_time, stated.demand, stated.layout or "u", stated.limits),
        "remark": f"{content.name} is a result of ushape. It has a balance, but no task times. "
        "Now bring its table of tasks, and the balance will be put on the board.",
    }


def _table(workshop: Workshop, form: Form) -> Json:
    reading = Reading.of(workshop, form)
    return table_view(reading.name, reading.seen)


def _begin(workshop: Workshop, form: Form) -> Json:
    source, start = Reading.of(workshop, form).source(), None
    brief = brief_of(source.graph, form.part("setup"))
    today = None if source.current is None else CurrentLine.of(source.current, source.graph)
    if key := form.optional("start", str):
        start = from_content(workshop.upload(key).content).current_line(brief.problem.network)
    return {"key": workshop.begin(opening.from_table(brief, source, today, start)).key}


QUESTIONS: dict[str, Callable[[Workshop, Form], Json]] = {
    "home": _home,
    "limits": lambda _workshop, _form: {"limits": limit_fields()},
    "rename": _rename,
    "delete": _delete,
    "blank": _blank,
    "example": _example,
    "open": _open,
    "table": _table,
    "begin": _begin,
}
