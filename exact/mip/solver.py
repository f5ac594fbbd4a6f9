"""From a network to a checked result, by way of the integer program."""

import time
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import compress
from pathlib import Path
from typing import Any, Unpack

from exact.mip.cycle_time import CycleTimes
from exact.mip.stages import (
    Knowledge,
    fewest_layers,
    fewest_moves,
    most_stages,
    optimise,
    refuted,
    widest_horizon,
)
from exact.mip.start import first_plan, layers_of
from ushape.basics.errors import InfeasibleError, InputError, NoBalanceError
from ushape.basics.numbers import Number, seconds, whole
from ushape.basics.wording import counted
from ushape.model.balance import Balance, problem_of
from ushape.model.conflict import check_each_task_alone, infeasible
from ushape.model.feasibility import violations
from ushape.model.holding import stations_in
from ushape.model.limits import LimitOptions, Limits
from ushape.model.moves import CurrentLine, Moves, Option
from ushape.model.network import Graph, Network
from ushape.model.problem import Plan, Problem
from ushape.results.figures import Times
from ushape.results.result import Result
from ushape.writing.atomic import replacing

_Current = Balance | Result | CurrentLine | Mapping[Any, object] | str


def solve(
    network: Graph,
    cycle_time: Number | None = None,
    time_limit: float | None = 60,
    layout: str = "u",
    *,
    stations: int | None = None,
    parallel: bool = True,
    current: _Current | None = None,
    max_stations: int | None = None,
    **limits: Unpack[LimitOptions],
) -> Result:
    """Balance a line with the integer program. It suits networks of up to about 50 tasks.

    Parameters
    ----------
    network : networkx.DiGraph
        Tasks with a ``time``, optional shop-floor rules, and precedence arcs.
    cycle_time : int, float, Decimal or Fraction
        The time between two products, in the unit of the task times.
    time_limit : float or None
        Seconds after which, as after Ctrl-C, the best balance is returned with its bound.
    layout : {"u", "straight"}
        The shape of the line.
    stations : int, optional
        In place of `cycle_time`: find the shortest cycle time for at most so many stations, on
        the grid of the times' decimals.
    parallel : bool
        Whether a task longer than the cycle time may get parallel stations.
    current : optional
        Today's line, as for `ushape.rebalance`: find the fewest stations, then the fewest moves.
        Limits that are not given are those of a balance.
    max_stations : int, optional
        With `current`: find the fewest moves within so many stations.
    **limits
        The stage limits of `ushape.solve`. With `max_parallel`, the last goal is the most stages.

    Returns
    -------
    ushape.Result
        A checked balance. Without limits, its fewest stations are never more than HUP's.

    Raises
    ------
    ushape.InputError
        If an argument cannot be used, or the model would be too large.
    ushape.InfeasibleError
        If the rules, the limits or `max_stations` cannot be met.
    ushape.NoBalanceError
        If no balance that meets them was found in the time.

    Examples
    --------
    >>> import networkx as nx
    >>> chain = nx.DiGraph([("a", "b"), ("b", "c")])
    >>> nx.set_node_attributes(chain, {"a": 4, "b": 9, "c": 6}, "time")
    >>> solve(chain, 10, crossing=1)
    <Result of mip: 3 stations at cycle time 10, optimal>
    >>> solve(chain, stations=2, crossing=1)
    <Result of mip: 2 stations at cycle time 11, optimal>
    >>> solve(chain, 10, layout="straight", max_parallel=2)
    <Result of mip: 2 stations at cycle time 10, optimal>
    """
    started = time.perf_counter()
    deadline = started + seconds(time_limit)
    if (cycle_time is None) == (stations is None):
        raise InputError("give either a cycle time or a number of stations")
    if current is not None and cycle_time is None:
        raise InputError(
            "the fewest moves are sought at a cycle time, not for a number of stations"
        )
    tasks, line, most = _checked(network, current, max_stations, limits)
    if not parallel and tasks.limits.max_parallel > 1:
        raise InputError("give either --no-parallel or --max-parallel above 1, not both")
    if stations is not None:
        count = whole(stations, "the number of stations")
        result = _shortest_cycle_time(CycleTimes(tasks, layout, count, parallel), deadline)
    else:
        problem = Problem.of(tasks, cycle_time, layout)
        if not parallel and (long := list(compress(range(len(problem)), problem.long))):
            raise InfeasibleError(
                f"no balance exists without parallel stations, as needed by {tasks.names(long)}"
            )
        check_each_task_alone(problem)
        if line is None:
            result = _fewest_stations(problem, deadline)
        else:
            result = _fewest_moves(problem, line, most, deadline)
    return replace(result, parallel=parallel, runtime=time.perf_counter() - started)


def write_model(
    network: Graph,
    cycle_time: Number,
    layout: str,
    path: Path,
    *,
    current: _Current | None = None,
    max_stations: int | None = None,
    **limits: Unpack[LimitOptions],
) -> None:
    """Write the model with its exact coefficients, in the format that the extension names.

    With `current` it is that of the fewest moves within `max_stations`, which must then be given.
    """
    from exact.mip.model import Model
    from exact.mip.program import Sizes

    if path.suffix.lower() not in (".lp", ".mps"):
        raise InputError(f"{path}: a model is written as .lp or .mps")
    tasks, line, most = _checked(network, current, max_stations, limits)
    problem, homes = Problem.of(tasks, cycle_time, layout), None
    check_each_task_alone(problem)
    if line is None:
        plan = first_plan(problem)
        horizon = widest_horizon(problem) if violations(problem, plan) else layers_of(problem, plan)
    elif most is None:
        raise InputError("a model of the fewest moves needs the most stations (--max-stations)")
    elif (horizon := _horizon(problem, most)) < 1:
        raise _too_few(problem, most, 1)
    else:
        homes = line.homes(tasks)
    model = Model(problem, Sizes.exact(problem), horizon, homes)
    model.build()
    lp = model.program.lp
    with replacing(path) as draft:
        (lp.writeLP if path.suffix.lower() == ".lp" else lp.writeMPS)(str(draft))


def _checked(
    graph: Graph, current: _Current | None, max_stations: int | None, limits: LimitOptions
) -> tuple[Network, CurrentLine | None, int | None]:
    """Return the network under its limits, today's line and the most stations."""
    if current is None and max_stations is not None:
        raise InputError("the most stations limit the fewest moves, which need today's line")
    given = current.balance if isinstance(current, Result) else current
    stored = problem_of(given).network.limits if isinstance(given, Balance) else None
    return (
        Network.of(graph, Limits.of(limits, stored)),
        None if given is None else CurrentLine.of(given, graph),
        None if max_stations is None else whole(max_stations, "the most stations"),
    )


def _fewest_stations(problem: Problem, deadline: float) -> Result:
    known = fewest_layers(problem, deadline)
    if known.least_layers > widest_horizon(problem):
        raise infeasible(problem, lambda fewer: refuted(fewer, deadline))
    most_stages(problem, known, deadline)
    return _result(problem, known)


def _fewest_moves(problem: Problem, line: CurrentLine, most: int | None, deadline: float) -> Result:
    """The stations get half of the time, or all that it takes to find a line."""
    known = fewest_layers(problem, (time.perf_counter() + deadline) / 2)
    undecided = known.plan is None and known.least_layers <= widest_horizon(problem)
    if undecided and most is None and not known.interrupted:
        known = fewest_layers(problem, deadline)
    if known.least_layers > widest_horizon(problem):
        raise infeasible(problem, lambda fewer: refuted(fewer, deadline))
    horizon = layers_of(problem, _required(known.plan)) if most is None else _horizon(problem, most)
    homes = line.homes(problem.network)
    fewest_moves(problem, known, homes, horizon, deadline)
    if most is not None and known.least_layers > horizon:
        raise _too_few(problem, most, known.least_layers)
    most_stages(problem, known, deadline, homes)
    result, plan = _result(problem, known), _required(known.plan)
    staffing = [stations_in(problem, *legs) for legs in plan]
    moves = Moves.between(line, problem.network, plan, stations=staffing)
    option = Option(result.stations, moves.count, known.least_moves)
    return replace(result, moves=replace(moves, lower_bound=known.least_moves, options=(option,)))


def _shortest_cycle_time(search: CycleTimes, deadline: float) -> Result:
    check_each_task_alone(search.at(search.best))
    search.minimise(deadline)
    problem, stations = search.at(search.best), search.stations
    if search.least > search.best:
        raise infeasible(problem, lambda fewer: refuted(fewer, deadline, stations), stations)
    known = Knowledge(search.plan, interrupted=search.interrupted)
    if problem.by_choice and search.plan and not known.interrupted:
        with known.until_interrupted():  # leave no station by choice that is not needed
            optimise(problem, known, layers_of(problem, search.plan), deadline)
        most_stages(problem, known, deadline)
    return Result(
        balance=Balance(problem, _required(known.plan)),
        lower_bound=Fraction(search.least, problem.network.scale),
        method="mip",
        runtime=0,
        objective="cycle_time",
        interrupted=known.interrupted,
        stations_asked=stations,
        step=Fraction(1, problem.network.scale),
    )


def _result(problem: Problem, known: Knowledge) -> Result:
    return Result(
        balance=Balance(problem, _required(known.plan)),
        lower_bound=known.least_layers + problem.extra_stations,
        method="mip",
        runtime=0,
        interrupted=known.interrupted,
    )


def _required(plan: Plan | None) -> Plan:
    if plan is None:
        raise NoBalanceError("no balance that meets the rules was found in the time; one may exist")
    return plan


def _horizon(problem: Problem, stations: int) -> int:
    return min(stations - problem.extra_stations, widest_horizon(problem))


def _too_few(problem: Problem, stations: int, least_layers: int) -> InfeasibleError:
    return InfeasibleError(
        f"no balance exists with {counted(stations, 'station')} at cycle time "
        f"{Times.of(problem.network).cycle_time(problem)}: it takes at least "
        f"{least_layers + problem.extra_stations:,}"
    )
