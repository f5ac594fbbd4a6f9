"""Parallel stations by choice and machines, through the commands; and the manual's examples."""

import pytest

import ushape
from tests.support.networks import chain, network
from ushape.results.result import summary

SIXES = "Task,Time,Station\nA,6,1\nB,6,1\nC,6,1\n"
CELL = "Task,Time (s),Run (s),Count\nturn,9,55,2\npack,30,,\n"


def test_stations_by_choice_pass_through_the_commands(run, write, tmp_path):
    table, line = write(SIXES), tmp_path / "line.json"
    assert run("solve", table, 10, "--max-parallel", 2, "-o", line, "--json").json["stations"] == 2
    assert run("check", table, line).status == 0
    assert run("check", table, line, "--max-parallel", 1).status == 1
    rows = run("sweep", table, 8, 9, "--max-parallel", 2, "--json").json
    assert [row["stations"] for row in rows] == [3, 2]
    assert run("rebalance", table, "--from", line, "--no-parallel").status == 2


def test_one_more_person_is_no_move(run, write, tmp_path):
    table, line = write(SIXES), tmp_path / "line.json"
    run("solve", table, 18, "-o", line)
    arguments = ["rebalance", table, 10, "--max-parallel", 2]
    assert (
        "2 stations in place of 1: one more person, no move" in run(*arguments, "--from", line).out
    )
    moves = run(*arguments, "--from", line, "--json").json["moves"]
    assert (moves["count"], moves["restaffed"]) == (
        0,
        [{"from": 1, "to": 1, "before": 1, "after": 2}],
    )
    assert "with 2 stations side by side" in run(*arguments, "--from-column", "Station").out


def test_the_summary_names_the_option_only_where_it_may_save():
    def remark(graph, **options):
        return dict(summary(ushape.solve(graph, 10, **options))).get("Parallel")

    assert "the work alone needs 2 stations; --max-parallel may" in remark(network([6, 6, 6]))
    assert remark(network([6, 6, 6]), max_parallel=2) is None
    assert remark(network([6, 6, 6]), parallel=False) is None
    assert remark(network([6, 4, 6])) is None
    assert remark(chain(13, 13), compare_parallel=True) == "--max-parallel 3 needs only 3 stations"
    assert "no fewer stations were found" in remark(chain(25, 8, 7), compare_parallel=True)


def test_a_report_says_what_choice_would_save_if_there_is_time(run, write, tmp_path):
    arguments = ["solve", write(SIXES), 10, "--json"]
    report = ["-o", tmp_path / "line.xlsx"]
    assert run(*arguments, *report).json["stations_by_choice"] == {"2": 2, "3": 2}
    assert "stations_by_choice" not in run(*arguments).json
    assert "stations_by_choice" not in run(*arguments, *report, "--time-limit", 0).json


def test_machine_time_passes_through_the_commands(run, write, tmp_path):
    table, line, machines = write(CELL), tmp_path / "line.json", ["--machine-time", "Run (s)"]
    refused = run("solve", table, 50, *machines)
    assert (refused.status, "2 machines, or a cycle time of 64 s" in refused.err) == (1, True)
    assert run("solve", table, 50, *machines, "--machines", "Count", "-o", line).status == 0
    assert run("rebalance", table, 31, "--from", line).status == 1
    assert run("check", table, 50, "--from", line).status == 0
    rows = run("sweep", table, 63, 64, *machines, "--json").json
    assert [row.get("stations") for row in rows] == [None, 1]


@pytest.mark.parametrize(("most", "people", "percent"), [(1, 19, 79), (2, 17, 88), (3, 16, 94)])
def test_the_sewing_line_of_the_manual(instances, most, people, percent):
    shift = {"demand": 500, "available": "8h", "oee": "85%"}
    limits = {"layout": "straight", "max_kinds": {"Machine": 2}, "max_parallel": most}
    graph = ushape.read(instances / "polo_shirt.csv")
    result = ushape.solve(graph, **shift, **limits, time_limit=60, level=False)
    assert (result.stations, round(100 * result.balance.efficiency)) == (people, percent)


def test_the_machining_cell_of_the_manual(run, instances):
    shift = ["--stations", "1-4", "--available", "7.5h", "--oee", "90%", "--time-limit", 60]
    limits = ["--machine-time", "Machine time (s)", "--machines", "Machines", "--crossing", 3]
    rows = run("sweep", instances / "shaft_cell.csv", *shift, *limits, "--json").json
    made = [(row["cycle_time"], int(row["units_in_available"])) for row in rows]
    assert made == [(145, 167), (74, 328), (55, 441), (55, 441)]
