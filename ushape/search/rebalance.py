"""`ushape.rebalance`: from a line that is running to a good one, with the fewest moves."""

import time
from collections.abc import Hashable, Mapping
from dataclasses import replace
from datetime import timedelta
from functools import partial
from typing import Any, Unpack

from ushape.basics.demand import Demand
from ushape.basics.errors import InfeasibleError, NoBalanceError
from ushape.basics.numbers import Number, seconds, whole
from ushape.basics.wording import counted
from ushape.model.balance import Balance, plan_of, problem_of
from ushape.model.feasibility import violations
from ushape.model.holding import stations_in, stations_of
from ushape.model.limits import LimitOptions, Limits
from ushape.model.moves import CurrentLine, Moves
from ushape.model.network import Graph, Network
from ushape.model.problem import Plan, Problem
from ushape.results.figures import Times
from ushape.results.result import Result
from ushape.search.conclusion import Wishes, conclude
from ushape.search.driver import Driver, Progress
from ushape.search.first_goals import Found, fewest_stations, search_stages
from ushape.search.lines.plans import plan_from
from ushape.search.second_goals import Homes
from ushape.search.solve import check_parallel, cycle_time_of, settings_of
from ushape.search.trade_off import TradeOff

# Shares of the time that is left, for the fewest stations: a first try, which mostly settles them;
# a search that can be taken up again; and that search after the moves.
_FIRST_SHARE, _STATIONS_SHARE, _LATER_SHARE = 0.05, 0.35, 0.7


def rebalance(
    network: Graph,
    cycle_time: Number | None,
    current: Balance | Result | CurrentLine | Mapping[Any, object] | str,
    *,
    max_stations: int | None = None,
    time_limit: float | None = 10,
    layout: str | None = None,
    threads: int | None = None,
    seed: int = 0,
    level: bool = True,
    parallel: bool = True,
    memory_limit: int = 2000,
    progress: Progress | None = None,
    tidy: bool = False,
    compare_straight: bool = False,
    certify: bool = False,
    demand: Number | str | None = None,
    available: Number | str | timedelta | None = None,
    oee: Number | str | None = None,
    **limits: Unpack[LimitOptions],
) -> Result:
    """Find the line with the fewest stations, and among those the fewest moves from today's.

    A task *moves* unless its new stage is matched to today's, where the stages are matched one to
    one and in order. A change of leg is no move, and a new task costs none.

    Parameters
    ----------
    network, cycle_time
        As for `solve`, and so are the arguments that are not listed here. `progress` hears of the
        stations first, and then of the moves.
    current : Balance, Result, dict or str
        Today's line: a balance, each task's station by its id, or the node attribute that holds
        it. Stations are numbers or labels such as "OP10", in their natural order; a blank is a
        new task. The line may break any rule, and name tasks that are gone.
    max_stations : int, optional
        Find the fewest moves within so many stations, and only then the fewest stations.
    layout : {"u", "straight"}, optional
        By default that of the balance, else "u". So too with each stage limit.

    Returns
    -------
    Result
        With `moves`: their `count`, its `lower_bound`, and the `tasks` that move.

    Raises
    ------
    InputError, InfeasibleError, NoBalanceError
        As for `solve`; the last two also if `max_stations` are too few.

    Examples
    --------
    >>> import networkx as nx
    >>> chain = nx.path_graph("abcdef", nx.DiGraph)
    >>> nx.set_node_attributes(chain, dict(zip("abcdef", [6, 6, 5, 5, 5, 5])), "time")
    >>> today = dict(zip("abcdef", [1, 1, 2, 2, 3, 3]))
    >>> result = rebalance(chain, 10, today, layout="straight")
    >>> result.stations, result.moves.count, result.moves.lower_bound
    (4, 1, 1)
    """
    started = time.perf_counter()
    wishes = Wishes(tidy, compare_straight, certify, Demand.of(demand, available, oee))
    limit = seconds(time_limit) * wishes.search_share
    driver = Driver(
        settings_of(limit, threads, seed, memory_limit, level, parallel, progress), started
    )
    most = None if max_stations is None else whole(max_stations, "the most stations")
    given = current.balance if isinstance(current, Result) else current
    was = problem_of(given) if isinstance(given, Balance) else None
    tasks = Network.of(network, Limits.of(limits, was.network.limits if was else None))
    check_parallel(tasks.limits, parallel)
    wishes.demand.running_time(tasks.unit)  # one that cannot be converted is refused at once
    cycle_time = cycle_time_of(tasks, cycle_time, wishes.demand)
    problem = Problem.of(tasks, cycle_time, layout or (was.layout if was else "u"))
    line = CurrentLine.of(given, network)
    homes, today = line.homes(tasks), _as_it_stands(problem, line)

    share = wishes.first_share_for(problem)
    found, least_moves, trade_off = _search(driver, problem, homes, today, most, share)
    result = conclude(driver, found, wishes, homes=homes)

    plan = plan_of(result.balance)
    familiar = _on_todays_legs(tasks, line, plan)
    as_good = stations_of(problem, familiar) <= result.stations  # a walk may cost a station
    if as_good and not (tidy or violations(problem, familiar)):
        result, plan = replace(result, balance=Balance(problem, familiar)), familiar
    moves = Moves.between(line, tasks, plan, [stations_in(problem, *legs) for legs in plan])
    options = trade_off.options(plan, least_moves)
    return replace(result, moves=replace(moves, lower_bound=least_moves, options=options))


def _search(
    driver: Driver,
    problem: Problem,
    homes: Homes,
    today: Plan | None,
    most: int | None,
    share: float,
) -> tuple[Found, int, TradeOff]:
    """Seek the fewest stations, then moves, and give time that is left back to the stations."""
    _, plan, bound = fewest_stations(driver, problem, today, _FIRST_SHARE * share)
    extra, stations, search = problem.extra_stations, partial(stations_of, problem), None

    def search_on(part: float) -> None:
        nonlocal plan, bound, search
        with driver.until_interrupted():
            if search is None and stations(plan) > bound:
                search = search_stages(
                    driver, problem, int(bound) - extra, plan, share=part * share
                )
            elif search and not driver.interrupted:
                driver.run(search.finish, share=part * share)
        if search and search.findings.plan:
            plan, bound = search.findings.plan, search.findings.least + extra

    search_on(_STATIONS_SHARE)
    if most is not None and stations(plan) > most:
        if most >= bound:
            search_on(_LATER_SHARE)
        _check_within(problem, stations(plan), int(bound), most)
    trade_off = TradeOff(driver, problem, homes, [plan, *filter(None, [today])])
    chosen = trade_off.choose(most, share)
    if most is None and stations(chosen.plan) > bound:
        search_on(_LATER_SHARE)
        if stations(plan) < stations(chosen.plan):
            trade_off.add(plan)
            chosen = trade_off.choose(most, share)
    return Found(problem, chosen.plan, bound), chosen.bound, trade_off


def _check_within(problem: Problem, stations: int, bound: int, most: int) -> None:
    cycle_time = Times.of(problem.network).cycle_time(problem)
    wanted = f"{counted(most, 'station')} at cycle time {cycle_time}"
    if bound > most:
        raise InfeasibleError(f"no balance exists with {wanted}: it takes at least {bound:,}")
    if stations > most:
        raise NoBalanceError(
            f"no balance with {wanted} was found in the time; the best has {stations:,}"
        )


def _as_it_stands(problem: Problem, line: CurrentLine) -> Plan | None:
    """Return today's line, if it is a balance."""
    loads = [0] * len(line.labels)
    for task, home in enumerate(line.homes(problem.network)):
        if home is None:
            return None
        loads[home] |= 1 << task
    plan = plan_from(problem, [load for load in loads if load])
    plans = (_on_todays_legs(problem.network, line, plan), plan)
    return next((plan for plan in plans if not violations(problem, plan)), None)


def _on_todays_legs(network: Network, line: CurrentLine, plan: Plan) -> Plan:
    """Return the same stages, with each task on today's leg where that is known."""
    sides: Mapping[Hashable, str] = line.side_of
    stages: list[tuple[list[int], list[int]]] = [([], []) for _ in plan]
    for stage, legs in zip(stages, plan, strict=True):
        for side, leg in zip(("front", "back"), legs, strict=True):
            for task in leg:
                stage[sides.get(network.ids[task], side) == "back"].append(task)
    return stages
