"""Only what has been tried is offered, and only where the columns look the part."""

import re

import pytest

import ushape
from tests.reading.test_pointing import check_offers
from tests.support.formats import as_xlsx
from ushape.reading.files.content import Content
from ushape.reading.preview import preview

TASKS = [["Task", "Time"], ["A", 4], ["B", 5]]


def seen(table):
    return preview(Content("f", table.replace("|", "\n").encode()))


@pytest.mark.parametrize(
    ("table", "first"),
    [
        ("Element,1,2,3|Pick,4,5,4|Place,6,7,6", "--time-mean 2-4"),
        ("Study|No,Element,Readings,,|,,1,2,3|1,Pick,4,5,4|2,Fit,6,7,6", "--time-mean 3-5"),
        ("Task,T1,T2,Average|A,4,6,5|B,6,8,7", "--time-mean 2-3"),
        ("Task,VA,NVA,Walk|A,9,2,1|B,,3,2", "--time-sum 2-4"),
        ("Task,Manual,Walk,Auto|A,9,2,55|B,12,2,", "--time-sum 2-3"),
        ("Task,Bench,Bay|A,9,|B,3,|C,,4|D,,6", "--time-sum 2-3"),
        ("Task,Bench,Bay|Cut it,9,|Sew it,3,|Hem it,4,|Fit it,5,|Box,,6", "--time-sum 2-3"),
        ("Task,Station 1,Station 2,Crew|A,9,,2|B,3,,2|C,,4,1", "--time-sum 2-3"),
        ("Task,Reading A,Reading B|A,9,10|B,3,3", "--time-mean 2-3"),
        ("No,Step,Time|1,Cut,4|2,Sew,7|No,Machine,Qty|4,Press,4|5,Saw,2", "--range A1:C3"),
        ("Task,VA time,Waste|A,9,2|B,,2|C,4,3|D,5,", "--time-sum 2-3"),
        ("Task,Basic,Plus,Hoist|A,9,12,1|B,12,12,0|C,4,7,1", "--model Basic=1 --model Plus=1"),
        ("Task,Model 1,Model 2|A,4,5|B,6,6", '--model "Model 1=1" --model "Model 2=1"'),
        ("Task,Time (s),Time (min)|A,30,0.5|B,90,1.5", '--time-column "Time (s)"'),
        ("Task,Old time,New time|A,9,8|B,5,7", '--time-column "Old time"'),
        ("Task,Time,Gross time|A,10,11|B,20,22|C,5,5.5", "--time-column Time"),
        ("Task,Order,Basic|A,31,30|B,32,44|C,33,20|D,34,28", "--time-column Order"),
        ("Task,Time,Time|A,9,9|B,5,5|C,4,4", "--time-column 2"),
        ("Task,Time|A,4|B,5|A,3", "--id-column none"),
        ("Task,Time|A,4|B,5||Station,Time|1,9|2,6", "--range A1:B3"),
        ('Task,Time|A,"1,250"|B,800', "--decimal comma"),
        ('1,12,|2,20,1|3,5,"1,2"', "--id-column 1 --predecessors-column 3"),
        ("Task,Time,A,B,C|A,4,,1,1|B,5,1,,1|C,5,1,1,", "--predecessors-column none"),
        ("9|5|6", "--predecessors-column none"),
    ],
)
def test_the_likeliest_option_comes_first_and_each_does_what_it_says(table, first):
    refused = seen(table)
    assert refused.advice[0].options == first
    assert ("--model" in refused.error) == ("--model" in first)
    check_offers(Content("f", table.replace("|", "\n").encode()), refused.error)


def test_an_option_that_would_only_lead_to_the_next_error_is_not_offered():
    error = seen("Task,Old time,New time,Predecessors|A,1,2,|B,2,3,X").error
    assert "--" not in error and "row 3: task B lists predecessor X" in error


def test_a_mistyped_cell_is_not_advised_away():
    assert not seen("Task,Time,Predecessors|A,1,|B,2,A||C,3,X|D,4,C").advice


def test_the_other_sheets_are_named_and_only_those_that_read_are_offered(write):
    form = [["No", "Step", "Time"], [1], [2]]
    path = write(as_xlsx(["Data"], Form=form, Notes=[["Hello"]], Data=TASKS))
    with pytest.raises(ushape.InputError) as caught:
        ushape.read(path)
    assert "also has sheet 'Notes' and hidden sheet 'Data'" in str(caught.value)
    assert re.findall(r"give (.*)", str(caught.value)) == [
        "--sheet Data (2 tasks, total time 9, no arcs)."
    ]
    assert list(ushape.read(write(as_xlsx(Form=form, Data=TASKS)))) == ["A", "B"]


def test_like_errors_are_one():
    rows = "".join(f"|T{n},soon,X{n}" for n in range(20))
    lines = seen(f"Task,Time,Predecessors|A,-1,|B,1,A{rows}").error.splitlines()
    assert len(lines) == 3
    assert lines[1].startswith("f row 4: task T0 has the time 'soon'")
    assert lines[1].endswith(
        "Likewise in rows 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16 and 7 more"
    )


def test_a_column_is_pointed_out_only_if_it_reads():
    table = "Task,Time,SD,Strain|A,4,1,2|B,5,{},3|C,6,1,1|D,2,1,1"
    assert [hint.kind for hint in seen(table.format(1)).hints] == ["spread", "max_sum"]
    assert [hint.kind for hint in seen(table.format(-1)).hints] == ["max_sum"]


def test_an_order_number_a_flag_and_a_computed_time_are_no_models():
    table = "Task,Time,Order,Critical,Gross|A,30,31,1,33|B,40,32,0,44|C,45,33,1,49.5|D,20,34,1,22"
    assert seen(table).hints == []


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Task,Time|A,5|B,6|C,20240117|D,8", "20240117 for task C"),
        ("Task,Time|Cut,5|Sew,6||Heads on shift,5", "may be a total or a note: row 5"),
        ("Task,Time|Lamp,11|Cut,5|Sew,6", "may be a total or a note: row 2"),
        ("Task,Time,Side|A,5,L|B,6,R", "'Side' looks like sides"),
        ("Task,Time,Skill level|A,5,1|B,6,3", "'Skill level' looks like skills"),
        ("Task,Manual time,Machine time|A,5,50|B,6,", "'Machine time' looks like machine times"),
        ("Task,VA time,Waste|A,9,2|B,12,2", "'Waste' looks like a part of the time"),
        ("Task,Observed time,Rating|A,9,110%|B,12,90%", "'Rating' looks like ratings"),
    ],
)
def test_doubt_that_changes_the_answer_is_a_warning(table, words):
    assert any(words in warning for warning in seen(table).graph.graph["warnings"])
