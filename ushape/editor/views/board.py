"""A line with the check's verdict on it."""

from fractions import Fraction
from functools import lru_cache
from operator import itemgetter

from ushape.basics.wording import printable
from ushape.bounds.reasons import why_no_fewer
from ushape.editor.state.line import Brief, Line
from ushape.editor.state.stored import Json
from ushape.editor.views.stages import stage_view
from ushape.editor.views.table import for_the_page
from ushape.editor.views.tasks import amount, as_typed, tasks_view
from ushape.model.limits import Limits
from ushape.model.moves import Moves
from ushape.model.problem import Layout
from ushape.results.document import limits_document


def board_view(line: Line) -> Json:
    """Return all that is drawn of a line."""
    brief, problem = line.brief, line.brief.problem
    network = problem.network
    stages = [stage_view(brief, front, back) for front, back in line.plan]
    loads = [stage["busy"] for stage in stages]
    return {
        "title": printable(network.title),
        "unit": network.unit,
        "warnings": list(map(for_the_page, network.warnings)),
        "setup": setup_view(brief.cycle_time, brief.layout, brief.limits),
        "limits": brief.limits.describe(),
        "cycleTime": amount(brief.cycle_time),
        **tasks_view(brief),
        "stages": stages,
        "unplaced": [task for task in brief.graph if task not in line.places],
        "pins": sorted(line.pins),
        "findings": [
            {"kind": kind, "text": text, "tasks": brief.ids(tasks), "stage": stage}
            for kind, text, tasks, stage in line.violations
        ],
        "stations": line.stations,
        "bound": line.bound,
        "reason": _reason(brief, line.bound),
        "efficiency": sum(problem.times) / (max(1, line.stations) * problem.cycle_time),
        "crossings": sum(bool(front and back) for front, back in line.stages),
        "highestLoad": max(loads, key=itemgetter("value"), default=amount(Fraction(0))),
        "moves": line.moves and _moves_view(line.moves),
    }


def setup_view(cycle_time: Fraction | None, layout: Layout, limits: Limits) -> Json:
    """Return the line's settings as the form shows them."""
    return {"cycleTime": as_typed(cycle_time), "layout": layout, "limits": limits_document(limits)}


def comparison_view(left: Line, right: Line) -> Json:
    """Return two lines, and the moves that lead from the first to the second."""
    moves = Moves.between(left.as_current(), right.brief.problem.network, right.plan)
    return {"left": board_view(left), "right": board_view(right), "moves": _moves_view(moves)}


def _moves_view(moves: Moves) -> Json:
    current = moves.current
    return {
        "tasks": [
            {"task": task, "from": current.labels[source], "to": target + 1}
            for task, source, target in moves.tasks
        ],
        "kept": {target + 1: current.labels[source] for source, target in moves.matching.items()},
    }


@lru_cache(maxsize=8)
def _reason(brief: Brief, bound: int) -> str | None:
    reason = why_no_fewer(brief.problem, bound)
    return reason and f"{reason}."
