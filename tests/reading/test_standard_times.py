"""Sums, means, ratings and allowances, worked by hand."""

from decimal import Decimal
from fractions import Fraction

import pytest

import ushape
from tests.support.formats import as_xlsx
from ushape.model.network import Network

STUDY = "Task,1,2,3,Rating,Allowance\nA,10,11,11,110%,0.1\nB,7,,-,90,20\nC,1.50,2.00,0,1,5%"


def values(graph, name="time"):
    return [str(value) for _, value in graph.nodes(data=name)]


@pytest.mark.parametrize("columns", ["2-4", ["1", "2", "3"], [2, 3, 4], range(2, 5), "1,2,3"])
def test_a_mean_leaves_blanks_out_and_has_two_more_decimals(write, columns):
    graph = ushape.read(write(STUDY), time_mean=columns)
    assert values(graph) == ["10.67", "7", "1.1667"]
    assert values(graph, "sd") == ["0.58", "0", "1.0408"]
    assert "'Rating' looks like ratings, but was not used." in graph.graph["warnings"]


def test_rating_and_allowance_scale_the_mean_and_its_deviation_before_any_rounding(write):
    options = {"rating_column": "Rating", "allowance_column": "Allowance", "spread": "SD"}
    graph = ushape.read(write(STUDY), time_mean="2-4", **options)
    assert values(graph) == ["12.91", "7.56", "1.225"]
    assert values(graph, "SD") == values(graph, "sd") == ["0.7", "0", "1.0929"]
    made = Network.of(graph).study.times[0]
    assert (made.observed, made.factor) == (Fraction(32, 3), Fraction(121, 100))


def test_half_is_rounded_up(write):
    assert values(ushape.read(write("Task,Time\nA,1\nB,3"), allowance="12.5%")) == ["1.13", "3.38"]


@pytest.mark.parametrize(
    "rating", ["110%", "110", 110, 1.1, "1,1", Decimal("1.1"), Fraction(11, 10)]
)
def test_a_share_may_be_written_in_any_way(write, rating):
    graph = ushape.read(write("Task,Time\nA,10"), rating=rating)
    assert values(graph) == ["11"] and graph.graph["notes"][0].endswith("rating 110%")


def test_models_and_deviations_scale_but_a_machine_does_not(write):
    path = write("Task,A,B,SD,Auto\nx,10,20,2,30")
    columns = {"models": ["A", "B"], "spread": "SD", "machine_time": "Auto"}
    node = ushape.read(path, rating=150, **columns).nodes["x"]
    assert node == {"A": 15, "B": 30, "SD": 3, "Auto": 30}
    assert ushape.read(path, rating=150, time_column="A").nodes["x"]["SD"] == 3


def test_a_typed_share_fills_the_blanks_of_its_column(write):
    path = write(as_xlsx(S=[["Task", "Time", "PFD"], ["A", 100, 0.01], ["B", 100]]))
    assert values(ushape.read(path, allowance_column=3, allowance=20)) == ["101", "120"]
    graph = ushape.read(path, allowance_column=3)
    assert "'PFD' is blank for B, so 0% was taken." in graph.graph["warnings"]


def test_the_parts_of_a_sum_are_its_categories_in_one_unit(write):
    path = write("Task,Work (s),Walk (min)\nA,30,0.5\nB,,1\nC,60,\nTotal,90,1.5")
    network = Network.of(graph := ushape.read(path, time_sum=["Work", "Walk"]))
    assert (values(graph), network.unit) == (["60", "60", "60"], "s")
    assert network.category_shares() == {"Work": 0.5, "Walk": 0.5}


def test_a_task_with_no_part_of_a_sum_takes_no_time_and_is_named(write):
    graph = ushape.read(write("Task,Name,X,Y\nA,Cut,1,2\nB,Wait,,\nC,Sew,3,"), time_sum="3-4")
    assert values(graph) == ["3", "0", "3"]
    assert any(warning.endswith("it is 0, for B.") for warning in graph.graph["warnings"])


def test_a_category_column(run, write):
    path = write("Task,Time,Kind\nA,5,VA\nB,3,Waste\nC,1,va\nD,1,")
    shares = run("info", path, "--category", "Kind", "--json").json["categories"]
    assert shares == {"VA": 0.6, "Waste": 0.3, "No category": 0.1}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"time_mean": "2-9"}, "--time-mean '2-9' is not a column"),
        ({"time_mean": ["2-3", 3]}, "'Y' is chosen twice"),
        ({"time_mean": 2, "time_sum": 3}, "in one way only"),
        ({"time_sum": "2-3", "time_column": 2}, "in one way only"),
        ({"time_mean": 3}, "row 3: task B has no time"),
        ({"time_sum": "2-4"}, "row 2: in 'Z', task A has the time 'soon'"),
        ({"time_column": 2, "allowance": 1}, "can mean 1% or 100%"),
        ({"time_column": 2, "allowance": 1.15}, "can mean 1.15% or 115%"),
        ({"time_column": 2, "allowance": "-5%"}, "negative"),
        ({"time_column": 2, "rating": 0}, "the rating is 0"),
        ({"time_column": 2, "rating_column": "Z"}, "row 2: the rating of task A is 'soon'"),
    ],
)
def test_errors(write, options, words):
    with pytest.raises(ushape.InputError, match=f"tasks.csv.*{words}"):
        ushape.read(write("Task,X,Y,Z\nA,1,2,soon\nB,3,,1"), in_order=True, **options)
