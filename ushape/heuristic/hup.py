"""HUP as a solver: one rule, or the best of four."""

import math
import time
from contextlib import suppress
from typing import Unpack

from ushape.basics.errors import InputError
from ushape.basics.numbers import Number
from ushape.basics.wording import listed, quoted
from ushape.bounds.packing import lower_bound
from ushape.heuristic.scores import SCORING_RULES, ScoringRule
from ushape.heuristic.steps import single_pass
from ushape.model.balance import Balance
from ushape.model.conflict import check_each_task_alone
from ushape.model.limits import LIMIT_BY_NAME, LimitOptions, Limits
from ushape.model.network import Graph, Network
from ushape.model.problem import Plan, Problem
from ushape.results.result import Result


def hup(
    network: Graph,
    cycle_time: Number,
    rule: str | None = None,
    layout: str = "u",
    **limits: Unpack[LimitOptions],
) -> Result:
    """Balance a line with the HUP heuristic of Plebani and Chen.

    Parameters
    ----------
    network : networkx.DiGraph
        Tasks with a ``time``, and an arc from each task to those that must follow it.
    cycle_time : int, float, Decimal or Fraction
        The time between two products, in the unit of the task times.
    rule : {"pw", "nf", "nif", "we"}, optional
        The scoring rule. By default the best of the four.
    layout : {"u", "straight"}
        The shape of the line.
    **limits
        Of the stage limits of `solve`, only those that describe tasks: ``models``, ``spread``,
        ``machine_time`` and ``machines``.

    Returns
    -------
    Result
        A checked balance with a quick lower bound.

    Raises
    ------
    InputError
        If an argument cannot be used, or there are shop-floor rules or other stage limits.
    InfeasibleError
        If a machine is too slow for the cycle time.

    Examples
    --------
    >>> import networkx as nx
    >>> chain = nx.DiGraph([("a", "b"), ("b", "c")])
    >>> nx.set_node_attributes(chain, {"a": 4, "b": 9, "c": 6}, "time")
    >>> hup(chain, 10).stations, hup(chain, 10, layout="straight").stations
    (2, 3)
    """
    started = time.perf_counter()
    if rule is not None and rule not in SCORING_RULES:
        raise InputError(f"the rule is {quoted(rule)}; the rules are {listed(SCORING_RULES)}")
    stated = Limits.of(limits)
    named = (LIMIT_BY_NAME[name] for name in sorted(stated.options()))
    if flags := listed(limit.flag for limit in named if limit.concerns != "tasks"):
        raise InputError(
            f"HUP cannot honour {flags}: of the stage limits it takes only the models' weighted "
            "times and the machines. Use `ushape solve` (ushape.solve in Python)"
        )
    problem = Problem.of(Network.of(network, stated), cycle_time, layout)
    if shop_rule := next(iter(problem.network.rules), None):
        raise InputError(
            f"HUP cannot honour shop-floor rules, such as: {problem.network.describe(shop_rule)}. "
            "Use `ushape solve` (ushape.solve in Python)"
        )
    check_each_task_alone(problem)
    bound = lower_bound(problem)
    rule, plan = (rule, single_pass(problem, rule)) if rule else best_of_four(problem, bound)
    return Result(
        balance=Balance(problem, plan),
        lower_bound=bound,
        method="hup",
        rule=rule,
        runtime=time.perf_counter() - started,
    )


def best_of_four(
    problem: Problem, bound: int = 0, deadline: float = math.inf
) -> tuple[ScoringRule, Plan]:
    """Return the first rule with the fewest stations, and its plan. Shop-floor rules are ignored.

    No further rule is tried once one has met the lower `bound`. Under a `deadline` the quickest
    rule goes first, and is the only one that is sure to finish.
    """
    plans: dict[ScoringRule, Plan] = {}
    with suppress(TimeoutError):
        for rule in SCORING_RULES if deadline == math.inf else reversed(SCORING_RULES):
            plans[rule] = single_pass(problem, rule, deadline if plans else math.inf)
            if len(plans[rule]) + problem.extra_stations <= bound:
                break
    return min(plans.items(), key=lambda item: len(item[1]))
