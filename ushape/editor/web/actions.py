"""Each thing that the user can do on the board, from its form to a step that can be undone."""

from collections.abc import Callable
from dataclasses import replace

from ushape.basics.errors import InputError
from ushape.basics.wording import counted, printable, quoted
from ushape.editor.state import edits
from ushape.editor.state.cells import LONGEST_NAME, Cell, inserted, written
from ushape.editor.state.columns import columns_of, offers, with_column, without_column
from ushape.editor.state.history import History, Step
from ushape.editor.state.pasting import pasted
from ushape.editor.web.forms import Form
from ushape.editor.web.setup import set_up
from ushape.projects.line import SIDES, Desk, Line, Place
from ushape.reading.files.sheet import id_of

_GROUP_RULES = ("together", "apart")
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
    tasks, new = form.texts("tasks"), bool(form.optional("new", bool))
    place = Place(form.get("stage", int), form.one_of("side", SIDES), new)
    return f"Move {_named(tasks)}", edits.moved(line, tasks, place)


def _close(line: Line, form: Form) -> tuple[str, Line]:
    stage = form.get("stage", int)
    return f"Close stage {stage}", edits.closed(line, stage)


def _pin(line: Line, form: Form) -> tuple[str, Line]:
    tasks, pin = form.texts("tasks"), form.get("pin", bool)
    return f"{'Pin' if pin else 'Unpin'} {_named(tasks)}", edits.pinned(line, tasks, pin)


def _remove(line: Line, form: Form) -> tuple[str, Line]:
    tasks = form.texts("tasks")
    return f"Remove {_named(tasks)}", edits.without_tasks(line, tasks)


def _group(line: Line, form: Form) -> tuple[str, Line]:
    tasks, rule = form.texts("tasks"), form.one_of("rule", _GROUP_RULES)
    return f"Keep {_named(tasks)} {rule}", edits.grouped(line, tasks, rule)


def _ungroup(line: Line, form: Form) -> tuple[str, Line]:
    rule, label = form.one_of("rule", _GROUP_RULES), form.get("label", str)
    return f"Lift the rule {rule} {quoted(label)}", edits.ungrouped(line, rule, label)


def _link(line: Line, form: Form) -> tuple[str, Line]:
    before, after = form.get("from", str), form.get("to", str)
    return f"Add the arc {before} → {after}", edits.linked(line, before, after)


def _unlink(line: Line, form: Form) -> tuple[str, Line]:
    before, after = form.get("from", str), form.get("to", str)
    return f"Remove the arc {before} → {after}", edits.unlinked(line, before, after)


def _write(line: Line, form: Form) -> tuple[str, Line]:
    forms = (Form({"cell": cell}).part("cell") for cell in form.get("cells", list))
    cells = [Cell(f.get("row", int), f.get("column", int), f.get("text", str)) for f in forms]
    after = written(line, cells)
    ids = list(after.brief.graph)
    verb = "Add" if len(ids) > len(line.brief.graph) else "Edit"
    return f"{verb} {_named([ids[row] for row in {cell.row for cell in cells}])}", after


def _paste(line: Line, form: Form) -> tuple[str, Line]:
    row, column = form.get("row", int), _column_number(line, form)
    return "Paste cells", pasted(line, row, column, form.get("text", str))


def _insert(line: Line, form: Form) -> tuple[str, Line]:
    return "Insert a row", inserted(line, form.get("row", int))


def _add_column(line: Line, form: Form) -> tuple[str, Line]:
    by_kind = {offer.kind: offer for offer in offers()}
    offer = by_kind[form.one_of("kind", by_kind)]
    name = offer.title if offer.name is None else _name(form, "name", "the column's name")
    number = form.optional("number", str) or ""
    return f"Add the column {name}", with_column(line, offer.kind, name, number)


def _drop_column(line: Line, form: Form) -> tuple[str, Line]:
    column = columns_of(line.brief)[_column_number(line, form)]
    return f"Remove the column {column.header}", without_column(line, column)


def _set_up(line: Line, form: Form) -> tuple[str, Line]:
    brief = set_up(line.brief, form.part("setup"))
    return "Change the line's setup", line if brief is line.brief else edits.rebriefed(line, brief)


def _today(line: Line, _form: Form) -> tuple[str, Line]:
    return "Set today's line", replace(line, today=line.as_current())


def _keep(desk: Desk, form: Form) -> Step:
    name = _name(form, "name", "the scenario's name")
    if name in desk.scenarios:
        raise InputError(f"there is a scenario {quoted(name)} already")
    if len(desk.scenarios) >= _MOST_SCENARIOS:
        raise InputError(f"there are {_MOST_SCENARIOS} scenarios, the limit; delete one first")
    scenarios = {**desk.scenarios, name: desk.line}
    return Step(f"Keep scenario {name}", replace(desk, scenarios=scenarios))


def _recall(desk: Desk, form: Form) -> Step:
    name = form.one_of("name", desk.scenarios)
    return Step(f"Open scenario {name}", replace(desk, line=desk.scenarios[name]))


def _forget(desk: Desk, form: Form) -> Step:
    name = form.one_of("name", desk.scenarios)
    others = {other: line for other, line in desk.scenarios.items() if other != name}
    return Step(f"Delete scenario {name}", replace(desk, scenarios=others))


def _column_number(line: Line, form: Form) -> int:
    if (column := form.get("column", int)) not in range(len(columns_of(line.brief))):
        raise InputError(f"there is no column {column + 1:,}")
    return column


def _named(tasks: list[str]) -> str:
    return f"task {tasks[0]}" if len(tasks) == 1 else counted(len(tasks), "task")


def _name(form: Form, field: str, what: str) -> str:
    name = printable(id_of(form.get(field, str)))
    if not 0 < len(name) <= LONGEST_NAME:
        raise InputError(f"{what} must have 1 to {LONGEST_NAME} characters")
    return name


_ON_LINE: dict[str, Callable[[Line, Form], tuple[str, Line]]] = {
    "move": _move,
    "close": _close,
    "pin": _pin,
    "remove": _remove,
    "group": _group,
    "ungroup": _ungroup,
    "link": _link,
    "unlink": _unlink,
    "cells": _write,
    "paste": _paste,
    "insert": _insert,
    "add_column": _add_column,
    "drop_column": _drop_column,
    "setup": _set_up,
    "today": _today,
}
_ON_DESK: dict[str, Callable[[Desk, Form], Step]] = {
    "keep": _keep,
    "recall": _recall,
    "forget": _forget,
}
