"""A project file as FILE, and as an output."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from ushape.basics.errors import InputError
from ushape.basics.wording import counted
from ushape.cli.shell import note
from ushape.model.balance import Balance, problem_of
from ushape.model.feasibility import violations
from ushape.model.moves import CurrentLine
from ushape.model.network import Graph
from ushape.model.problem import Problem
from ushape.projects.file import is_project_file, read_project, write_project
from ushape.projects.line import Desk, Source
from ushape.projects.pins import with_pins
from ushape.projects.results import desk_with, graph_of, line_of, stated_balance
from ushape.reading.balance.stated import StatedBalance
from ushape.reading.files.content import Content
from ushape.reading.plan import ReadingPlan
from ushape.results.result import Result


def given_project(args: argparse.Namespace) -> Desk | None:
    """Return the project that FILE is, or None if it is a table."""
    if not is_project_file(args.file):
        return None
    if options := ReadingPlan.of(vars(args)).options():
        raise InputError(
            f"{args.file} is a project, whose tasks are read already; leave out {options}"
        )
    return read_project(Content.of(args.file))


def with_settings(stated: StatedBalance | None, project: Desk, file: str) -> StatedBalance:
    """Return a stored balance, with the project's settings where it has none of its own."""
    own = stated_balance(project.line, file)
    if stated is None:
        return own
    return replace(
        stated,
        cycle_time=stated.cycle_time or own.cycle_time,
        layout=stated.layout or own.layout,
        limits=stated.limits or own.limits,
        demand=stated.demand or own.demand,
    )


def pinned_graph(project: Desk) -> Graph:
    """Return the tasks with their pins as rules, and say so if there are any."""
    if pins := project.line.pins:
        note(f"keeping {counted(len(pins), 'pin')}, so the result is the best with them")
    return with_pins(project.line).graph


def board_as_start(project: Desk, problem: Problem) -> Balance | None:
    """Return the project's board, if it is a balance for this problem."""
    plan = project.line.plan
    return None if violations(problem, plan) else Balance(problem, plan)


def todays_line(project: Desk) -> CurrentLine:
    """Return what the moves are counted from: today's line, or else the board."""
    line = project.line
    if line.today is None:
        note("the project has no today's line, so moves are counted from its board")
    return line.today or line.as_current()


def write_as_project(args: argparse.Namespace, result: Result, path: Path) -> None:
    """Write a project with the result on its board. If FILE is one, all else of it is kept."""
    if project := given_project(args):
        write_project(desk_with(result, project), path)
        return
    network = problem_of(result.balance).network
    graph, plan = graph_of(network), ReadingPlan.of(vars(args)).to_json()
    source = Source.of(graph, plan, network.limits, getattr(args, "from_column", None))
    write_project(Desk(replace(line_of(result, graph), source=source)), path)


def with_conditions(given: dict[str, Any], project: Desk | None) -> dict[str, Any]:
    """Return `buffer` and `variation` as they are given, and else as the project has them."""
    stored = project.line.brief.conditions._asdict() if project else {}
    return {name: stored.get(name) if value is None else value for name, value in given.items()}
