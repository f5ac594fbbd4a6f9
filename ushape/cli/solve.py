"""Find the line with the fewest stations, or with the shortest cycle time."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from fractions import Fraction
from functools import cache
from typing import Any

from ushape.basics.errors import InputError
from ushape.basics.numbers import plain, show
from ushape.basics.wording import counted
from ushape.cli import output, source
from ushape.cli.shell import add_layout, add_time_limit, note
from ushape.model.balance import Balance
from ushape.model.network import Graph
from ushape.reading.balance.files import read_balance
from ushape.search.solve import solve


def configure(parser: argparse.ArgumentParser) -> None:
    source.add_network(parser)
    source.add_cycle_time(parser)
    parser.add_argument(
        "--stations",
        type=int,
        metavar="M",
        help="find the shortest cycle time for at most M stations",
    )
    add_layout(parser, None)
    parser.add_argument("--start", metavar="BALANCE", help="begin from this .json, .csv or .xlsx")
    parser.add_argument(
        "--level",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="even out the load per station at the end (default: on)",
    )
    add_search_options(parser, 10)
    output.add_output(parser)


def add_search_options(parser: argparse.ArgumentParser, time_limit: float, each: str = "") -> None:
    """Add the options that `solve` and `sweep` share."""
    parser.add_argument("--no-parallel", action="store_true", help="allow no parallel stations")
    add_time_limit(parser, time_limit, each)
    parser.add_argument("--threads", type=int, metavar="N", help="(default: one for each core)")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    parser.add_argument(
        "--memory-limit",
        type=int,
        default=2000,
        metavar="MB",
        help="for the search (default: 2000)",
    )


def search_options(args: argparse.Namespace) -> dict[str, Any]:
    """Return those options as arguments of `ushape.solve`."""
    names = ("time_limit", "threads", "seed", "memory_limit")
    return {name: getattr(args, name) for name in names} | {"parallel": not args.no_parallel}


def run(args: argparse.Namespace) -> int:
    if args.stations is not None and source.given_cycle_time(args):
        raise InputError("give either a cycle time or --stations, not both")
    output.check_output(args, [*source.input_files(args), *filter(None, [args.start])])
    network = source.read_network(args)
    start = _read_start(args, network) if args.start else None
    if args.stations is not None:
        cycle_time = None
    else:
        cycle_time = start.cycle_time if start else source.cycle_time(args, network)
    with _progress("stations" if args.stations is None else "cycle time") as progress:
        result = solve(
            network,
            cycle_time,
            layout=start.layout if start else args.layout or "u",
            level=args.level,
            stations=args.stations,
            start=start,
            progress=progress,
            **search_options(args),
        )
    if start is None:
        output.emit(args, result)
        return 0
    comparison = [f"Before      {_in_brief(start)}", f"After       {_in_brief(result.balance)}"]
    before = {"stations": start.stations, "cycle_time": plain(start.cycle_time)}
    if args.json:
        note("\n".join(comparison))
    output.emit(args, result, "", *comparison, start=before)
    return 0


def _read_start(args: argparse.Namespace, network: Graph) -> Balance:
    stated = read_balance(args.start)
    problem = source.problem_for(args, network, stated)
    plan, found = stated.check(problem, counts=False)
    if found:
        lead = f"{args.start} is no balance to start from ({counted(len(found), 'violation')}):"
        raise InputError("\n  ".join([lead, *found[:20]]))
    return Balance(problem, plan)


def _in_brief(balance: Balance) -> str:
    return (
        f"{counted(balance.stations, 'station')} at cycle time {show(balance.cycle_time)}, "
        f"efficiency {balance.efficiency:.1%}, highest load {show(balance.highest_load)}"
    )


@contextmanager
def _progress(
    objective: str,
) -> Iterator[Callable[[int | Fraction | None, int | Fraction], None] | None]:
    """On a terminal, keep one line with the best value, the bound and the time."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with ExitStack() as stack:
        # Made at the first report, so that its clock leaves out the compilation.
        line = cache(lambda: stack.enter_context(tqdm(bar_format="{desc}  {elapsed}", leave=False)))

        def report(best: int | Fraction | None, bound: int | Fraction) -> None:
            value = "none yet" if best is None else show(best)
            line().set_description_str(f"{objective} {value}, bound {show(bound)} (Ctrl-C stops)")

        yield report
