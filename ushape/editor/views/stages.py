"""One stage: its tasks, its time, and a gauge for each limit."""

import math
from functools import lru_cache

from ushape.editor.views.tasks import amount, short
from ushape.projects.line import Brief, Legs
from ushape.projects.stored import Json
from ushape.results.usage import Gauge, Usage


@lru_cache(maxsize=2048)  # a move leaves all stages but two as they were
def stage_view(brief: Brief, legs: Legs) -> Json:
    """Return a stage. `busy` and `idle` are per station, as the yamazumi shows them."""
    number, rank = brief.problem.network.index, _ranks(brief).__getitem__
    front, back = (sorted((number[task] for task in leg), key=rank) for leg in legs)
    usage = Usage(brief.problem, (front, back))
    busy = (usage.load + usage.walk) / usage.stations
    gauges = [_gauge_view(gauge, usage) for gauge in usage.gauges[1:] if not gauge.with_margin]
    if (chance := usage.holding.chance) is not None:
        late = any(gauge.broken for gauge in usage.gauges if gauge.with_margin)
        text = f"{math.floor(1000 * chance) / 10:g}%"
        gauges.insert(0, {"name": "on time", "text": text, "broken": late, "note": ""})
    return {
        "front": brief.ids(front),
        "back": brief.ids(back),
        "stations": usage.stations,
        "walk": amount(usage.walk),
        "busy": amount(busy),
        "idle": amount(brief.cycle_time - busy),
        "models": {name: amount(time / usage.stations) for name, time in usage.model_times.items()},
        "gauges": gauges,
    }


@lru_cache(maxsize=8)
def _ranks(brief: Brief) -> dict[int, int]:
    return {task: rank for rank, task in enumerate(brief.problem.network.order)}


def _gauge_view(gauge: Gauge, usage: Usage) -> Json:
    per = usage.stations if gauge.timed else 1
    text = f"{short(gauge.used / per)} of {short(gauge.allowed / per)}"
    return {"name": gauge.name, "text": text, "broken": gauge.broken, "note": gauge.note}
