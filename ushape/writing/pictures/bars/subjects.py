"""What the charts show: the line, each of its models, and before and after a rebalance."""

from collections.abc import Callable, Sequence

from ushape.model.balance import problem_of
from ushape.results.figures import percent
from ushape.results.result import Result, work_order
from ushape.results.usage import Usage, usages_of
from ushape.writing.pictures.bars.categories import Categories
from ushape.writing.pictures.bars.chart import Bar, Chart, blocks_of
from ushape.writing.pictures.canvas import Pen

MOST_MODELS = 8  # that get a chart of their own
_KINDS = {"move": "moves", "add": "new", "change leg": "stays"}


def line_chart(stages: Sequence[Usage], pen: Pen) -> Chart:
    """Return the stages at the times that were balanced, with their margins and chances."""

    def bar(number: int, stage: Usage) -> Bar:
        chance = stage.holding.chance
        reach = next((gauge.used for gauge in stage.gauges if gauge.with_margin), None)
        note = "" if chance is None else percent(chance)
        return Bar(str(number), blocks_of(stage, pen.network.time), stage.stations, note, reach)

    bars, problem = [bar(*numbered) for numbered in enumerate(stages, 1)], stages[0].problem
    means = ", mean of the models" if pen.network.limits.models else ""
    return Chart(
        pen,
        f"Work of each stage{means}",
        bars,
        problem,
        notes="its chance of finishing in time",
        categories=Categories(pen) if pen.network.study.categories else None,
    )


def model_chart(result: Result, pen: Pen, model: str) -> Chart:
    """Return the stages at one model's times."""
    demands = pen.network.limits.models
    title = f"{model}, {float(demands[model] / sum(demands.values())):.0%} of the demand"
    return _pairs_chart(result, pen, title, lambda _: (model, model))


def model_charts(result: Result, pen: Pen) -> list[Chart]:
    """Return a chart for each of the models most in demand, and one for the worst pairs of all."""
    models, demands = pen.network.quantities.models, pen.network.limits.models
    drawn = sorted(models, key=lambda model: -demands[model])[:MOST_MODELS]
    charts = [model_chart(result, pen, model) for model in models if model in drawn]
    if len(models) > 1:
        pair, one = ("Worst pair", "the models on its front + back"), ("Worst model", "that model")
        title, notes = pair if result.balance.crossings else one
        charts.append(_pairs_chart(result, pen, title, lambda stage: stage.worst_pair, notes))
    return charts


def _pairs_chart(
    result: Result,
    pen: Pen,
    title: str,
    pair_at: Callable[[Usage], tuple[str | None, str | None]],
    notes: str = "",
) -> Chart:
    """Return the stages, each with one model on its front and one on its back."""
    models, peak = pen.network.quantities.models, pen.network.limits.peak

    def bar(number: int, stage: Usage) -> Bar:
        pair = pair_at(stage)
        times = (models[model or next(iter(models))].at for model in pair)  # None has no work
        note = " + ".join(filter(None, pair)) if notes else ""
        return Bar(str(number), blocks_of(stage, *times), stage.stations, note)

    bars = [bar(*numbered) for numbered in enumerate(usages_of(result.balance), 1)]
    problem, highest = problem_of(result.balance), peak and peak * result.cycle_time
    return Chart(pen, pen.clean(title), bars, problem, highest, notes, may_overrun=True)


def move_charts(result: Result, pen: Pen) -> list[Chart]:
    """Return today's line and the new one, with each stage above the one that it becomes."""
    order = work_order(result)
    assert order
    kind_of = {task: _KINDS[action] for task, action in order.actions.items()}

    def bar(name: str, stage: Usage) -> Bar:
        blocks = [
            block if block.task is None else block._replace(kind=kind_of.get(block.task, "stays"))
            for block in blocks_of(stage, pen.network.time)
        ]
        return Bar(name, blocks, stage.stations)

    stages, pairs, gap = usages_of(result.balance), order.side_by_side(), Bar("")
    before = [gap if old is None else bar(order.labels[old], order.today[old]) for old, _ in pairs]
    after = [gap if new is None else bar(str(new + 1), stages[new]) for _, new in pairs]
    return [
        Chart(pen, "Before: today's line", before, problem_of(result.balance)),
        Chart(pen, "After: the new line", after, problem_of(result.balance)),
    ]
