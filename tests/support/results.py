"""Results that are put together by hand, so that what is made of them can be checked on paper."""

from dataclasses import replace

from tests.support.networks import random_network
from ushape import Balance, Result
from ushape.model.balance import plan_of, problem_of
from ushape.model.holding import Holding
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


def filled(graph, cycle_time, layout="u", **limits):
    """Any line that keeps the limits: each stage takes free tasks for its legs by turns."""
    network = Network.of(graph, Limits.of(limits))
    problem, left = Problem.of(network, cycle_time, layout), list(network.order)
    plan = [([], [])]
    waits_for = (network.predecessors, network.successors)[: 1 + (layout == "u")]
    while left:
        front, back = plan[-1]
        free = ((t, leg) for t in left for leg, w in enumerate(waits_for) if not {*w[t]} & {*left})
        for task, leg in sorted(free, key=lambda pair: len(plan[-1][pair[1]])):
            if Holding.of(problem, front + [task] * (1 - leg), back + [task] * leg).fits:
                plan[-1][leg].append(task)
                left.remove(task)
                break
        else:
            assert front or back
            plan.append(([], []))
    return Result(balance=Balance(problem, plan), lower_bound=1, method="search", runtime=0)


def random_line(rng):
    """A line of a dozen tasks, under a random mix of limits that each task alone keeps."""
    graph = random_network(rng, 12, 20)
    for task in graph.nodes.values():
        time = task["time"]
        task.update(A=time, B=rng.randint(0, time), sd=rng.randint(0, 20) / 10)
        task.update(
            strain=rng.randint(0, 4), tool=rng.choice(["", "saw", "Saw", "s*", "saw; oven"])
        )
    graph.graph["unit"] = rng.choice([None, "s", "min"])
    kinds = [
        {"models": {"A": 2, "B": 1}, "peak": rng.choice([None, 1.5])},
        {"spread": "sd", "on_time": rng.choice([None, 0.9])},
        {"crossing": 0.5},
        {"max_sum": {"strain": 6}},
        {"max_kinds": {"tool": 2}},
        {"max_parallel": rng.choice([None, 2, 3])},
    ]
    limits = {name: value for kind in kinds if rng.random() < 0.7 for name, value in kind.items()}
    return filled(graph, 20, rng.choice(["u", "u", "straight"]), **limits)
