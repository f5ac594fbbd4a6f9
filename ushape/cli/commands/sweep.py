"""Show stations, bound and efficiency for a range of cycle times."""

import argparse
import json
from contextlib import suppress
from fractions import Fraction
from functools import partial
from pathlib import Path

from ushape.basics.errors import InfeasibleError, NoBalanceError
from ushape.basics.numbers import plain, show
from ushape.cli.options.cycle_time import number
from ushape.cli.options.limits import add_limits, given_limits
from ushape.cli.options.network import add_network, read_network
from ushape.cli.options.output import add_files, check_output, write_files
from ushape.cli.options.question import add_layout
from ushape.cli.options.search import add_search_options, search_options
from ushape.cli.shell import note
from ushape.results.display import aligned
from ushape.results.result import Result
from ushape.search.sweep import cycle_times, sweep
from ushape.writing.atomic import replacing
from ushape.writing.files import PICTURE_EXTENSIONS

_Outcomes = dict[Fraction, Result | NoBalanceError]


def configure(parser: argparse.ArgumentParser) -> None:
    add_network(parser)
    parser.add_argument("first", type=number, metavar="FROM", help="the shortest cycle time")
    parser.add_argument("last", type=number, metavar="TO", help="the longest cycle time")
    parser.add_argument(
        "--step", type=number, metavar="D", help="(default: the last decimal place of FROM and TO)"
    )
    add_layout(parser)
    add_limits(parser)
    add_search_options(parser, 2, "at each cycle time")
    parser.add_argument("--json", action="store_true", help="print a list of result documents")
    add_files(parser, "a picture (.svg .png .pdf), or that list (.json)")


def run(args: argparse.Namespace) -> int:
    from tqdm import tqdm

    points = cycle_times(args.first, args.last, args.step)
    check_output(args, extensions=(*PICTURE_EXTENSIONS, ".json"))
    limits = given_limits(args)
    options = {"layout": args.layout or "u", **limits.options(), **search_options(args)}
    solved = sweep(read_network(args, limits), points, **options)
    outcomes: _Outcomes = {}
    with (
        suppress(KeyboardInterrupt),
        tqdm(solved, total=len(points), leave=False, disable=None) as bar,
    ):
        outcomes.update(zip(points, bar, strict=False))
    if len(outcomes) < len(points):
        note(f"interrupted after {len(outcomes):,} of {len(points):,} cycle times")
    results = [outcome for outcome in outcomes.values() if isinstance(outcome, Result)]
    if errors := [outcome for outcome in outcomes.values() if not isinstance(outcome, Result)]:
        note(str(errors[-1]))
    document = [
        o.to_dict() if isinstance(o, Result) else {"cycle_time": plain(at), "error": str(o)}
        for at, o in outcomes.items()
    ]
    print(json.dumps(document) if args.json else _as_text(outcomes), flush=True)
    if not results:
        return 1
    write_files(args.output, partial(_write, results, document))
    return 0


def _write(results: list[Result], document: object, path: Path) -> None:
    with replacing(path) as draft:
        if path.suffix.lower() == ".json":
            draft.write_text(json.dumps(document, indent=1) + "\n", encoding="utf-8")
        else:
            from ushape.writing.pictures.figures import write_sweep

            write_sweep(results, draft)


def _as_text(outcomes: _Outcomes) -> str:
    rows, last = [["Cycle time", "Stations", "Bound", "Efficiency", "Status", "Change"]], 0
    for cycle_time, outcome in outcomes.items():
        if isinstance(outcome, Result):
            change = f"{outcome.stations - last:+}" if last and last != outcome.stations else ""
            figures = [
                str(outcome.stations),
                show(outcome.lower_bound),
                f"{outcome.balance.efficiency:.1%}",
            ]
            rows.append([show(cycle_time), *figures, outcome.status, change])
            last = outcome.stations
        else:
            status = "none exists" if isinstance(outcome, InfeasibleError) else "none found"
            rows.append([show(cycle_time), "-", "-", "-", status, ""])
    return "\n".join(line.rstrip() for line in aligned(rows))
