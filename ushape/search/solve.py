"""`ushape.solve`: check the arguments, and choose the objective."""

import os
import time
from dataclasses import replace
from datetime import timedelta
from fractions import Fraction
from typing import NamedTuple, Unpack

from ushape.basics.demand import Demand
from ushape.basics.errors import InputError
from ushape.basics.numbers import Number, positive, seconds, whole
from ushape.basics.wording import printable
from ushape.bounds.packing import lower_bound
from ushape.model.balance import Balance, problem_of
from ushape.model.feasibility import violations
from ushape.model.limits import LimitOptions, Limits
from ushape.model.network import Graph, Network
from ushape.model.problem import Plan, Problem
from ushape.results.figures import Times
from ushape.results.output.record import Conditions
from ushape.results.result import Result
from ushape.search.conclusion import Wishes, conclude
from ushape.search.driver import Driver, Progress, Settings
from ushape.search.first_goals import Found, fewest_stations, shortest_cycle_time


def solve(
    network: Graph,
    cycle_time: Number | None = None,
    time_limit: float | None = 10,
    layout: str = "u",
    threads: int | None = None,
    seed: int = 0,
    level: bool = True,
    *,
    stations: int | None = None,
    demand: Number | str | None = None,
    available: Number | str | timedelta | None = None,
    oee: Number | str | None = None,
    parallel: bool = True,
    start: Balance | Result | None = None,
    memory_limit: int = 2000,
    progress: Progress | None = None,
    tidy: bool = False,
    compare_straight: bool = False,
    compare_parallel: bool = False,
    certify: bool = False,
    meet_demand: bool = False,
    buffer: int | None = None,
    variation: Number | str | None = None,
    **limits: Unpack[LimitOptions],
) -> Result:
    """Find the line with the fewest stations, or the shortest cycle time, and prove it if possible.

    Until the search is compiled, once on a machine and in the background, it runs as plain Python;
    the time limit does not count that.

    Parameters
    ----------
    network : networkx.DiGraph
        Tasks with a ``time`` and, optionally, the shop-floor rules ``together``, ``apart``,
        ``fixed_stage``, ``fixed_side`` and ``max_parallel``. An arc leads from each task to those
        that must follow it.
    cycle_time : int, float, Decimal or Fraction
        The time between two products, in the unit of the task times.
    time_limit : float or None
        Seconds after which, as after Ctrl-C, the best balance is returned with its bound.
    layout : {"u", "straight"}
        The shape of the line.
    threads : int, optional
        By default, one for each core.
    seed : int
        With one thread and one seed, a run that ends in a proof is repeatable.
    level : bool
        Whether to even out the load per station at the end.
    stations : int, optional
        In place of `cycle_time`: find the shortest cycle time for at most so many stations.
        It is sought in steps of the times' last decimal, which is `Result.step`.
    demand : number, optional
        In place of `cycle_time`: the units to make in the available time. With `models`, it is
        by default their total demand.
    available : number, str or timedelta, optional
        The working time, such as "7.5h", "450min" or "7:30". A number is in the unit of the task
        times. The result says how many units the line makes in this time.
    oee : number or str, optional
        The share of the available time in which the line really runs, such as "85%" or 0.85.
        The cycle time is ``oee * available / demand``.
    parallel : bool
        Whether a task longer than the cycle time may get parallel stations.
    start : Balance or Result, optional
        A balance of the same tasks to begin from. The result is never worse.
    memory_limit : int
        Megabytes for the states of the search. Too few cost the proof, never the balance.
    progress : callable, optional
        Called about ten times a second with the best value so far (or None) and the bound.
    tidy : bool
        Among equally good lines, take the fewest stages that use both legs, and then the fewest
        direct arcs between stages. Levelling comes after both.
    compare_straight : bool
        Spend time that is left on `Result.straight_stations`.
    compare_parallel : bool
        Spend time that is left on `Result.stations_by_choice`.
    certify : bool
        Add a certificate for the lower bound, which takes 20% of the time limit or more.
    meet_demand : bool
        Add stations until the simulated output meets the demand. The line then has a shorter
        cycle time of its own, and `Result.output` says what it makes.
    buffer, variation : optional
        For `meet_demand`, as in `ushape.simulate`.
    models : dict, optional
        The demand for each model, by the node attribute that holds its times. A task's time is
        then their weighted mean. This and the next are the *stage limits*; those that are not
        given are taken from `start`.
    peak : number, optional
        The worst model in front and the worst at the back take at most so many cycle times.
    spread : str, optional
        The attribute with the standard deviation of each time.
    on_time : number, optional
        The least chance, such as 0.95, that a stage finishes in time.
    crossing : number, optional
        The time that a stage with tasks on both legs spends walking between them.
    max_sum, max_kinds : dict, optional
        By attribute, the most that it may add up to in a stage, and the most different labels.
    max_parallel : int
        The most stations that a stage may have by choice, where that saves a station. With 1,
        only a long task brings parallel stations. A node's ``max_parallel`` caps its stage.
    machine_time, machines : str, optional
        The attributes with the time that a task's machine runs by itself, and with the number of
        such machines. Each task's time and machine time must fit ``machines * cycle_time``.

    Returns
    -------
    Result
        A checked balance with its lower bound.

    Raises
    ------
    InputError
        If an argument cannot be used.
    InfeasibleError
        If the rules or the limits cannot be met, or `parallel` is False and a task is too long.
    NoBalanceError
        If no balance that meets the rules was found in the time.

    Examples
    --------
    >>> import networkx as nx
    >>> chain = nx.DiGraph([("a", "b"), ("b", "c")])
    >>> nx.set_node_attributes(chain, {"a": 4, "b": 11, "c": 4}, "time")
    >>> solve(chain, 10)
    <Result of search: 2 stations at cycle time 10, optimal>
    >>> solve(chain, stations=2, parallel=False)
    <Result of search: 2 stations at cycle time 11, optimal>
    """
    started = time.perf_counter()
    if stations is not None and (cycle_time is not None or demand is not None):
        raise InputError("give either a cycle time (or a demand) or a number of stations, not both")
    if meet_demand and stations is not None:
        raise InputError("--meet-demand chooses the stations, so it does not go with --stations")
    if not meet_demand and (buffer is not None or variation is not None):
        raise InputError(
            "--buffer and --variation go with --meet-demand, or with `ushape simulate`"
        )
    settings = settings_of(
        seconds(time_limit), threads, seed, memory_limit, level, parallel, progress
    )
    given = start.balance if isinstance(start, Result) else start
    if given is not None and not isinstance(given, Balance):
        raise InputError(f"the start must be a Balance or a Result, not {type(start).__name__}")
    stored = problem_of(given).network.limits if given else None
    tasks = Network.of(network, Limits.of(limits, stored))
    check_parallel(tasks.limits, parallel)
    shift = Demand.of(demand, available, oee)
    shift.running_time(tasks.unit)  # one that cannot be converted is refused at once
    wishes = Wishes(tidy, compare_straight, certify, shift, compare_parallel)
    request = _Request(tasks, layout, wishes, settings, given)
    if stations is not None:
        return request.shortest_cycle_time(whole(stations, "the number of stations"), started)
    asked = cycle_time_of(tasks, cycle_time, shift)
    if meet_demand:
        return request.meeting_demand(asked, Conditions.of(buffer, variation, seed), started)
    return request.fewest_stations(asked, started)


class _Request(NamedTuple):
    """The checked arguments of `solve`, with a method for each objective."""

    network: Network
    layout: str
    wishes: Wishes
    settings: Settings
    start: Balance | None

    def fewest_stations(self, cycle_time: Fraction, started: float) -> Result:
        driver, problem = self._driver(started), Problem.of(self.network, cycle_time, self.layout)
        plan = _plan_of(problem, self.start)
        found = fewest_stations(driver, problem, plan, self.wishes.first_share_for(problem))
        return conclude(driver, found, self.wishes)

    def shortest_cycle_time(self, stations: int, started: float) -> Result:
        first = self.start.cycle_time if self.start else self.network.step
        problem = Problem.of(self.network.on_grid(first), first, self.layout)
        driver, plan = self._driver(started), _plan_of(problem, self.start)
        share = self.wishes.first_share_for(problem)
        found = shortest_cycle_time(driver, problem, stations, plan, share)
        return conclude(driver, found, self.wishes, stations_asked=stations)

    def meeting_demand(
        self, cycle_time: Fraction, conditions: Conditions, started: float
    ) -> Result:
        from ushape.search.staffing import staffed

        def find_line(stations: int | None, time_limit: float) -> Result:
            part = self._replace(
                wishes=self.wishes._replace(compare_straight=False, compare_parallel=False),
                settings=replace(self.settings, time_limit=time_limit, progress=None),
            )
            if stations is None:
                return part.fewest_stations(cycle_time, time.perf_counter())
            return part._replace(start=None).shortest_cycle_time(stations, time.perf_counter())

        return staffed(Driver(self.settings, started), find_line, conditions)

    def _driver(self, started: float) -> Driver:
        time_limit = self.settings.time_limit * self.wishes.search_share
        return Driver(replace(self.settings, time_limit=time_limit), started)


def refine(
    network: Graph,
    balance: Balance,
    *,
    tidy: bool = False,
    keep_tidy: bool = False,
    time_limit: float | None = 10,
    threads: int | None = None,
    seed: int = 0,
    memory_limit: int = 2000,
    progress: Progress | None = None,
) -> Result:
    """Level a balance under its own limits, or tidy and level it. No fewer stations are sought.

    With `keep_tidy`, levelling adds no crossings and no direct arcs between stages.
    """
    settings = settings_of(seconds(time_limit), threads, seed, memory_limit, True, True, progress)
    driver, limits = Driver(settings, time.perf_counter()), problem_of(balance).network.limits
    problem = Problem.of(Network.of(network, limits), balance.cycle_time, balance.layout)
    found = Found(problem, _plan_of(problem, balance) or [], lower_bound(problem))
    return conclude(driver, found, Wishes(tidy, keep_tidy=keep_tidy, keep_stages=True))


def cycle_time_of(network: Network, cycle_time: Number | None, demand: Demand) -> Fraction:
    """Return the cycle time that is given, or else the one that meets the demand."""
    of_demand = demand.cycle_time(network.unit, sum(network.limits.models.values()))
    if cycle_time is None:
        if of_demand is None:
            raise InputError(
                "give either a cycle time, a demand with the available time, "
                "or a number of stations"
            )
        return of_demand
    given = positive(cycle_time, "the cycle time")
    if demand.units and given != of_demand:
        raise InputError("give either a cycle time or a demand, not both")
    return given


def check_parallel(limits: Limits, parallel: bool) -> None:
    """Refuse parallel stations that are both allowed by choice and forbidden."""
    if limits.max_parallel > 1 and not parallel:
        raise InputError(
            f"--no-parallel forbids what --max-parallel {limits.max_parallel} allows: "
            "leave out the first, or give --max-parallel 1"
        )


def settings_of(
    time_limit: float,
    threads: int | None,
    seed: int,
    memory_limit: int,
    level: bool,
    parallel: bool,
    progress: Progress | None,
) -> Settings:
    """Check the arguments of `solve` that say how to search."""
    return Settings(
        time_limit=time_limit,
        threads=cores() if threads is None else min(whole(threads, "the number of threads"), 256),
        seed=whole(seed, "the seed", least=0),
        memory=whole(memory_limit, "the memory limit") * 10**6,
        level=level,
        parallel=parallel,
        progress=progress,
    )


def cores() -> int:
    """Return how many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _plan_of(problem: Problem, start: Balance | None) -> Plan | None:
    if start is None:
        return None
    index = problem.network.index
    try:
        plan = [([index[t] for t in s.front], [index[t] for t in s.back]) for s in start.stages]
    except KeyError as error:
        raise InputError(f"the start has {printable(error.args[0])}, which is not a task") from None
    if found := violations(problem, plan):
        cycle_time = Times.of(problem.network).cycle_time(problem)
        raise InputError(
            "\n  ".join([f"the start is no balance at cycle time {cycle_time}:", *found[:20]])
        )
    return plan
