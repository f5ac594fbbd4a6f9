"""Balance by hand on a board in the browser, with the solver as a partner."""

from __future__ import annotations

import argparse
import threading
from contextlib import closing
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from ushape.basics.errors import InputError
from ushape.basics.numbers import positive, seconds, whole
from ushape.cli.options.current import add_current, column_line
from ushape.cli.options.cycle_time import add_cycle_time, check_stations, given_demand
from ushape.cli.options.limits import add_limits, given_limits
from ushape.cli.options.network import add_network, plan_of
from ushape.cli.options.question import Question, add_layout, read_question
from ushape.cli.options.search import add_goals, add_search_options, goal_options, search_options
from ushape.cli.shell import note
from ushape.model.problem import Layout
from ushape.projects.file import is_project_file
from ushape.reading.balance.files import read_balance
from ushape.reading.files.content import Content
from ushape.search.solve import settings_of

if TYPE_CHECKING:
    from ushape.editor.workshop import Workshop


def configure(parser: argparse.ArgumentParser) -> None:
    add_network(parser, optional=True)
    add_cycle_time(parser)
    add_layout(parser)
    add_limits(parser)
    parser.add_argument(
        "--stations", type=int, metavar="M", help="begin with the shortest cycle time for M"
    )
    parser.add_argument("--start", metavar="BALANCE", help="put this .json, .csv or .xlsx up")
    add_current(parser)
    add_goals(parser)
    add_search_options(parser, 10)
    parser.add_argument("--port", type=int, default=0, metavar="N", help="(default: any free one)")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(args: argparse.Namespace) -> int:
    from ushape.editor.web.server import listening, serve
    from ushape.editor.workshop import Workshop

    def announce(address: str) -> None:
        print(address, flush=True)
        note("The editor runs until Ctrl-C. Every change is saved as it is made.")
        if not args.no_browser:
            import webbrowser

            # A browser that runs in the terminal would not return.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    with listening(args.port) as listener, closing(Workshop(_options(args))) as workshop:
        _open(args, workshop)
        serve(workshop, listener, announce)
    return 0


def _options(args: argparse.Namespace) -> dict[str, Any]:
    """Return what steers the solver, checked now and not only at the first solve."""
    options = search_options(args) | goal_options(args)
    settings_of(
        seconds(args.time_limit), args.threads, args.seed, args.memory_limit, True, True, None
    )
    return options


def _open(args: argparse.Namespace, workshop: Workshop) -> None:
    """Go straight to the board if the arguments say enough; else the page asks for the rest."""
    check_stations(args)
    needs_file = (args.stations, args.start, args.from_balance) != (None,) * 3
    if args.file is None and (needs_file or args.arcs or args.from_column):
        raise InputError("--stations, --start, --from, --from-column and --arcs need a FILE")
    paced = (args.cycle_time, args.demand) != (None, None) or (args.available and args.models)
    if args.file is not None and is_project_file(args.file):
        _open_project(args, workshop)
    elif args.file is not None and (paced or needs_file or _holds_cycle_time(args)):
        _open_board(args, workshop)
    else:
        _open_start_page(args, workshop)


def _open_project(args: argparse.Namespace, workshop: Workshop) -> None:
    from ushape.editor.opening import from_file
    from ushape.projects.stored import digest, dump_desk

    settings = ("cycle_time", "demand", "available", "oee", "layout", "stations", "start")
    lines = ("from_balance", "from_column")
    given = [name for name in (*settings, *lines) if getattr(args, name) is not None]
    if given or given_limits(args) or plan_of(args).options():
        raise InputError(
            f"{args.file} is a project, which brings its own tasks, line and settings. "
            "Give it alone, and change them on the page"
        )
    opening = from_file(Content.of(args.file))
    project = workshop.begin(opening, digest({opening.name: dump_desk(opening.desk)}))
    workshop.landing = {"project": project.key}


def _open_board(args: argparse.Namespace, workshop: Workshop) -> None:
    from ushape.editor.opening import from_table
    from ushape.projects.line import Brief, Source
    from ushape.projects.stored import fingerprint

    start, before = (path and read_balance(path) for path in (args.start, args.from_balance))
    question = read_question(args, start or before, args.from_column)
    today = before.current_line(question.network) if before else None
    if args.from_column is not None:
        today = column_line(question, args.from_column)
    cycle_time = question.cycle_time if args.stations is None else _even(question, args.stations)
    layout = cast(Layout, question.layout)
    brief = Brief(question.graph, cycle_time, layout, question.limits, question.demand)
    shown = start.current_line(question.network) if start else None
    source = Source.of(question.graph, plan_of(args).to_json(), question.limits, args.from_column)
    opening = from_table(brief, source, today, shown)
    project = workshop.begin(opening, fingerprint(opening.desk.line))
    workshop.landing = {"project": project.key}
    if args.stations is not None and project.desk.line == project.opening:
        project.solve("quicken", stations=args.stations)


def _even(question: Question, stations: int) -> Fraction:
    """A cycle time to show while the shortest is sought: the work, shared evenly."""
    network, count = question.network, whole(stations, "the number of stations")
    return Fraction(max(1, -(-sum(network.ticks) // count)), network.scale)


def _holds_cycle_time(args: argparse.Namespace) -> bool:
    """Whether FILE brings its own, as an .alb file does. A pipe can be read only once."""
    from ushape.reading.preview import preview

    graph = Path(args.file).is_file() and preview(Content.of(args.file), plan_of(args)).graph
    return bool(graph and "cycle_time" in graph.graph)


def _open_start_page(args: argparse.Namespace, workshop: Workshop) -> None:
    from ushape.editor.opening import Upload
    from ushape.editor.views.setup import settings_view

    limits = given_limits(args)
    cycle_time = args.cycle_time and positive(args.cycle_time, "the cycle time")
    workshop.landing = {
        "setup": settings_view(cycle_time, given_demand(args), args.layout or "u", limits),
        "plan": plan_of(args).to_json(),
        "current": args.from_column,
    }
    if args.file is not None:
        # Only the file of --arcs is ever opened, whatever name the page sends.
        arcs = (lambda _name: Content.of(args.arcs)) if args.arcs else None
        workshop.landing["upload"] = workshop.keep(Upload(Content.of(args.file), arcs))
