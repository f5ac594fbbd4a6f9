"""`ushape.simulate` and its command, as their users meet them."""

import json
import re
from pathlib import Path

import pytest

import ushape
from tests.support.networks import chain, network
from tests.support.results import result_of
from ushape.model.balance import plan_of, problem_of
from ushape.results.output import words
from ushape.results.output.record import Conditions
from ushape.simulation.simulate import expected_output

FROZEN = Path(__file__).parents[1] / "frozen"
TASKS = "Task,Time (s),SD,Predecessors,Station\nA,40,4,,OP10\nB,55,9,A,OP20\nC,20,2,B,OP10\n"


@pytest.fixture
def today(run, write):
    tasks = write(TASKS)
    return lambda *options: run("simulate", tasks, "--from-column", "Station", *options)


def test_one_seed_gives_one_answer():
    line = ushape.hup(chain(8, 9, 7), 10)
    first, again, other = (ushape.simulate(line, variation=0.2, seed=s) for s in (1, 1, 2))
    assert first.precise
    assert first == again
    assert first.rate != other.rate
    assert first.other_buffers[0] < first.rate < first.other_buffers[2]


def test_deviations_may_be_named_after_solving():
    graph = chain(9, 9, sd={1: 2, 2: 2})
    late = ushape.simulate(result_of(graph, 10, "12").balance, spread="sd")
    assert late == ushape.simulate(result_of(graph, 10, "12", spread="sd"))
    assert late.rate < 1 / 9


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"buffer": -1}, "the buffer must be a whole number from 0 up"),
        ({"buffer": 10**9}, "the limit is 10,000"),
        ({"variation": 1}, "can mean 1% or 100%"),
        ({"variation": "-5%"}, "the variation is negative"),
        ({"variation": "1e9%"}, "the limit is 1,000%"),
        ({"variation": float("nan")}, "the variation is 'nan'"),
        ({"variation": "5%", "spread": "time"}, "not both"),
        ({"spread": "sd"}, "no task has 'sd'"),
        ({"seed": -1}, "the seed"),
        ({"time_limit": 0}, "the time limit is too short to simulate 1 station"),
    ],
)
def test_a_bad_argument_is_named(options, message):
    with pytest.raises(ushape.InputError, match=message):
        ushape.simulate(ushape.hup(chain(4), 10), **options)


@pytest.mark.parametrize(("time", "message"), [(0, "no work"), (10**9, "100,000,000 stations")])
def test_a_line_with_no_work_or_too_many_people_is_refused(time, message):
    with pytest.raises(ushape.InputError, match=message):
        ushape.simulate(ushape.hup(network([time]), 10))


def test_a_deviation_far_above_its_time_is_refused():
    with pytest.raises(ushape.InputError, match="deviation of task 1 is more than 100 times"):
        ushape.simulate(result_of(chain(1, 9, sd={1: 1000}), 10, "12", spread="sd"))


def test_thousands_of_stations_get_an_answer():
    assert ushape.simulate(ushape.hup(network([20_000]), 10), time_limit=None).share == 1


@pytest.mark.parametrize("looks", [1, 30])
def test_a_run_that_is_stopped_gives_what_it_has(looks):
    line, left = ushape.hup(chain(9, 9), 10).balance, iter(range(looks, -1, -1))

    def simulated():
        conditions = Conditions.of(variation="100%")
        return expected_output(
            problem_of(line), plan_of(line), conditions, stopped=lambda: not next(left, 0)
        )

    if looks == 1:
        with pytest.raises(ushape.InputError, match="stopped before it had an answer"):
            simulated()
    else:
        assert "cut short" in dict(words.figures(simulated()))["Output"]


def test_it_speaks_in_the_plants_terms(today):
    ran = today("--demand", 400, "--available", "8h", "--oee", "90%", "--buffer", 0)
    assert ran.status == 0
    assert re.search(r"1 +OP10 +1 +100.0% +0.0% +0.0%", ran.out)
    assert "108.0% of the demand, simulated\n" in ran.out
    assert "54.0 units an hour; the demand is 50.0\n" in ran.out
    assert "432.0 units in 8h; the chance of making 400 is above 99%\n" in ran.out
    assert "Task times are fixed." in ran.out


def test_the_document_gains_one_key(today, tmp_path):
    document = today(60, "--spread", "SD", "--json", "-o", tmp_path / "line.json").json
    output = document["output"]
    assert document == json.loads((tmp_path / "line.json").read_text())
    assert (document["stations"], output["demand"], output["buffer"]) == (2, 1 / 60, 1)
    assert output["interval"][0] < output["rate"] < output["interval"][1]
    assert [other["buffer"] for other in output["other_buffers"]] == [0, 2]


def test_an_overloaded_line_is_simulated_as_it_is(today, tmp_path):
    ran = today(56, "--json", "-o", tmp_path / "a.html", "-o", tmp_path / "a.xlsx")
    assert (ran.status, ran.json["output"]["rate"]) == (0, 1 / 60)
    assert "overloaded" in ran.json["violations"][0]
    assert "93.3% of the demand" in (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "a.xlsx was not written" in ran.err


def test_a_stage_keeps_the_people_that_its_file_gives_it(run, write):
    line = write("task,stage,stations\nA,1,1\nB,2,1\nC,3,1\n", "line.csv")
    assert run("simulate", write(TASKS), line, 50, "--json").json["output"]["rate"] == 1 / 55


def test_a_line_that_breaks_precedence_is_not(today):
    ran = today(60, "--layout", "straight")
    assert ran.status == 1
    assert "task B (stage OP20, front) must come before task C" in ran.out


@pytest.mark.parametrize(
    "options", [("--buffer", "x"), ("--variation", "much"), ("--spread", "SD", "--variation", "5%")]
)
def test_bad_values_exit_2(today, options):
    assert today(60, *options).status == 2


def test_a_stored_line_that_was_staffed_for_its_demand_still_opens(run):
    files = FROZEN / "output_tasks.csv", FROZEN / "output.json"
    stored = json.loads(files[1].read_text())
    assert run("check", *files, "--json").json["stages"] == stored["stages"]
    output = run("simulate", *files, "--json").json["output"]
    assert output["demand"] == stored["output"]["demand"] < 1 / stored["cycle_time"]
    assert output["rate"] == pytest.approx(stored["output"]["rate"], rel=0.01)


def test_ctrl_c_gives_what_is_known():
    def press(share, error):
        raise KeyboardInterrupt

    line = ushape.hup(chain(*[9] * 8), 10)
    output = ushape.simulate(line, variation="300%", progress=press, time_limit=None)
    assert (output.interrupted, output.precise, output.other_buffers) == (True, False, {})
