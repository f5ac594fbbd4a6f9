"""What the charts show: the line, each of its models, and before and after a rebalance."""

from collections.abc import Sequence
from fractions import Fraction

from ushape.results.figures import percent
from ushape.results.result import Result, work_order
from ushape.results.usage import Usage, usages_of
from ushape.writing.pictures.bars.chart import Bar, Chart, blocks_of
from ushape.writing.pictures.canvas import Pen

_KINDS = {"move": "moves", "add": "new", "change leg": "stays"}


def line_chart(result: Result, pen: Pen) -> Chart:
    """Return the stages at the times that were balanced, with their margins and chances."""

    def bar(number: int, stage: Usage) -> Bar:
        chance = stage.holding.chance
        reach = next((gauge.used for gauge in stage.gauges if gauge.limit == "on_time"), None)
        note = "" if chance is None else percent(chance)
        return Bar(str(number), blocks_of(stage, pen.network.time), stage.stations, note, reach)

    bars = [bar(*numbered) for numbered in enumerate(usages_of(result.balance), 1)]
    title = "Work of each stage" + ", mean of the models" * bool(pen.network.limits.models)
    return Chart(pen, title, bars, result.cycle_time, notes="its chance of finishing in time")


def model_charts(result: Result, pen: Pen) -> list[Chart]:
    """Return a chart for each model that is made, and one for each stage's worst pair."""
    limits, models = pen.network.limits, pen.network.quantities.models
    stages, first = usages_of(result.balance), next(iter(models))
    peak = limits.peak and limits.peak * result.cycle_time

    def chart(title: str, pairs: Sequence[Sequence[str | None]], notes: str = "") -> Chart:
        bars = []
        for number, (stage, pair) in enumerate(zip(stages, pairs, strict=True), 1):
            blocks = blocks_of(stage, *(models[model or first].at for model in pair))
            note = " + ".join(filter(None, pair)) if notes else ""
            bars.append(Bar(str(number), blocks, stage.stations, note))
        return Chart(pen, pen.clean(title), bars, result.cycle_time, peak, notes)

    def share(model: str) -> str:
        return f"{float(limits.models[model] / sum(limits.models.values(), Fraction())):.0%}"

    charts = [chart(f"{m}, {share(m)} of the demand", [[m]] * len(stages)) for m in models]
    if len(models) > 1:
        worst = [stage.worst_pair for stage in stages]
        if result.balance.crossings:
            charts.append(chart("Worst pair", worst, "the models on its front + back"))
        else:
            charts.append(chart("Worst model", worst, "that model"))
    return charts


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
        Chart(pen, "Before: today's line", before, result.cycle_time),
        Chart(pen, "After: the new line", after, result.cycle_time),
    ]
