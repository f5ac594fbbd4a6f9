"""The report: one HTML page that needs nothing else."""

from pathlib import Path

import jinja2

from ushape.basics.numbers import show
from ushape.basics.wording import counted, listed, printable
from ushape.model.balance import problem_of
from ushape.results.result import Result
from ushape.writing.facts import headline, legs_of
from ushape.writing.pictures.figures import inline_svgs


def write_page(result: Result, path: Path) -> None:
    """Write the report."""
    balance = result.balance
    problem = problem_of(balance)
    network = problem.network
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("ushape.writing.page"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(show=show, counted=counted, listed=listed)
    tasks = [
        {"id": network.name(t), "description": printable(text), "time": show(network.time(t))}
        for t, text in enumerate(network.descriptions)
    ]
    highest = balance.highest_load
    page = environment.get_template("report.html.jinja").render(
        title=printable(network.title),
        headline=headline(result),
        result=result,
        balance=balance,
        tasks=tasks,
        sheets=list(zip(balance.stages, legs_of(balance), strict=True)),
        long_tasks=[(t, problem.stations_for([t])) for t, long in enumerate(problem.long) if long],
        bottlenecks=[n for n, s in enumerate(balance.stages, 1) if s.load_per_station == highest],
        rules=[network.describe(rule) for rule in network.rules],
        pictures=inline_svgs(result),
    )
    path.write_text(page, encoding="utf-8")
