"""`solve(meet_demand=True)`."""

from dataclasses import replace

import pytest

import ushape
from tests.support.networks import chain
from ushape.results.output import words
from ushape.search import staffing

FULL = chain(*[5] * 8)  # four stations with no time to spare at a cycle time of 10


def staffed(graph=FULL, cycle_time=10, **options):
    options = {"layout": "straight", "threads": 1, "time_limit": None} | options
    return ushape.solve(graph, cycle_time, meet_demand=True, **options)


def test_a_line_that_makes_the_demand_stays_as_it_is():
    result = staffed()
    assert (result.stations, result.cycle_time, result.output.share) == (4, 10, 1)
    assert words.ladder(result.output) == "4 stations make 100%"


def test_variation_costs_a_station_and_the_ladder_shows_why():
    result = staffed(chain(*[2] * 20), variation="30%")
    short, enough = result.output.ladder
    assert (short.stations, enough.stations, result.stations) == (4, 5, 5)
    assert short.share < 1 < enough.share == result.output.share
    assert (result.cycle_time, result.to_dict()["output"]["demand"]) == (8, 0.1)
    assert "simulated, so not proved the fewest" in str(result)
    assert ushape.simulate(result).demand == 0.1


def test_stations_that_give_no_shorter_cycle_time_are_passed_over():
    result = staffed(variation="30%")
    assert [rung.stations for rung in result.output.ladder] == [4, 8]


def test_a_line_that_was_lucky_fails_on_fresh_numbers(monkeypatch):
    simulated, streams = staffing.expected_output, []

    def lucky_at_first(*arguments, stream, **options):
        streams.append(stream)
        output = simulated(*arguments, stream=stream, **options)
        return replace(output, interval=(0.1, 0.1)) if len(streams) == 1 else output

    monkeypatch.setattr(staffing, "expected_output", lucky_at_first)
    assert staffed(chain(*[2] * 20), variation="30%").stations == 5
    assert streams == [1, 2, 1, 2]


def test_where_people_do_not_help_it_says_so():
    with pytest.raises(ushape.NoBalanceError, match=r"2 stations make \d\d%.*a larger buffer"):
        staffed(chain(10, 10), variation="30%", parallel=False)


@pytest.mark.parametrize(
    "options", [{"meet_demand": True, "stations": 4}, {"cycle_time": 10, "buffer": 2}]
)
def test_options_that_do_not_go_together_are_refused(options):
    with pytest.raises(ushape.InputError, match="--meet-demand"):
        ushape.solve(FULL, **options)


def test_the_command_keeps_the_demand_that_was_asked_for(run, write):
    rows = "".join(f"T{task},2,0.6\n" for task in range(20))
    tasks, demand = write(f"Task,Time (s),SD\n{rows}"), ("--demand", 360, "--available", "1h")
    document = run(
        "solve", tasks, *demand, "--in-order", "--spread", "SD", "--meet-demand", "--json"
    ).json
    assert (document["stations"], document["cycle_time"]) == (5, 8)
    assert (document["output"]["demand"], document["output"]["chance"]) == (0.1, pytest.approx(1))


@pytest.mark.parametrize("simulations", [1, 2])
def test_ctrl_c_gives_the_best_line_that_looked_enough(monkeypatch, simulations):
    simulated, left = staffing.expected_output, iter(range(simulations, -1, -1))

    def interrupted(*arguments, **options):
        if not next(left):
            raise KeyboardInterrupt
        return simulated(*arguments, **options)

    monkeypatch.setattr(staffing, "expected_output", interrupted)
    if simulations == 1:
        with pytest.raises(ushape.NoBalanceError, match=r"before the interrupt.*4 stations make"):
            staffed(variation="30%")
    else:
        result = staffed(chain(*[2] * 20), variation="30%")
        assert (result.stations, result.interrupted) == (5, True)
