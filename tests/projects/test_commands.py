"""A project as FILE of the commands, and as their output."""

from dataclasses import replace

import pytest

from ushape.projects.file import project_bytes, read_project
from ushape.projects.line import Legs
from ushape.reading.files.content import Content


@pytest.fixture
def project(write, desk):
    return write(project_bytes(desk), "lamp.ushape")


def test_check_takes_the_board_with_all_its_settings(run, project):
    checked = run("check", project, "--json").json
    assert [stage["front"] for stage in checked["stages"]] == [["A"], ["B"], ["C"]]
    assert (checked["cycle_time"], checked["limits"]) == (10, {"max_kinds": {"Tool": 2}})
    assert checked["demand"] == {"demand": 2160, "available": "7:30", "oee": "80%"}


def test_arguments_come_before_the_project(run, project):
    assert run("check", project, 20, "--json").json["cycle_time"] == 20
    assert run("check", project, 6).status == 1
    assert run("check", project, "--layout", "straight").status == 1
    assert run("solve", project, "--demand", 1080, "--json").json["cycle_time"] == 20


def test_check_takes_another_balance_too(run, project, write):
    other = write("task,stage\nA,1\nB,2\nC,3\nD,3\n", "other.csv")
    checked = run("check", project, other, "--json").json
    assert (checked["stages"][2]["front"], checked["cycle_time"]) == (["C", "D"], 10)


def test_solve_keeps_the_pins_and_says_so(run, project):
    ran = run("solve", project, 30, "--json")
    assert ("keeping 1 pin" in ran.err, "C" in ran.json["stages"][2]["front"]) == (True, True)


def test_rebalance_counts_from_today_or_else_from_the_board(run, write, desk):
    unpinned = replace(desk.line, pins=frozenset())
    for today, moves in (unpinned.today, 1), (None, 0):
        path = write(project_bytes(replace(desk, line=replace(unpinned, today=today))), "p.ushape")
        assert run("rebalance", path, "--json").json["moves"]["count"] == moves


def test_rebalance_of_a_table_still_needs_todays_line(run, instances):
    ran = run("rebalance", instances / "gearmotor.csv", 60)
    assert (ran.status, "--from" in ran.err) == (2, True)


def test_simulate_takes_the_board_and_how_it_is_run(run, write, desk):
    faster = desk.scenarios["faster"]
    brief = replace(faster.brief, conditions=faster.brief.conditions._replace(buffer=3))
    path = write(project_bytes(replace(desk, line=replace(faster, brief=brief))), "p.ushape")
    output = run("simulate", path, "--json").json["output"]
    assert (output["rate"], output["demand"], output["buffer"]) == (pytest.approx(1 / 9), 0.1, 3)


def test_o_writes_a_project_that_needs_nothing_else(run, instances, tmp_path):
    path, table = tmp_path / "washer.ushape", instances / "pressure_washer.csv"
    pace = ["--demand", 450, "--available", "7:15", "--crossing", 1]
    solved = run("rebalance", table, *pace, "--from-column", "Station", "-o", path, "--json").json
    checked = run("check", path, "--json").json
    for key in "stages", "cycle_time", "limits", "demand", "unit":
        assert checked[key] == solved[key]
    line = read_project(Content.of(path)).line
    assert (line.moves.count, line.moves.lower_bound) == (solved["moves"]["count"],) * 2
    assert (line.bound, line.source.current) == (solved["lower_bound"], "Station")


def test_o_keeps_the_rest_of_a_project(run, write, desk, tmp_path):
    loose = replace(desk.line, stages=tuple(Legs((task,)) for task in "ABCD"))
    project = write(project_bytes(replace(desk, line=loose)), "lamp.ushape")
    path = tmp_path / "new.ushape"
    assert run("solve", project, "-o", path).status == 0
    new = read_project(Content.of(path))
    assert (new.line.stations, new.line.pins, list(new.scenarios)) == (3, {"C"}, ["faster"])
    assert (new.line.today, new.line.brief.demand) == (loose.today, loose.brief.demand)
    assert "fixed_stage" not in new.line.brief.graph.nodes["C"]


@pytest.mark.parametrize("command", ["edit", "solve", "check", "rebalance", "simulate"])
def test_a_damaged_project_is_refused_and_left_alone(run, project, command):
    project.write_bytes(cut := project.read_bytes()[:400])
    ran = run(command, project)
    assert (ran.status, ran.out, project.read_bytes()) == (2, "", cut)
    assert "lamp.ushape: this project cannot be opened: the file is cut off" in ran.err


def test_reading_options_are_refused(run, project):
    assert "leave out --sheet 2" in run("solve", project, "--sheet", 2).err
