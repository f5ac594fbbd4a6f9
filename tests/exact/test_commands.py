import os
import signal
import threading

import highspy
import pytest

import ushape
from exact import compare, mip
from exact.mip.__main__ import main
from tests.support.effort import cases
from tests.support.networks import hard_network, network

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.thorough
@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
@pytest.mark.parametrize("example", ["gearmotor.csv", *cases([], ["espresso_machine.csv"])])
def test_an_exported_model_has_the_same_optimum(run, instances, tmp_path, name, example):
    ran = run(instances / example, 60, "--json", "--write-model", tmp_path / name, main=main)
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / name))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(ran.json["stations"])


def test_a_time_limit_gives_a_balance_and_an_honest_bound():
    graph = hard_network().subgraph(map(str, range(1, 81)))
    result, hup = mip.solve(graph, 1000, time_limit=1), ushape.hup(graph, 1000)
    assert hup.lower_bound <= result.lower_bound < result.stations <= hup.stations


def test_ctrl_c_gives_the_best_balance():
    graph = hard_network().subgraph(map(str, range(1, 81)))
    press = threading.Timer(1.5, os.kill, (os.getpid(), signal.SIGINT))
    press.start()
    try:
        result = mip.solve(graph, 1000, time_limit=120)
    finally:
        press.cancel()
    assert (result.interrupted, result.status) == (True, "feasible")


def test_a_network_that_is_too_large_gets_a_message():
    graph = network([4, 9, 4, 3] * 500, [(task, task + 1) for task in range(1, 2000)])
    with pytest.raises(ushape.InputError, match="too large for the integer program"):
        mip.solve(graph, 10, layout="straight")


def test_compare_has_a_row_for_each_cycle_time(run, instances):
    rows = run(instances / "kick_scooter.alb", 60, 40, "--json", main=compare.main).json
    assert [row["cycle_time"] for row in rows] == [60, 40]
    for row in rows:
        assert row["best"] == min(row[rule] for rule in ("pw", "nf", "nif", "we"))
        assert max(row["bounds"].values()) <= row["stations"] == row["best"] - row["gap"]
    assert "Optimum" in run(instances / "kick_scooter.alb", main=compare.main).out


def test_highs_lets_go_of_its_workers_on_the_thread_that_ran_it(monkeypatch):
    """On Windows they can otherwise hang the end of that thread."""
    calls = []

    def record(name):
        real = getattr(highspy.Highs, name)

        def recorded(*arguments):
            calls.append((name, threading.get_ident()))
            return real(*arguments)

        monkeypatch.setattr(highspy.Highs, name, recorded)

    record("run")
    record("resetGlobalScheduler")
    assert mip.solve(network([7, 4, 3, 6], [(1, 2), (2, 3), (3, 4)]), 10).status == "optimal"
    (_, ran_on), last = calls[-2:]
    assert last == ("resetGlobalScheduler", ran_on)
