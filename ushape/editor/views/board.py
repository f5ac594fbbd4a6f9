"""A line with the check's verdict on it."""

from fractions import Fraction
from functools import lru_cache
from operator import itemgetter

from ushape.basics.wording import counted
from ushape.bounds.reasons import why_no_fewer
from ushape.editor.views.stages import stage_view
from ushape.editor.views.table import for_the_page
from ushape.editor.views.tasks import amount, tasks_view
from ushape.model.feasibility import Violation
from ushape.model.moves import Moves
from ushape.model.rules import ATTRIBUTES
from ushape.projects.line import Brief, Line
from ushape.projects.stored import Json
from ushape.results.figures import show_cycle_time, units_made


def board_view(line: Line) -> Json:
    """Return all that is drawn of a line."""
    brief, problem = line.brief, line.brief.problem
    network = problem.network
    stages = [stage_view(brief, legs) for legs in line.stages]
    loads = [stage["busy"] for stage in stages]
    return {
        "unit": network.unit,
        "warnings": list(map(for_the_page, network.warnings)),
        "layout": brief.layout,
        "limits": brief.limits.describe(),
        **_pace_view(brief),
        **tasks_view(brief),
        "stages": stages,
        "unplaced": [task for task in brief.graph if task not in line.places],
        "pins": sorted(line.pins),
        "findings": [_finding_view(line, violation) for violation in line.violations],
        "stations": line.stations,
        "bound": line.bound,
        "reason": _reason(brief, line.bound),
        "efficiency": _efficiency(line),
        "crossings": sum(bool(front and back) for front, back in line.stages),
        "highestLoad": max(loads, key=itemgetter("value"), default=amount(Fraction(0))),
        "moves": line.moves and _moves_view(line.moves),
    }


def comparison_view(left: Line, right: Line) -> Json:
    """Return two lines, and the moves that lead from the first to the second."""
    moves = Moves.between(
        left.as_current(), right.brief.problem.network, right.plan, stations=right.staffing
    )
    return {"left": board_view(left), "right": board_view(right), "moves": _moves_view(moves)}


@lru_cache(maxsize=8)
def _pace_view(brief: Brief) -> Json:
    hour = brief.demand.running_hour(brief.problem.network.unit)
    return {
        "cycleTime": _cycle_time_view(brief),
        "asked": brief.asked and _cycle_time_view(brief.balanced_to(brief.asked)),
        "perHour": hour and units_made(hour / brief.takt),
    }


def _cycle_time_view(brief: Brief) -> Json:
    """Its text works when it is typed back."""
    return {"value": float(brief.cycle_time), "text": show_cycle_time(brief.problem)}


def _finding_view(line: Line, violation: Violation) -> Json:
    """A stage that is too full is at fault as a whole, and then none of its tasks is marked."""
    kind, text, tasks, stage = violation
    whole = stage and kind not in ATTRIBUTES and len(tasks) == len(line.stages[stage - 1].tasks)
    ids = line.brief.ids(tasks)
    return {"kind": kind, "text": text, "tasks": ids, "stage": stage, "whole": bool(whole)}


def _efficiency(line: Line) -> float | None:
    """There is none while the stations on the board do not hold all the work."""
    problem = line.brief.problem
    work, capacity = sum(problem.times), line.stations * problem.cycle_time
    return work / capacity if len(line.places) == len(problem) and work <= capacity else None


def _moves_view(moves: Moves) -> Json:
    """A move is told in the old line's names, since the same number may now mean another stage."""
    labels = moves.current.labels
    kept = {target + 1: labels[source] for source, target in moves.matching.items()}
    renumbered = len(kept) < len(labels) or any(old != str(new) for new, old in kept.items())

    def named(label: str) -> str:
        if not label.isdecimal():
            return label
        return f"old stage {label}" if renumbered else f"stage {label}"

    def goal(stage: int) -> str:
        if stage not in kept:
            return f"a newly opened stage {stage}"
        return named(kept[stage]) + ("" if kept[stage] == str(stage) else f" (now number {stage})")

    return {
        "tasks": [
            {"task": task, "from": named(labels[source]), "to": goal(target + 1)}
            for task, source, target in moves.tasks
        ],
        "kept": kept,
        "restaffed": [
            f"{goal(target + 1)} has {counted(after, 'station')}"
            + ("" if before is None else f" in place of {before:,}")
            for _, target, before, after in moves.restaffed
        ],
    }


@lru_cache(maxsize=8)
def _reason(brief: Brief, bound: int) -> str | None:
    reason = why_no_fewer(brief.problem, bound)
    return reason and f"{reason}."
