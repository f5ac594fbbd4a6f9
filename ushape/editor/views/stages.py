"""One stage: its tasks, its time, and a gauge for each limit."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache

from ushape.basics.wording import listed
from ushape.editor.state.line import Brief
from ushape.editor.state.stored import Json
from ushape.editor.views.tasks import amount, short
from ushape.model.holding import Holding
from ushape.model.quantities import Column


def stage_view(brief: Brief, front: Sequence[int], back: Sequence[int]) -> Json:
    """Return a stage. `busy` and `idle` are per station, as the yamazumi shows them."""
    problem = brief.problem
    holding, rank = Holding.of(problem, front, back), _ranks(brief).__getitem__
    walk = problem.in_units(holding.walk)
    busy = (problem.in_units(holding.load) + walk) / holding.stations
    return {
        "front": brief.ids(sorted(front, key=rank)),
        "back": brief.ids(sorted(back, key=rank)),
        "stations": holding.stations,
        "walk": amount(walk),
        "busy": amount(busy),
        "idle": amount(brief.cycle_time - busy),
        "models": {
            model: amount((_total(times, holding.tasks) + walk) / holding.stations)
            for model, times in problem.network.quantities.models.items()
        },
        "gauges": list(_gauges(holding)),
    }


def _total(column: Column, tasks: Sequence[int]) -> Fraction:
    return Fraction(sum(column.values[task] for task in tasks), column.scale)


@lru_cache(maxsize=8)
def _ranks(brief: Brief) -> dict[int, int]:
    return {task: rank for rank, task in enumerate(brief.problem.network.order)}


def _gauges(holding: Holding) -> Iterator[Json]:
    uses = list(holding.uses())
    if (chance := holding.chance) is not None:
        late = any(use.broken for use in uses if use.limit == "on_time")
        yield _gauge("on time", f"{math.floor(1000 * chance) / 10:g}%", late)
    for use in uses:
        used, allowed = use.figures
        match use.limit:
            case "peak":
                worst = " + ".join(filter(None, holding.worst_models))
                each = (short(figure / holding.stations) for figure in use.figures)
                yield _gauge("peak", " of ".join(each), use.broken, worst or "no work")
            case "max_sum":
                yield _gauge(use.column, f"{short(used)} of {short(allowed)}", use.broken)
            case "max_kinds":
                labels = listed(holding.labels(use.column))
                yield _gauge(use.column, f"{used} of {allowed}", use.broken, labels or "none")


def _gauge(name: str, text: str, broken: bool, note: str = "") -> Json:
    return {"name": name, "text": text, "broken": broken, "note": note}
