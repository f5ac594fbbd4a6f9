"""The report: one HTML page that needs nothing else."""

from pathlib import Path

import jinja2

from ushape.basics.numbers import show
from ushape.basics.wording import counted, listed, printable
from ushape.model.balance import problem_of
from ushape.results import remarks
from ushape.results.figures import Times, percent
from ushape.results.result import Result, work_order
from ushape.results.usage import BINDS_FROM, kinds_needed, least_chance, usages_of
from ushape.writing.facts import headline
from ushape.writing.pictures.bars.subjects import MOST_MODELS
from ushape.writing.pictures.figures import inline_svgs


def write_page(result: Result, path: Path) -> None:
    """Write the report."""
    balance = result.balance
    problem, stages = problem_of(balance), usages_of(balance)
    network, times = problem.network, Times.of(problem.network)
    tasks = [
        {"id": network.name(t), "description": printable(text), "time": times(network.time(t))}
        for t, text in enumerate(network.descriptions)
    ]
    busy = [(stage.load + stage.walk) / stage.stations for stage in stages]
    highest = max(busy)
    page = _environment(times).get_template("report.html.jinja")
    text = page.render(
        title=printable(network.title),
        headline=headline(result),
        result=result,
        balance=balance,
        network=network,
        limits=network.limits,
        times=times,
        tasks=tasks,
        stages=stages,
        order=work_order(result),
        long_tasks=[(t, problem.stations_for([t])) for t, long in enumerate(problem.long) if long],
        highest=highest,
        bottlenecks=[number for number, time in enumerate(busy, 1) if time == highest],
        binds_from=show(100 * BINDS_FROM),
        most_models=MOST_MODELS,
        least_chance=least_chance(stages),
        needed={column: kinds_needed(stages, column) for column in network.limits.max_kinds},
        crossings=remarks.on_crossings(balance, result.least_crossings),
        straight=remarks.on_straight_line(balance, result.straight_stations),
        pictures=inline_svgs(result),
    )
    path.write_text(text, encoding="utf-8")


def _environment(times: Times) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("ushape.writing.page"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        show=show,
        counted=counted,
        listed=listed,
        printable=printable,
        percent=percent,
        time=times,
        sentence=lambda text: text[:1].upper() + text[1:],
    )
    return environment
