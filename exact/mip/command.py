"""Balance a line with the integer program."""

import argparse
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from exact.mip.solver import solve, write_model
from ushape.basics.errors import InputError
from ushape.cli import face
from ushape.model.network import Graph
from ushape.results.result import Result


def configure(parser: argparse.ArgumentParser) -> None:
    face.add_solver(parser, time_limit=60)
    parser.add_argument("--no-parallel", action="store_true", help="allow no parallel stations")
    parser.add_argument(
        "--write-model", type=Path, metavar="MODEL", help="also write the model, as .lp or .mps"
    )


def run(args: argparse.Namespace) -> int:
    if args.write_model and args.stations is not None:
        raise InputError("--write-model needs a cycle time: --stations solves a model for each")
    return face.run_solver(args, partial(_write_and_solve, args), args.write_model)


def _write_and_solve(
    args: argparse.Namespace,
    network: Graph,
    cycle_time: Fraction | None,
    time_limit: float,
    stations: int | None,
    **model: Any,
) -> Result:
    if args.write_model and cycle_time:
        write_model(network, cycle_time, path=args.write_model, **model)
    parallel = not args.no_parallel
    return solve(network, cycle_time, time_limit, stations=stations, parallel=parallel, **model)
