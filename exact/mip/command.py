"""Balance a line with the integer program."""

import argparse
from pathlib import Path

from exact.mip.solver import solve, write_model
from ushape.cli import face


def configure(parser: argparse.ArgumentParser) -> None:
    face.add_question(parser)
    face.add_time_limit(parser, 60)
    parser.add_argument(
        "--write-model", type=Path, metavar="MODEL", help="also write the model, as .lp or .mps"
    )
    face.add_output(parser)


def run(args: argparse.Namespace) -> int:
    face.check_output(args, also=args.write_model)
    question = face.read_question(args)
    graph, cycle_time = question.graph, question.cycle_time
    if args.write_model:
        write_model(graph, cycle_time, path=args.write_model, **question.options)
    face.emit(args, solve(graph, cycle_time, args.time_limit, **question.options))
    return 0
