"""`ushape edit`, up to the moment at which it would serve."""

import socket
from pathlib import Path

import pytest

from ushape.editor.web import server

TABLE = "Task,Time,Predecessors,Station\nA,4,,OP10\nB,9,A,OP10\nC,6,B,\n"
BALANCE = '{"cycle_time": 11, "stages": [{"front": ["A"], "back": ["C"]}, {"front": ["B"]}]}'


@pytest.fixture
def landing(run, monkeypatch):
    """Run the command, and return what it printed and where the first tab would land."""

    def landing(*arguments):
        def serve(workshop, _listener, announce):
            announce("http://address/")
            found.update(workshop.landing)
            if "project" in found:
                view = workshop.project(found["project"]).view()
                found.update(view["board"], news=view["news"], setup=view["setup"])

        found = {}
        monkeypatch.setattr(server, "serve", serve)
        ran = run("edit", *arguments, "--no-browser")
        assert (ran.status, ran.out) == (0, "http://address/\n")
        return found

    return landing


def legs(board):
    return [(stage["front"], stage["back"]) for stage in board["stages"]]


def test_todays_line_is_shown_as_it_stands(landing, write):
    board = landing(write(TABLE), 10, "--from-column", "Station")
    assert (legs(board), board["unplaced"]) == ([(("A", "B"), ())], ["C"])
    assert (board["moves"]["tasks"], board["moves"]["kept"]) == ([], {1: "OP10"})


def test_a_start_brings_its_cycle_time_and_is_held_against_today(landing, write):
    board = landing(write(TABLE), "--start", write(BALANCE, "b.json"), "--from-column", "Station")
    assert (legs(board), board["cycleTime"]["text"]) == ([(("A",), ("C",)), (("B",), ())], "11")
    assert len(board["moves"]["tasks"]) == 1


def test_a_balance_can_be_todays_line(landing, write):
    board = landing(write(TABLE), 10, "--from", write(BALANCE, "b.json"), "--crossing", 1)
    assert ([f["kind"] for f in board["findings"]], board["moves"]["tasks"]) == (["cycle_time"], [])


def test_a_task_that_the_table_lacks_is_named(landing, write):
    board = landing(write(TABLE), "--start", write(BALANCE.replace('"C"', '"X"'), "b.json"))
    assert (board["unplaced"], board["news"]["text"][-8:]) == (["C"], "task: X.")


def test_without_a_cycle_time_the_page_asks_for_it(landing, write, instances):
    found = landing(write(TABLE), "--layout", "straight", "--time-column", "Time")
    assert (found["setup"]["layout"], found["plan"]["time_column"]) == ("straight", "Time")
    assert "upload" in found
    assert "upload" not in landing()
    assert landing(instances / "kick_scooter.alb")["cycleTime"]["text"] == "60"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["missing.csv"], "cannot be read"),
        (["--from", "line.json"], "need a FILE"),
        (["tasks.csv", 10, "--stations", 2], "not both"),
        (["--port", 70000], "port 70000 cannot be used"),
        (["--time-limit", -1], "time limit"),
        (["--threads", 0], "threads"),
    ],
)
def test_bad_arguments_end_it_before_it_serves(run, arguments, words):
    ran = run("edit", *arguments, "--no-browser")
    assert (ran.status, ran.out) == (2, "")
    assert words in ran.err


def test_a_port_in_use_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ran = run("edit", "--port", taken.getsockname()[1], "--no-browser")
    assert (ran.status, "choose another --port" in ran.err) == (2, True)


def test_a_project_file_opens_with_nothing_else(landing, run):
    path = Path(__file__).parents[1] / "frozen" / "project.ushape"
    board = landing(path)
    assert (board["pins"], board["cycleTime"]["text"], board["bound"]) == (["C"], "10", 3)
    assert "Give it alone" in run("edit", path, 20, "--no-browser").err


def test_a_changed_table_points_to_the_earlier_project(landing, write):
    assert "first draft" in landing(write(TABLE), 10)["news"]["text"]
    assert "press Update" in landing(write(TABLE + "D,1,C,\n"), 10)["news"]["text"]


def test_a_start_that_is_faster_than_its_demand_keeps_both(landing, write):
    stored = BALANCE.replace("{", '{"demand": {"demand": 300, "available": "1h"}, ', 1)
    table = write(TABLE.replace("Time", "Time (s)"))
    setup = landing(table, "--start", write(stored, "b.json"))["setup"]
    assert setup.items() >= {"cycleTime": None, "demand": "300", "balancedTo": "11"}.items()
