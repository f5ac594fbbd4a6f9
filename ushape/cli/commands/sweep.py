"""Show the best line for a range of cycle times, or for a range of stations."""

import argparse
import json
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Literal

from ushape.basics.errors import InfeasibleError, InputError, NoBalanceError
from ushape.basics.numbers import plain, rounded_up, show
from ushape.cli.options.cycle_time import add_working_time, number
from ushape.cli.options.limits import add_limits
from ushape.cli.options.network import add_network
from ushape.cli.options.output import add_files, check_output, write_files
from ushape.cli.options.question import add_layout, read_question
from ushape.cli.options.search import add_search_options, search_options
from ushape.cli.shell import note
from ushape.model.balance import problem_of
from ushape.results.display import aligned
from ushape.results.figures import Times, show_cycle_time, show_units
from ushape.results.result import Result, show_bound
from ushape.search.sweep import cycle_times, station_counts, sweep
from ushape.writing.atomic import replacing
from ushape.writing.files import PICTURE_EXTENSIONS

_Point = Fraction | int  # a cycle time, or a number of stations
_Outcomes = dict[_Point, Result | NoBalanceError]


def configure(parser: argparse.ArgumentParser) -> None:
    add_network(parser)
    add = parser.add_argument
    add("first", nargs="?", type=number, metavar="FROM", help="the shortest cycle time")
    add("last", nargs="?", type=number, metavar="TO", help="the longest cycle time")
    add("--step", type=number, metavar="D", help="(default: the last decimal place of FROM and TO)")
    add(
        "--stations",
        metavar="M-N",
        help="in place of FROM and TO: the shortest cycle time for M to N stations, as 3-12",
    )
    add_working_time(parser)
    parser.set_defaults(cycle_time=None, demand=None)  # each row has its own
    add_layout(parser)
    add_limits(parser)
    add_search_options(parser, 2, "for each row")
    add("--json", action="store_true", help="print a list of result documents")
    add_files(parser, "a picture (.svg .png .pdf), or that list (.json)")


def run(args: argparse.Namespace) -> int:
    from tqdm import tqdm

    argument, points = _points(args)
    check_output(args, extensions=(*PICTURE_EXTENSIONS, ".json"))
    question = read_question(args).with_pins()
    shift = {"available": question.demand.available, "oee": question.demand.oee}
    solved = sweep(
        question.graph, argument, points, **shift, **question.options, **search_options(args)
    )
    outcomes: _Outcomes = {}
    with (
        suppress(KeyboardInterrupt),
        tqdm(solved, total=len(points), leave=False, disable=None) as bar,
    ):
        outcomes.update(zip(points, bar, strict=False))
    if len(outcomes) < len(points):
        note(f"interrupted after {len(outcomes):,} of {len(points):,} rows")
    results = [outcome for outcome in outcomes.values() if isinstance(outcome, Result)]
    if errors := [outcome for outcome in outcomes.values() if not isinstance(outcome, Result)]:
        note(str(errors[-1]))
    key = "stations_asked" if argument == "stations" else "cycle_time"
    document = [
        o.to_dict() if isinstance(o, Result) else {key: plain(point), "error": str(o)}
        for point, o in outcomes.items()
    ]
    as_text = _staffing_table if argument == "stations" else _cycle_time_table
    print(json.dumps(document) if args.json else as_text(outcomes), flush=True)
    if not results:
        return 1
    write_files(args.output, partial(_write, results, document))
    return 0


def _points(args: argparse.Namespace) -> tuple[Literal["cycle_time", "stations"], Sequence[_Point]]:
    if args.stations is None and args.last is not None:
        return "cycle_time", cycle_times(args.first, args.last, args.step)
    if args.stations is not None and args.first is None and args.step is None:
        return "stations", station_counts(args.stations)
    raise InputError("give either the cycle times FROM and TO, or a range such as --stations 3-12")


def _write(results: list[Result], document: object, path: Path) -> None:
    with replacing(path) as draft:
        if path.suffix.lower() == ".json":
            draft.write_text(json.dumps(document, indent=1) + "\n", encoding="utf-8")
        else:
            from ushape.writing.pictures.figures import write_sweep

            write_sweep(results, draft)


def _cycle_time_table(outcomes: _Outcomes) -> str:
    rows, last = [], None
    for cycle_time, outcome in outcomes.items():
        if not isinstance(outcome, Result):
            rows.append({"Cycle time": show(rounded_up(cycle_time)), "Status": _failure(outcome)})
            continue
        change = outcome.stations - (last or outcome.stations)
        last = outcome.stations
        rows.append(
            {
                "Cycle time": show_cycle_time(problem_of(outcome.balance)),
                "Stations": str(outcome.stations),
                "Bound": show_bound(outcome),
                **_figures(outcome),
                "Change": f"{change:+}" if change else "",
            }
        )
    return _table(rows)


def _staffing_table(outcomes: _Outcomes) -> str:
    rows, remark = [], ""
    for stations, outcome in outcomes.items():
        if not isinstance(outcome, Result):
            rows.append({"Stations": str(stations), "Status": _failure(outcome)})
            continue
        problem = problem_of(outcome.balance)
        times = Times.of(problem.network)
        rows.append(
            {
                "Stations": str(stations),
                "Used": str(outcome.stations),
                times.heading("Cycle time"): show_cycle_time(problem),
                times.heading("Bound"): show_bound(outcome),
                **_figures(outcome),
            }
        )
        if outcome.step:
            remark = f"\n\nCycle times were tried in steps of {times.step(outcome.step)}."
    return _table(rows) + remark


def _figures(result: Result) -> dict[str, str]:
    cells = {"Efficiency": f"{result.balance.efficiency:.1%}", "Status": result.status}
    if result.units_per_hour:
        cells["Units an hour"] = show_units(result.units_per_hour)
    if units := result.units_in_available:
        cells[f"Units in {result.demand.available_text(result.unit)}"] = show_units(units)
    return cells


def _failure(error: NoBalanceError) -> str:
    return "none exists" if isinstance(error, InfeasibleError) else "none found"


def _table(rows: list[dict[str, str]]) -> str:
    headings = max((list(row) for row in rows), key=len, default=[])
    cells = [[row.get(heading, "-") for heading in headings] for row in rows]
    return "\n".join(line.rstrip() for line in aligned([headings, *cells]))
