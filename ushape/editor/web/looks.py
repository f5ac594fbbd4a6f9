"""What the board page asks about a desk, without changing it."""

from collections.abc import Callable

from ushape.editor.state.columns import offers
from ushape.editor.views.board import comparison_view
from ushape.editor.views.graph import graph_view
from ushape.editor.views.spots import spots_view
from ushape.editor.web.forms import Form
from ushape.projects.line import Desk, Line
from ushape.projects.stored import Json


def _spots(desk: Desk, form: Form) -> Json:
    return {"spots": spots_view(desk.line, form.texts("tasks"))}


def _graph(desk: Desk, _form: Form) -> Json:
    return graph_view(desk.line.brief)


def _offers(_desk: Desk, _form: Form) -> Json:
    return {"offers": [offer._asdict() for offer in offers()]}


def _compare(desk: Desk, form: Form) -> Json:
    def line(side: str) -> Line:
        """A scenario by its name, or with no name the board."""
        named = form.optional(side, str)
        return desk.scenarios[form.one_of(side, desk.scenarios)] if named else desk.line

    return comparison_view(line("left"), line("right"))


QUESTIONS: dict[str, Callable[[Desk, Form], Json]] = {
    "spots": _spots,
    "graph": _graph,
    "offers": _offers,
    "compare": _compare,
}
