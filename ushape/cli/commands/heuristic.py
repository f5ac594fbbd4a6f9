"""Balance a line with the HUP heuristic of Plebani and Chen."""

import argparse

from ushape.cli.options.output import add_output, check_output, emit
from ushape.cli.options.question import add_question, read_question
from ushape.heuristic.hup import hup
from ushape.heuristic.scores import SCORING_RULES


def configure(parser: argparse.ArgumentParser) -> None:
    add_question(parser)
    parser.add_argument(
        "--rule",
        type=str.lower,
        choices=SCORING_RULES,
        help="score by positional weight, number of followers, number of immediate followers or "
        "work element time (default: the best of the four)",
    )
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    check_output(args)
    question = read_question(args)
    result = hup(question.graph, question.cycle_time, args.rule, **question.options)
    emit(args, question.with_demand(result))
    return 0
