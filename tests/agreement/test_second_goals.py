"""The fewest moves and crossings equal brute force and are proved, under rules and limits too."""

from functools import partial

import pytest

import ushape
from exact import mip
from tests.agreement.trials import trials, unless_infeasible
from tests.support import brute_force
from tests.support.cases import MOVES_ON_PAPER
from tests.support.effort import cases
from tests.support.networks import random_current_line

SEARCH = {"time_limit": None, "threads": 1, "level": False}
REBALANCE = {
    "search": lambda *arguments, **options: ushape.rebalance(*arguments, **SEARCH | options),
    "mip": lambda graph, cycle_time, current, **options: mip.solve(
        graph, cycle_time, None, current=current, **options
    ),
}


def proved_moves(result, graph, current):
    """Return (stations, moves), once the work order is recounted and meets its bound."""
    if result is None:
        return None
    moves = brute_force.score_of(graph, result.balance, current).moves
    assert result.moves.lower_bound == result.moves.count == moves
    return result.stations, moves


@pytest.mark.parametrize("solver", REBALANCE)
@pytest.mark.parametrize(
    ("graph", "cycle_time", "layout", "current", "most", "best"), MOVES_ON_PAPER
)
def test_moves_on_paper(solver, graph, cycle_time, layout, current, most, best):
    result = REBALANCE[solver](graph, cycle_time, current, layout=layout, max_stations=most)
    assert proved_moves(result, graph, current) == best


@pytest.mark.thorough
@pytest.mark.parametrize("solver", REBALANCE)
@pytest.mark.parametrize(("choice", "count"), [(0, cases(100, 2000)), (1, cases(50, 200))])
def test_fewest_moves(solver, choice, count):
    """Each line is rebalanced to the fewest stations, and within a limit around those."""
    moved = traded = 0
    for trial in trials("moves", count, solver, tasks=(3, 6 - choice), limited=0.5, choice=choice):
        _, rng, graph, cycle_time, layout, limits = trial
        current = random_current_line(rng, graph, cycle_time)
        scores = brute_force.best_scores(graph, cycle_time, layout, current, **limits)
        fewest = scores[0].stations if scores else 3
        for most in (None, max(1, fewest + rng.choice([-1, 0, 1, 1, 1, 2, 9]))):
            options = {"layout": layout, "max_stations": most, **limits}
            result = unless_infeasible(REBALANCE[solver], graph, cycle_time, current, **options)
            best = brute_force.fewest_moves_among(scores, most)
            assert proved_moves(result, graph, current) == best, (current, most, trial)
            if result:
                assert result.lower_bound == fewest, (current, most, trial)
                further = result.stations - len(result.balance.stages)
                assert (*best, further) in [score[:3] for score in scores], (current, most, trial)
                for stations, moves, bound in result.moves.options:
                    assert bound <= brute_force.fewest_moves_among(scores, stations)[1] <= moves
                moved, traded = moved + (best[1] > 1), traded + (best[0] > fewest)
    assert moved
    assert traded


@pytest.mark.thorough
@pytest.mark.parametrize("rebalanced", [False, True], ids=["solve", "rebalance"])
@pytest.mark.parametrize(("choice", "count"), [(0, cases(50, 1200)), (1, cases(30, 400))])
def test_tidiest_line(rebalanced, choice, count):
    """The crossings, and then the arcs between stages; levelling must undo neither."""
    crossed = 0
    shape = {"tasks": (3, 6 - choice), "limited": 0.5, "choice": choice}
    for trial in trials(f"tidy {rebalanced}", count, "search", **shape):
        _, rng, graph, cycle_time, layout, limits = trial
        current = random_current_line(rng, graph, cycle_time) if rebalanced else None
        solve = partial(ushape.rebalance, current=current) if rebalanced else ushape.solve
        options = {**SEARCH, "level": rng.random() < 0.3, "layout": layout, **limits}
        result = unless_infeasible(solve, graph, cycle_time, tidy=True, **options)
        found = [brute_force.score_of(graph, result.balance, current)] if result else []
        best = brute_force.best_scores(graph, cycle_time, layout, current, **limits)[:1]
        assert found == best, (current, options["level"], trial)
        if result:
            assert (result.status, result.least_crossings) == ("optimal", best[0].crossings), trial
            crossed += best[0].crossings > 0
    assert crossed > count // 80
