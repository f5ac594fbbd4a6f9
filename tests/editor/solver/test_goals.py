"""Each goal, pursued in this process."""

import json
import random
from dataclasses import replace

import pytest

from tests.support.effort import cases
from tests.support.networks import chain, network, random_network
from ushape.editor.exports import write
from ushape.editor.solver.forecast import forecast
from ushape.editor.solver.goals import Wish, answered, pursue
from ushape.projects.results import result_of
from ushape.results.output.record import Conditions


def outcome_of(goal, line, **wishes):
    outcome = pursue(Wish(goal, {"threads": 1}, **wishes), line, print)
    return outcome, outcome.stages and replace(line, stages=outcome.stages)


def test_a_bound_under_pins_is_not_taken_for_the_line(line_of):
    line = line_of(chain(4, 9, 6), "1", "2", "3")
    free, solved = outcome_of("solve", line)
    assert (free.message, free.proof.stations) == ("2 stations, proved the fewest.", 2)
    assert not solved.violations
    pinned, solved = outcome_of("solve", replace(line, pins=frozenset("3")))
    assert pinned.message == "3 stations, proved the fewest with these pins."
    assert (pinned.proof.stations, solved.places["3"]) == (0, line.places["3"])


@pytest.mark.parametrize("goal", ["solve", "repair"])
def test_a_conflict_names_its_pins_and_no_others(line_of, goal):
    line = line_of(network([6, 6, 1]), "1 2", "3", pins="1 2 3")
    outcome, _ = outcome_of(goal, line)
    assert (outcome.failed, outcome.stages, outcome.culprits) == (True, None, ("1", "2"))
    assert "task 2 is pinned to stage 1" in outcome.message
    assert "fixed_" not in outcome.message


def test_a_pin_cannot_overrule_the_table(line_of):
    outcome, _ = outcome_of("solve", line_of(network([1], fixed_side={1: "back"}), "1", pins="1"))
    assert outcome.message.endswith("(fixed_side), but is on the front, and is pinned there")


def test_repair_opens_a_station_only_if_it_must(line_of):
    outcome, line = outcome_of("repair", line_of(network([6, 6, 1]), "1 2", "3"))
    assert outcome.message.startswith("2 stations with 1 move, proved the fewest")
    outcome, line = outcome_of("repair", line_of(chain(7, 4, 3, 6), "1 2", "3 4"))
    assert (line.stations, line.violations) == (3, [])


def test_rebalance_counts_from_today_and_not_from_the_board(line_of):
    graph = network([5, 5, 5, 5])
    today = line_of(graph, "1 4", "2 3").as_current()
    _, line = outcome_of("rebalance", replace(line_of(graph, "1 2", "3 4"), today=today))
    assert line.moves.count == 0


def test_level_and_tidy_keep_the_stations_and_the_pins(line_of):
    line = line_of(network([4, 4, 1, 1]), "1|2", "3 4", pins="3")
    outcome, level = outcome_of("level", line)
    assert outcome.message == "Levelled: the most work per station is 5."
    outcome, tidy = outcome_of("tidy", line)
    assert outcome.message == "Tidied: 0 stages on both legs of the U."
    assert level.places["3"] == tidy.places["3"] == line.places["3"]
    assert "repair it first" in outcome_of("level", line_of(chain(6, 6), "1 2"))[0].message


def test_a_certificate_is_kept_with_the_bound(line_of, tmp_path):
    line = line_of(chain(7, 4, 3, 6), "1", "2 3", "4")
    line = replace(line, proof=pursue(Wish("solve", {"certify": True}), line, print).proof)
    write("json", path := tmp_path / "line.json", "lamp", line)
    document = json.loads(path.read_text())
    assert (document["status"], bool(document["certificate"])) == ("optimal", True)


def test_the_limits_reach_the_solver(line_of):
    assert outcome_of("solve", line_of(chain(4, 9, 6), "1|3", "2", crossing=1))[1].stations == 3


def test_quicken_finds_the_shortest_cycle_time(line_of):
    line = line_of(network([3, 3, 3, 3]), "1 2 3", "4")
    assert outcome_of("quicken", line)[0].cycle_time == 6
    assert outcome_of("quicken", line, stations=4)[0].cycle_time == 3


def after(goal, line):
    wish = goal if isinstance(goal, Wish) else Wish(goal, {"threads": 1})
    outcome = pursue(wish, line, print)
    return outcome, answered(line, wish, outcome)


def crossings(line):
    return sum(bool(front and back) for front, back in line.stages)


def test_solve_gives_a_tidy_line_but_spends_no_station_on_it(line_of):
    _, line = after("solve", line_of(chain(5, 5, 5, 5), "1|4", "2|3"))
    assert (line.stations, crossings(line)) == (2, 0)
    _, line = after("solve", line_of(chain(4, 9, 6), "1", "2", "3"))
    assert (line.stations, crossings(line)) == (2, 1)


@pytest.mark.thorough
def test_level_does_not_undo_tidy(line_of):
    rng = random.Random(24)
    for _ in range(cases(10, 100)):
        _, tidy = after("solve", line_of(random_network(rng, 12, 10)))
        _, level = after("level", tidy)
        assert crossings(level) <= crossings(tidy)
        assert result_of(level).balance.highest_load <= result_of(tidy).balance.highest_load


def test_level_offers_the_lower_load_that_would_cost_a_crossing(line_of):
    outcome, line = after("level", line_of(chain(2, 8, 3), "1 2", "3"))
    [(label, wish)] = outcome.offers
    assert (crossings(line), label) == (0, "Or 8, with 1 stage on both legs")
    assert result_of(after(wish, line)[1]).balance.highest_load == 8


@pytest.mark.parametrize("goal", ["repair", "rebalance"])
def test_the_report_says_of_the_moves_what_the_board_says(line_of, goal, tmp_path):
    line = line_of(network([6, 6, 1]), "1 2", "3")
    outcome, line = after(goal, replace(line, today=line.as_current()))
    assert outcome.message == "2 stations with 1 move, proved the fewest."
    assert "1 task moves, proved the fewest for 2 stations" in str(result_of(line))
    other_today = line_of(line.brief.graph, "1 2 3").as_current()
    assert replace(line, today=other_today).moves.lower_bound == 0


def test_moves_that_were_proved_under_pins_are_not_proved_for_the_line(line_of):
    line = line_of(network([6, 6, 1]), "1 2", "3", pins="1")
    assert after("rebalance", replace(line, today=line.as_current()))[1].moves.lower_bound == 0


def test_a_trade_off_can_be_taken(line_of):
    line = line_of(network([5, 5, 5, 5]), "1", "2", "3", "4")
    outcome, fewest = after("rebalance", replace(line, today=line.as_current()))
    offers = dict(outcome.offers)
    assert (fewest.stations, fewest.moves.count) == (2, 2)
    _, taken = after(offers["Or 3 stations with 1 move"], fewest)
    assert (taken.stations, taken.moves.count, taken.moves.lower_bound) == (3, 1, 1)


def test_stations_by_choice_reach_the_solver_and_the_count(line_of):
    _, line = after("solve", line_of(network([6, 6, 6]), "1", "2", "3", max_parallel=2))
    assert (line.staffing, line.violations) == ((2,), [])


def test_meet_the_demand_keeps_the_takt_to_compare_with(line_of):
    line = line_of(chain(5, 5, 5, 5), "1 2", "3 4")
    line = replace(line, brief=replace(line.brief, conditions=Conditions.of(0, "20%")))
    assert not forecast(line)["meets"]
    outcome, staffed = after("staff", line)
    assert "2 stations make 9" in outcome.message
    assert (staffed.brief.takt, staffed.brief.cycle_time < 10, staffed.violations) == (10, True, [])
    assert forecast(staffed)["meets"]


def test_an_overloaded_line_has_an_output_and_one_that_cannot_run_says_why(line_of):
    assert forecast(line_of(chain(10, 10), "1 2"))["text"] == "50%"
    assert "must come before" in forecast(line_of(chain(10, 10), "2", "1"))["detail"]
