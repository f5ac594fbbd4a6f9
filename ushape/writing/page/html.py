"""The report: one HTML page that needs nothing else."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2

from ushape.basics.demand import NO_DEMAND, Demand
from ushape.basics.errors import InputError
from ushape.basics.numbers import rounded_up, show
from ushape.basics.wording import counted, listed, printable
from ushape.model.balance import plan_of, problem_of
from ushape.model.feasibility import violations as violations_of
from ushape.model.problem import Plan, Problem
from ushape.results import remarks
from ushape.results.figures import Times, about, percent, show_units
from ushape.results.output import words
from ushape.results.output.record import Output
from ushape.results.result import Result, work_order
from ushape.results.usage import BINDS_FROM, kinds_needed, least_chance, usages
from ushape.writing.atomic import replacing
from ushape.writing.facts import headline, headline_of, with_output
from ushape.writing.page.sheets import Sheet
from ushape.writing.pictures.bars.subjects import MOST_MODELS
from ushape.writing.pictures.colours import category_colours
from ushape.writing.pictures.figures import draft_svgs, inline_svgs


def write_page(result: Result, path: Path) -> None:
    """Write the report. A line with deviations is simulated for it."""
    balance, not_simulated = result.balance, None
    problem = problem_of(balance)
    if problem.network.limits.spread is not None:
        try:
            result = with_output(result)
        except InputError as refusal:
            not_simulated = str(refusal)
    line = _line(problem, plan_of(balance), result.demand, result.output)
    busy = [(stage.load + stage.walk) / stage.stations for stage in line["stages"]]
    highest = max(busy)
    _render(
        "report.html.jinja",
        path,
        **line,
        headline=headline(result),
        result=result,
        balance=balance,
        order=work_order(result),
        long_tasks=[(t, problem.stations_for([t])) for t, long in enumerate(problem.long) if long],
        by_choice=[n for n, s in enumerate(line["stages"], 1) if s.stations > s.holding.forced],
        highest=highest,
        bottlenecks=[number for number, time in enumerate(busy, 1) if time == highest],
        binds_from=show(100 * BINDS_FROM),
        most_models=MOST_MODELS,
        least_chance=least_chance(line["stages"]),
        needed={
            name: kinds_needed(line["stages"], name) for name in problem.network.quantities.kinds
        },
        remarks=remarks,
        not_simulated=not_simulated,
        pictures=inline_svgs(result),
    )


def write_draft(
    problem: Problem,
    plan: Plan,
    path: Path,
    *,
    demand: Demand | None = None,
    output: Output | None = None,
    violations: Sequence[str] = (),
) -> None:
    """Write the report of a line that is no balance, which shows what is wrong with it.

    `violations` stand in for those of the plan alone. The file is replaced whole, or not at all.
    """
    line = _line(problem, plan, demand or NO_DEMAND, output)
    placed = {task for legs in plan for leg in legs for task in leg}
    stations = output.stations if output else [stage.stations for stage in line["stages"]]
    with replacing(path) as draft:
        _render(
            "draft.html.jinja",
            draft,
            **line,
            headline=f"{headline_of(problem, sum(stations))}: not feasible",
            violations=violations or violations_of(problem, plan),
            unplaced=[task for task in problem.network.order if task not in placed],
            order=None,
            pictures=draft_svgs(problem, line["stages"], output),
        )


def _line(problem: Problem, plan: Plan, demand: Demand, output: Output | None) -> dict[str, Any]:
    """Return what the templates know of any line, feasible or not."""
    network, times, stages = problem.network, Times.of(problem.network), usages(problem, plan)
    return {
        "title": printable(network.title),
        "problem": problem,
        "network": network,
        "limits": network.limits,
        "times": times,
        "cycle_time": problem.in_units(problem.cycle_time),
        "demand": demand,
        "tasks": [
            {"id": network.name(t), "description": printable(text), "time": times(network.time(t))}
            for t, text in enumerate(network.descriptions)
        ],
        "stages": stages,
        "stage_of": {t: n for n, legs in enumerate(plan, 1) for leg in legs for t in leg},
        "sheets": list(map(Sheet, stages)),
        "colours": category_colours(network.study.categories),
        "output": output,
        "output_words": words,
    }


def _render(template: str, path: Path, **context: Any) -> None:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("ushape.writing.page"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        show=show,
        about=about,
        rounded_up=rounded_up,
        units=show_units,
        counted=counted,
        listed=listed,
        printable=printable,
        percent=percent,
        time=context["times"],
        sentence=lambda text: text[:1].upper() + text[1:],
    )
    path.write_text(environment.get_template(template).render(context), encoding="utf-8")
