"""All that a command outside this package takes from it. `ushape.cli.launch` runs one."""

from ushape.cli.options.cycle_time import number
from ushape.cli.options.network import add_network, read_network
from ushape.cli.options.output import add_output, check_output, emit
from ushape.cli.options.question import Question, add_question, read_question
from ushape.cli.options.search import add_time_limit

__all__ = [
    "Question",
    "add_network",
    "add_output",
    "add_question",
    "add_time_limit",
    "check_output",
    "emit",
    "number",
    "read_network",
    "read_question",
]
