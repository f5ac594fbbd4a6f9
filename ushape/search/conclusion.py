"""What follows the first goal, in every kind of solve: tidying, levelling and the result."""

from dataclasses import replace
from typing import NamedTuple

from ushape.model.balance import Balance
from ushape.results.result import Objective, Result
from ushape.search.driver import Driver
from ushape.search.first_goals import Found
from ushape.search.second_goals import Homes, levelled, straight_stations, tidied

_CERTIFYING = 0.2  # of the time limit is kept back for a certificate


class Wishes(NamedTuple):
    """The arguments of `solve` that ask for more than a balance."""

    tidy: bool = False
    compare_straight: bool = False
    certify: bool = False

    @property
    def searching(self) -> float:
        """The share of the time limit that the searches get."""
        return 1 - _CERTIFYING * self.certify

    @property
    def first_share(self) -> float:
        """The share of that which the goals before tidying get, if they need it."""
        return 0.6 if self.tidy else 1


def conclude(
    driver: Driver,
    found: Found,
    wishes: Wishes,
    objective: Objective = "stations",
    homes: Homes | None = None,
) -> Result:
    """Return the result for a line, with no more moves from `homes` than it has."""
    (problem, plan, bound), least_crossings, straight = found, None, None
    compare = wishes.compare_straight and objective == "stations" and problem.layout == "u"
    if wishes.tidy:
        plan, least_crossings = tidied(driver, problem, plan, homes)
    peak_first = objective == "stations"
    plan = levelled(driver, problem, plan, homes=homes, tidy=wishes.tidy, peak_first=peak_first)
    if compare:
        straight = straight_stations(driver, problem, plan, int(bound))
    result = Result(
        balance=Balance(problem, plan),
        lower_bound=bound,
        method="search",
        objective=objective,
        runtime=driver.runtime,
        interrupted=driver.interrupted,
        least_crossings=least_crossings,
        straight_stations=straight,
    )
    if not wishes.certify:
        return result
    from ushape.search.certificates.certify import certified

    kept = driver.settings.time_limit * _CERTIFYING / wishes.searching
    deadline = 0 if driver.interrupted else driver.deadline + kept
    return replace(certified(result, deadline, driver.settings.parallel), runtime=driver.runtime)
