"""Set HUP's four rules and the lower bounds beside the optimum of the integer program."""

import argparse
import json
from fractions import Fraction
from typing import Any

from exact import mip
from ushape.basics.numbers import plain, positive
from ushape.bounds.packing import quick_bounds
from ushape.cli import face
from ushape.heuristic.hup import hup
from ushape.heuristic.scores import SCORING_RULES
from ushape.model.balance import problem_of
from ushape.results.display import aligned
from ushape.results.figures import show_cycle_time

_LEGEND = """\
LB is the paper's bound, ceil(total time / C); Bound is the best quick bound (--json has each).
Where the optimum was not proved in the time, it and the gaps are ranges."""


def configure(parser: argparse.ArgumentParser) -> None:
    face.add_question(parser)
    parser.add_argument(
        "further_cycle_times",
        nargs="*",
        default=[],
        type=face.number,
        metavar="C",
        help="more cycle times",
    )
    face.add_time_limit(parser, 60, "at each cycle time")
    parser.add_argument("--json", action="store_true", help="print a list, one object for each C")


def run(args: argparse.Namespace) -> int:
    further = [positive(value, "the cycle time") for value in args.further_cycle_times]
    question, rows = face.read_question(args), {}
    for cycle_time in (question.cycle_time, *further):
        shown = show_cycle_time(question.problem_at(cycle_time))
        rows[shown], interrupted = _compare(question, cycle_time, args.time_limit)
        if interrupted:
            break
    print(json.dumps(list(rows.values())) if args.json else _table(rows))
    return 0


def _compare(
    question: face.Question, cycle_time: Fraction, time_limit: float
) -> tuple[dict[str, Any], bool]:
    """Return one row, and whether Ctrl-C cut it short."""
    network, options = question.graph, question.options
    by_rule = {rule: hup(network, cycle_time, rule, **options) for rule in SCORING_RULES}
    best = min(result.stations for result in by_rule.values())
    result = mip.solve(network, cycle_time, time_limit, **options)
    row: dict[str, Any] = {
        "cycle_time": plain(cycle_time),
        **{str(rule): by_rule[rule].stations for rule in SCORING_RULES},
        "best": best,
        "bounds": quick_bounds(problem_of(result.balance)),
        "stations": result.stations,
        "lower_bound": result.lower_bound,
        "status": result.status,
        "gap": best - result.stations,
    }
    return row, result.interrupted


def _table(rows: dict[str, dict[str, Any]]) -> str:
    lines = [["C", *map(str.upper, SCORING_RULES), "Best", "LB", "Bound"]]
    lines[0] += ["Optimum", "Best-Optimum", "Optimum-Bound"]
    for cycle_time, row in rows.items():
        bound, low, high = max(row["bounds"].values()), row["lower_bound"], row["stations"]
        counts = [
            *(row[key] for key in (*SCORING_RULES, "best")),
            row["bounds"]["total_time"],
            bound,
        ]
        ranges = [(low, high), (row["best"] - high, row["best"] - low), (low - bound, high - bound)]
        cells = (str(a) if a == b else f"{a}-{b}" for a, b in ranges)
        lines.append([cycle_time, *map(str, counts), *cells])
    return "\n".join([*aligned(lines), "", _LEGEND])
