"""The parts of the result document that have a shape of their own."""

from fractions import Fraction
from typing import Any

from ushape.basics.numbers import is_float_exact, plain
from ushape.model.balance import Balance, holdings_of, problem_of
from ushape.model.moves import Moves


def exactly(key: str, number: Fraction | int | None) -> dict[str, Any]:
    """Return a number under its key, and also as a ratio if no float holds it.

    >>> exactly("step", Fraction(1, 3))
    {'step': 0.3333333333333333, 'step_exact': '1/3'}
    """
    if number is None:
        return {}
    if is_float_exact(Fraction(number)):
        return {key: plain(number)}
    return {key: plain(number), f"{key}_exact": str(number)}


def rounded(figure: Fraction | None) -> int | float | None:
    """Return a figure that follows from others, to six decimals."""
    return None if figure is None else plain(round(figure, 6))


def stages_document(balance: Balance) -> list[dict[str, Any]]:
    """Return the stages, each with its chance of finishing in time if deviations are known."""
    stages: list[dict[str, Any]] = [
        {
            "stations": stage.stations,
            "load": plain(stage.load),
            "front": list(map(str, stage.front)),
            "back": list(map(str, stage.back)),
        }
        for stage in balance.stages
    ]
    if problem_of(balance).network.limits.spread is not None:
        for stage, holding in zip(stages, holdings_of(balance), strict=True):
            stage["chance"] = round(holding.chance or 0, 6)
    return stages


def moves_document(moves: Moves) -> dict[str, Any]:
    """Return the work order. `from` is a stage of today's line, and `to` one of the new."""
    today = moves.current
    named = not all(map(str.isdecimal, today.labels))

    def source(stage: int) -> dict[str, Any]:
        label = {"from_label": today.labels[stage]} if named else {}
        return {"from": today.number(stage), **label}

    return {
        "count": moves.count,
        "lower_bound": moves.lower_bound,
        "tasks": [
            {"task": str(move.task), **source(move.source), "to": move.target + 1}
            for move in moves.tasks
        ],
        "kept": [{**source(old), "to": new + 1} for old, new in moves.matching.items()],
        "opened": [{"to": stage + 1} for stage in moves.opened],
        "closed": [source(stage) for stage in moves.closed],
        "restaffed": [
            {**source(old), "to": new + 1, "before": before, "after": after}
            for old, new, before, after in moves.restaffed
        ],
        "new": [{"task": str(task), "to": stage + 1} for task, stage in moves.added],
        "gone": [{"task": str(task), **source(today.stage_of[task])} for task in moves.gone],
        "options": [option._asdict() for option in moves.options],
    }
