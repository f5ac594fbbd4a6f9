"""The workbook's stations under `max_parallel`, calculated by a spreadsheet engine."""

import random

import pytest

import ushape
from tests.support.networks import add_random_choice, add_random_limits, random_network
from tests.support.runs import problem_for
from tests.writing.test_workbook import calculated, column, stored
from ushape import report
from ushape.model.feasibility import violations
from ushape.model.holding import stations_in
from ushape.reading.balance.files import read_balance


@pytest.mark.parametrize("kinds", [[], ["crossing"], ["on_time"], ["models", "crossing"]], ids=str)
def test_stations_follow_moved_tasks(tmp_path, kinds):
    rng, chosen, path = random.Random(0), 0, tmp_path / "b.xlsx"
    for _ in range(6):
        graph = random_network(rng, 9, 10)
        graph.clear_edges()
        limits = add_random_limits(rng, graph, 10, kinds) if kinds else {}
        problem = problem_for(graph, 10, **limits, **add_random_choice(rng, graph))
        if violations(problem, alone := [([task], []) for task in range(9)]):
            continue
        balance = ushape.Balance(problem, alone)
        report.save(ushape.Result(balance=balance, lower_bound=1, method="search", runtime=0), path)
        assert read_balance(str(path)).limits == problem.network.limits
        plan, edits = [([], []) for _ in alone], []
        for row, name in enumerate(column(stored(path)["Assignment"], "task"), 2):
            stage, leg = rng.randrange(4), rng.randrange(2)
            plan[stage][leg].append(problem.network.index[name])
            edits += [(f"D{row}", stage + 1), (f"E{row}", ("front", "back")[leg])]
        stations = [stations_in(problem, *legs) for legs in plan]
        assert column(calculated(path, edits)["Stages"], "Stations") == stations
        chosen += stations != [problem.stations_for([*front, *back]) for front, back in plan]
    assert chosen
