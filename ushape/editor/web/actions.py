"""Each thing that the user can do on the board, from its form to a step that can be undone."""

from collections.abc import Callable
from dataclasses import replace

from ushape.basics.errors import InputError
from ushape.basics.numbers import not_negative
from ushape.basics.wording import counted, printable, quoted
from ushape.editor.state import edits
from ushape.editor.state.history import History, Step
from ushape.editor.state.line import SIDES, Desk, Line, Place
from ushape.editor.views.tasks import editable
from ushape.editor.web.forms import Form, brief_of
from ushape.reading.files.sheet import id_of

_LONGEST_NAME = 100
_MOST_SCENARIOS = 100


def step_of(form: Form, history: History) -> Step:
    """Return the step that a form asks for."""
    action, desk = form.one_of("action", [*_ON_LINE, *_ON_DESK, "restart"]), history.desk
    if action == "restart":
        return Step("Start afresh", replace(desk, line=history.opening.line))
    if action in _ON_DESK:
        return _ON_DESK[action](desk, form)
    label, line = _ON_LINE[action](desk.line, form)
    return Step(printable(label), replace(desk, line=line))


def _move(line: Line, form: Form) -> tuple[str, Line]:
    task, new = form.get("task", str), bool(form.optional("new", bool))
    place = Place(form.get("stage", int), form.one_of("side", SIDES), new)
    return f"Move task {task}", edits.moved(line, task, place)


def _close(line: Line, form: Form) -> tuple[str, Line]:
    stage = form.get("stage", int)
    return f"Close stage {stage}", edits.closed(line, stage)


def _pin(line: Line, form: Form) -> tuple[str, Line]:
    tasks, pin = form.texts("tasks"), form.get("pin", bool)
    which = f"task {tasks[0]}" if len(tasks) == 1 else counted(len(tasks), "task")
    return f"{'Pin' if pin else 'Unpin'} {which}", edits.pinned(line, tasks, pin)


def _add(line: Line, form: Form) -> tuple[str, Line]:
    task = _name(form, "task", "the task's id")
    if task in line.brief.graph:
        raise InputError(f"there is a task {quoted(task)} already")
    return f"Add task {task}", _with_task(line, task, form)


def _edit(line: Line, form: Form) -> tuple[str, Line]:
    task = form.one_of("task", line.brief.graph)
    return f"Edit task {task}", _with_task(line, task, form)


def _with_task(line: Line, task: str, form: Form) -> Line:
    attributes: dict[str, object] = {"description": form.optional("description", str) or ""}
    values = form.part("values")
    for name, is_number in editable(line.brief.limits).items():
        text, what = (values.optional(name, str) or "").strip(), f"the {printable(name)}"
        if is_number and (text or name == "time"):
            attributes[name] = not_negative(values.number(name, what), what)
        else:
            attributes[name] = text
    before, after = form.texts("predecessors"), form.texts("successors")
    return edits.with_task(line, task, attributes, before, after)


def _remove(line: Line, form: Form) -> tuple[str, Line]:
    task = form.get("task", str)
    return f"Remove task {task}", edits.without_task(line, task)


def _set_up(line: Line, form: Form) -> tuple[str, Line]:
    old, new = line.brief, brief_of(line.brief.graph, form.part("setup"))
    same = (old.cycle_time, old.layout, old.limits) == (new.cycle_time, new.layout, new.limits)
    return "Change the line's setup", line if same else edits.rebriefed(line, new)


def _today(line: Line, _form: Form) -> tuple[str, Line]:
    return "Set today's line", replace(line, today=line.as_current())


def _keep(desk: Desk, form: Form) -> Step:
    name = _name(form, "name", "the scenario's name")
    if name in desk.scenarios:
        raise InputError(f"there is a scenario {quoted(name)} already")
    if len(desk.scenarios) >= _MOST_SCENARIOS:
        raise InputError(f"there are {_MOST_SCENARIOS} scenarios, the limit; delete one first")
    return Step(f"Keep scenario {name}", Desk(desk.line, {**desk.scenarios, name: desk.line}))


def _recall(desk: Desk, form: Form) -> Step:
    name = form.one_of("name", desk.scenarios)
    return Step(f"Open scenario {name}", replace(desk, line=desk.scenarios[name]))


def _forget(desk: Desk, form: Form) -> Step:
    name = form.one_of("name", desk.scenarios)
    others = {other: line for other, line in desk.scenarios.items() if other != name}
    return Step(f"Delete scenario {name}", replace(desk, scenarios=others))


def _name(form: Form, field: str, what: str) -> str:
    name = printable(id_of(form.get(field, str)))
    if not 0 < len(name) <= _LONGEST_NAME:
        raise InputError(f"{what} must have 1 to {_LONGEST_NAME} characters")
    return name


_ON_LINE: dict[str, Callable[[Line, Form], tuple[str, Line]]] = {
    "move": _move,
    "close": _close,
    "pin": _pin,
    "add": _add,
    "edit": _edit,
    "remove": _remove,
    "setup": _set_up,
    "today": _today,
}
_ON_DESK: dict[str, Callable[[Desk, Form], Step]] = {
    "keep": _keep,
    "recall": _recall,
    "forget": _forget,
}
