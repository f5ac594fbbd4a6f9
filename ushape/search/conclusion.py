"""What follows the first goal, in every kind of solve: the lesser goals, and the result."""

import time
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ushape.basics.demand import NO_DEMAND, Demand
from ushape.model.balance import Balance, plan_of, problem_of
from ushape.model.problem import Problem
from ushape.results.remarks import choice_may_save
from ushape.results.result import Result
from ushape.search.compiler.child import child
from ushape.search.driver import Driver
from ushape.search.first_goals import Found, fewest_stations
from ushape.search.second_goals import Homes, levelled, most_stages, straight_stations, tidied

_CERTIFYING_SHARE = 0.2  # of the time limit is used to write a certificate
_SHARE_BEFORE_TIDYING = 0.6  # of the time of the searches
_SHARE_BEFORE_STAGES = 0.9  # of that, with stations by choice
_CHOICES_COMPARED = (2, 3)  # stations in a stage
_SECONDS_FOR_A_CHOICE = 0.5  # at most, since a report should not wait for an aside


class Wishes(NamedTuple):
    """The arguments of `solve` that ask for more than a balance."""

    tidy: bool = False
    compare_straight: bool = False
    certify: bool = False
    demand: Demand = NO_DEMAND
    compare_parallel: bool = False
    keep_tidy: bool = False  # levelling may add no crossings, though none are taken away
    keep_stages: bool = False  # no stage is split, though that would need no more stations

    @property
    def search_share(self) -> float:
        """The share of the time limit that the searches get."""
        return 1 - _CERTIFYING_SHARE if self.certify else 1

    @property
    def first_share(self) -> float:
        """The share of the searches' time that the goals before tidying get, if they need it."""
        return _SHARE_BEFORE_TIDYING if self.tidy else 1

    def first_share_for(self, problem: Problem) -> float:
        """Return the share of the first goal, which leaves some time for the most stages."""
        return self.first_share * (_SHARE_BEFORE_STAGES if problem.by_choice else 1)


def conclude(
    driver: Driver,
    found: Found,
    wishes: Wishes,
    *,
    stations_asked: int | None = None,
    homes: Homes | None = None,
) -> Result:
    """Return the result for a line, with no more moves from `homes` than it has.

    With `stations_asked`, the line was found by a search for the shortest cycle time.
    """
    problem, plan, bound = found
    for_stations = stations_asked is None
    least_crossings = straight = None
    if not wishes.keep_stages:
        plan = most_stages(driver, problem, plan, homes, wishes.first_share)
    if wishes.tidy:
        plan, least_crossings = tidied(driver, problem, plan, homes)
    stays_tidy = wishes.tidy or wishes.keep_tidy
    plan = levelled(driver, problem, plan, homes=homes, tidy=stays_tidy, anew=for_stations)
    if wishes.compare_straight and for_stations and problem.layout == "u":
        straight = straight_stations(driver, problem, plan, int(bound))
    balance = Balance(problem, plan)
    compare = wishes.compare_parallel and for_stations and driver.settings.parallel
    by_choice = _stations_by_choice(driver, balance) if compare else {}
    result = Result(
        balance=balance,
        lower_bound=bound,
        method="search",
        objective="stations" if for_stations else "cycle_time",
        runtime=driver.runtime,
        interrupted=driver.interrupted,
        least_crossings=least_crossings,
        straight_stations=straight,
        stations_asked=stations_asked,
        step=None if for_stations else Fraction(1, problem.network.scale),
        parallel=driver.settings.parallel,
        demand=wishes.demand,
        stations_by_choice=by_choice,
    )
    if not wishes.certify:
        return result
    from ushape.search.certificates.certify import certified

    reserved = driver.settings.time_limit * _CERTIFYING_SHARE / wishes.search_share
    deadline = 0 if driver.interrupted else driver.deadline + reserved
    return replace(certified(result, deadline), runtime=driver.runtime)


def _stations_by_choice(driver: Driver, balance: Balance) -> dict[int, int]:
    """Return the fewest stations found with each `max_parallel`, as far as the time goes."""
    if not choice_may_save(balance) or child.busy:  # a first run must not wait for the compiler
        return {}
    problem, plan, stations = problem_of(balance), plan_of(balance), {}
    for most in _CHOICES_COMPARED:
        left = driver.deadline - time.perf_counter()
        if driver.interrupted or left < _SECONDS_FOR_A_CHOICE:
            break
        network = replace(
            problem.network, limits=replace(problem.network.limits, max_parallel=most)
        )
        problem = Problem.of(network, balance.cycle_time, balance.layout)
        brief = replace(
            driver.settings, time_limit=_SECONDS_FOR_A_CHOICE, level=False, progress=None
        )
        aside = Driver(brief, time.perf_counter())
        plan = fewest_stations(aside, problem, plan).plan
        driver.interrupted = aside.interrupted
        stations[most] = Balance(problem, plan).stations
    return stations
