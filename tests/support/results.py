"""Results that are put together by hand, so that what is made of them can be checked on paper."""

from dataclasses import replace

from ushape import Balance, Result
from ushape.model.balance import plan_of, problem_of
from ushape.model.limits import Limits
from ushape.model.moves import CurrentLine, Moves, Option
from ushape.model.network import Network
from ushape.model.problem import Problem


def result_of(graph, cycle_time, stages, layout="u", lower_bound=1, **limits):
    """Each stage is text such as "1 2 | 5": the ids on its front and on its back."""
    network = Network.of(graph, Limits.of(limits))
    legs = (stage.partition("|")[::2] for stage in stages)
    plan = [[[network.index[name] for name in leg.split()] for leg in both] for both in legs]
    balance = Balance(Problem.of(network, cycle_time, layout), plan)
    return Result(balance=balance, lower_bound=lower_bound, method="search", runtime=0)


def rebalanced(result, today, lower_bound=0, options=()):
    """Add the moves from today's line, given as each task's station."""
    network, plan = problem_of(result.balance).network, plan_of(result.balance)
    moves = Moves.between(CurrentLine.of_labels(today), network, plan)
    options = tuple(Option(*option) for option in options)
    return replace(result, moves=replace(moves, lower_bound=lower_bound, options=options))
