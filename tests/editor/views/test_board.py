"""The figures and words that the board is given."""

from dataclasses import replace
from fractions import Fraction

from tests.support.networks import chain, network
from ushape.editor.views.board import board_view, comparison_view
from ushape.editor.views.graph import graph_view


def test_there_is_no_efficiency_while_the_stations_do_not_hold_all_the_work(line_of):
    graph = network([8, 8, 8])
    shown = [board_view(line_of(graph, *s))["efficiency"] for s in (["1"], ["1 2 3"], "123")]
    assert shown == [None, None, 0.8]


def test_a_move_never_leads_from_a_number_to_the_same(line_of):
    graph = network([1] * 6)

    def moves(*stages):
        view = comparison_view(line_of(graph, "1", "2 3", "4 5 6"), line_of(graph, *stages))
        return [(move["from"], move["to"]) for move in view["moves"]["tasks"]]

    assert ("old stage 2", "old stage 3 (now number 2)") in moves("1 2", "3 4 5 6")
    assert moves("1", "2 3", "4", "5 6") == [("old stage 3", "a newly opened stage 3")]


def test_the_cycle_time_works_when_it_is_typed_back(line_of):
    line = line_of(network([43]), "1")
    line = replace(line, brief=replace(line.brief, cycle_time=Fraction(43, 3)))
    typed = Fraction(board_view(line)["cycleTime"]["text"])
    assert replace(line, brief=replace(line.brief, cycle_time=typed)).stations == 3
    faster = replace(line, brief=line.brief.balanced_to(Fraction(12)))
    assert Fraction(board_view(faster)["asked"]["text"]) == typed


def test_a_stage_takes_the_stations_that_it_needs_unless_a_task_caps_them(line_of):
    free = board_view(line_of(network([6, 6, 6]), "1 2 3", max_parallel=2))
    assert (free["stations"], free["stages"][0]["busy"]["text"], free["findings"]) == (2, "9", [])
    capped = board_view(line_of(network([6, 6, 6], max_parallel={1: 1}), "1 2 3", max_parallel=2))
    assert (capped["stations"], len(capped["findings"])) == (1, 1)


def test_one_more_station_is_a_change_without_a_move(line_of):
    lines = (line_of(network([6, 6]), "1 2", max_parallel=most) for most in (1, 2))
    moves = comparison_view(*lines)["moves"]
    assert (moves["tasks"], moves["restaffed"]) == ([], ["stage 1 has 2 stations in place of 1"])


def test_a_machine_that_is_too_slow_marks_its_task(line_of):
    graph = network([4, 4], Machine={2: 7})
    [finding] = board_view(line_of(graph, "1", "2", machine_time="Machine"))["findings"]
    assert (finding["tasks"], finding["whole"]) == (("2",), False)


def test_each_category_has_its_share_and_colours_its_part_of_a_task(line_of):
    graph = network([6, 2], time_parts={1: {"Value": 2, "Walk": 1}, 2: {"Walk": 1}})
    view = board_view(line_of(graph, "1 2"))
    value, walk = view["categories"]
    assert [(c["name"], c["share"]) for c in (value, walk)] == [("Value", 0.5), ("Walk", 0.5)]
    assert view["tasks"][0]["parts"] == [
        {"colour": value["colour"], "share": 2 / 3},
        {"colour": walk["colour"], "share": 1 / 3},
    ]


def test_the_graph_leaves_out_tasks_without_arcs_and_arcs_that_others_imply(line_of):
    graph = chain(1, 1, 1)
    graph.add_edge("1", "3")
    graph.add_node("4", time=1)
    view = graph_view(line_of(graph).brief)
    assert [(node["task"], node["layer"]) for node in view["nodes"]] == [
        ("1", 0),
        ("2", 1),
        ("3", 2),
    ]
    assert [route["ends"] for route in view["routes"]] == [("1", "2"), ("2", "3")]
