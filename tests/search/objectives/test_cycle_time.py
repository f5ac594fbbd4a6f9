from decimal import Decimal
from fractions import Fraction

import pytest

import ushape
from tests.support.networks import chain, network
from tests.support.runs import problem_for
from ushape.search.objectives.findings import Findings, Verdict


def test_the_shortest_cycle_time_is_found_below_one_that_fails():
    assert ushape.solve(chain(1, 8, 3, 7, 2), stations=3).cycle_time == 7


def test_the_cycle_time_lies_on_the_grid_of_the_decimals():
    result = ushape.solve(network([Decimal("2.5")]), stations=4)
    assert (result.cycle_time, result.to_dict()["lower_bound"]) == (Fraction(7, 10), 0.7)


def test_a_vast_number_of_stations_takes_no_longer():
    result = ushape.solve(chain(10**12, 3 * 10**12 + 7), stations=10**9)
    assert (result.cycle_time, result.status) == (4001, "optimal")


@pytest.mark.parametrize(
    ("graph", "first", "stations", "shortest"),
    [
        (network([10]), 3.5, 3, Fraction("3.4")),
        (chain(7, 6), 6.5, 2, Fraction("6.5")),
        (network([10]), Fraction(25, 7), 3, Fraction(24, 7)),
    ],
)
def test_a_start_off_the_grid_makes_the_grid_finer(graph, first, stations, shortest):
    result = ushape.solve(graph, stations=stations, start=ushape.solve(graph, first))
    assert (result.cycle_time, result.status) == (shortest, "optimal")


def test_a_verdict_is_read_under_the_lock_that_a_plan_is_written_under():
    """Else a plan that is found between two reads passes for a refutation."""

    class Watched(Findings):
        @property
        def done(self):
            locked.append(self._lock.locked())
            return super().done

    findings, locked = Watched(problem_for(chain(4, 9, 6), 10), 1, None, limit=2), []
    assert findings.verdict() == (Verdict.OPEN, None)
    assert locked == [True]
    findings.offer(plan := [([0], [2]), ([1], [])])
    assert findings.verdict() == (Verdict.FOUND, plan)
