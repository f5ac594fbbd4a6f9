"""Totals, fillers and figures are no tasks, whatever they are called; and tasks stay tasks."""

import pytest

import ushape
from tests.support.lamp import (
    CODES,
    LAMP,
    LAMP_WITHOUT_ARCS,
    LETTERS,
    NAMES,
    NUMBERS,
    TIMES,
    TOTAL,
    by_place,
    read,
    table,
)

LABELS = [
    "Total",
    "TOTAL TIME (s)",
    "Total Cycle Time",
    "Work content",
    "Yhteensä",
    "全部",
    "Σ",
    "",
]
FOOTERS = [
    [["Takt time", 45]],
    [["Total", TOTAL], ["Takt time", 45], ["People needed", 7]],
    [["Total (min)", round(TOTAL / 60, 3)]],
    [["Total of last year", TOTAL + 9]],
    [["Yhteensä", round(TOTAL)], ["Tahtiaika", 45]],
    [["", 0], ["", 0], ["All operations", TOTAL]],
    [["Average", 30.2], ["Max", 75]],
    [["Total", TOTAL], ["Source: time study", ""]],
]


@pytest.mark.parametrize("ids", [LETTERS, NUMBERS, CODES])
@pytest.mark.parametrize("label", LABELS)
def test_a_total_is_known_by_its_sum_wherever_its_label_stands(write, ids, label):
    for total in ([label, "", TOTAL, ""], ["", label, TOTAL, ""], ["LMP7", label, TOTAL, "-"]):
        header, *rows = table(ids)
        for content in ([header, *rows, total], [header, total, *rows]):
            graph = read(write, content)
            assert by_place(graph) == LAMP
            assert [warning[:18] for warning in graph.graph["warnings"]] == ["Not read as a task"]


@pytest.mark.parametrize("label", LABELS)
def test_a_total_among_names_in_words(write, label):
    linked = [*table(NAMES, "Operation,Time,Predecessors", "itp"), [label, TOTAL]]
    assert by_place(read(write, linked)) == LAMP
    bulletin = [*table(NAMES, "Operation,SMV", "it"), [label, TOTAL]]
    assert by_place(read(write, bulletin)) == LAMP_WITHOUT_ARCS


def test_a_total_that_was_numbered_with_the_tasks(write):
    for total in ([10, "Total SAM", TOTAL], [10, "", TOTAL], ["Total", "", TOTAL, 9]):
        assert by_place(read(write, [*table(NUMBERS), total])) == LAMP


@pytest.mark.parametrize("ids", [NUMBERS, NAMES])
@pytest.mark.parametrize("footer", FOOTERS, ids=str)
def test_figures_under_the_table(write, ids, footer):
    assert by_place(read(write, table(ids, "Task,Time,Predecessors", "itp") + footer)) == LAMP


@pytest.mark.parametrize("ids", [NUMBERS, NAMES])
@pytest.mark.parametrize("label", ["Sub total", "Front total", "Välisumma", ""])
def test_a_bulletin_in_sections(write, ids, label):
    header, *rows = table(ids, "Operation,Machine,SMV", "imt", m=["SNLS"] * 9)
    first, second = [label, "", sum(TIMES[:4])], [label, "", sum(TIMES[4:])]
    content = [header, *rows[:4], first, *rows[4:], second, ["Grand total", "", TOTAL]]
    assert by_place(read(write, content)) == LAMP_WITHOUT_ARCS


def test_summary_rows_of_an_outline(write):
    header, *rows = table(["1.1", "1.2", "1.3", "1.4", "2.1", "2.2", "2.3", "2.4", "2.5"])
    base, head = [1, "Base", sum(TIMES[:4])], [2, "Head", sum(TIMES[4:])]
    assert by_place(read(write, [header, base, *rows[:4], head, *rows[4:]])) == LAMP


@pytest.mark.parametrize(
    "rows",
    [
        [["A", 4], ["B", 5], ["C", 9]],
        [["Cut", 3], ["Drill", 4], ["Weld", 5], ["Paint the frame", 12]],
        [*([f"OP{n}0", 5] for n in range(1, 9)), ["OP90", 40]],
        [["Cut", 4], ["Glue", 5], ["Total inspection", 8], ["Pack", 3]],
        [["Cut", 4], ["Glue", 5], ["Check the cycle time", 3]],
        [["A", 4], ["B", 5], ["C", 0], ["Pack", 2]],
    ],
    ids=str,
)
def test_tasks_that_look_a_little_like_a_total_stay(write, rows):
    graph = read(write, [["Task", "Time"], *rows])
    assert list(map(list, graph.nodes(data="time"))) == rows


def test_a_task_that_could_be_the_total_is_named(write):
    graph = read(write, "Task,Time,Predecessors\nA,4,\nB,5,A\nC,9,")
    assert graph.graph["warnings"] == [
        "Read as a task, though it may be a total or a note: row 4 'C'."
    ]


def test_a_task_that_only_a_second_file_refers_to_is_no_total(write):
    graph = read(write, "Task,Time\nA,4\nB,5\nCure,9", "From,To\nB,Cure")
    assert list(graph) == ["A", "B", "Cure"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Task,Time\nCut,4\nSew,5\nTotal,9\nHem,3", "row 5: 'Hem' stands under the total"),
        ("Task,Name,Time\nA,Cut,4\n,Sew,5\nC,Hem,3\nD,Fold,2", "row 3: the task id is missing"),
        ("Task,Time\nA,\nB,5\nC,3", "row 2: task A has no time"),
        ("Task,Time,Predecessors\n1,4,\n2 7 3 4\n3,5,1", "row 3: .* has no time"),
        ("Operation,Machine,Time\nCut,M1,4\nSew the long seam,M2,\nHem,M1,3", "row 3: .* no time"),
        ("Name,Time,Predecessors\nCut,4,\nFRONT PART\nSew,5,1\nHem,3,2", "row 3: .* counted"),
    ],
)
def test_a_row_that_may_be_a_task_is_not_dropped(write, content, words):
    with pytest.raises(ushape.InputError, match=words):
        read(write, content)


@pytest.mark.parametrize(
    ("table", "tasks"),
    [
        ("Task,Time|A,5|B,6|Total leak check,3|D,8", "A|B|Total leak check|D"),
        ("Task,Time|Total leak check,3|A,5|B,6|C,7", "Total leak check|A|B|C"),
        ("Task,Time|A,5|B,6|C,7|Total leak check,9", "A|B|C|Total leak check"),
        ("Task,Time|Cut,5|Glue,6|Fit,7|Total test,17", "Cut|Glue|Fit|Total test"),
        ("Task,Time|Cut,5|Count,3|Pack,4", "Cut|Count|Pack"),
        ("Task,Time|Whole line,33|Cut,5|Glue,6|Pack,4|Fit,8|Box,10", "Cut|Glue|Pack|Fit|Box"),
        ("Operation,Machine,SMV|Collar,,0|Run,M1,4|Cuff,,0|Hem,M1,2|Join,M2,8", "Run|Hem|Join"),
        ("Operation,SMV|COLLAR,0|Run,4|Wait,0|CUFF,0|Hem,2", "Run|Wait|Hem"),
        ("No,Operation,SMV|A,Collar,0|1,Run,4|2,Turn,3|B,Cuff,0|3,Hem,2", "1|2|3"),
        ("No,Operation,Time|1,Run,4|2,Turn,3|3,,0|4,,#DIV/0!|,Total,7", "1|2"),
        ("No,Operation,Time,Rating|1,Run,4,90%|2,Turn,3,90%|3,,,100%|4,,,100%", "1|2"),
        ("No,Operation,Time|1,Run,4|2,,|3,Hem,2", "1|3"),
        ("No,Time|1,4|2,5|3,|4,|5,", "1|2"),
        ("No,Time|1,4|2,5|3,0|4,0", "1|2|3|4"),
        ("Task,Time,After|A,4,|B,5,A|C,6,B|D,0,", "A|B|C|D"),
        ("Task,Time,After|Cut,4,|Look,2,Cut|Glue,5,Cut|Look,2,Glue", "Cut|Look|Glue|Look (2)"),
        ("Name,Operator,Time,After|Cut,10,4,|Glue,20,5,10|Fit,30,5,20", "10|20|30"),
        ("Task,Time,Source,Destination|A,4,-,Belt|B,5,Belt,Box|C,5,Box,Van", "A|B|C"),
    ],
)
def test_ordinary_forms(write, table, tasks):
    assert list(read(write, table.replace("|", "\n"))) == tasks.split("|")


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Task,Time,After|A,4,|B,5,A|C,6,B|D,,", "task D has no time"),
        ("No,Time|1,4|2,5|3,", "task 3 has no time"),
        ("No,Operation,Time|1,Run,4|2,Turn,3|3,Hem,|4,,", "task 3 has no time"),
        ("Task,Time,After|Look,2,|Cut,4,Look|Look,2,", "Look is already in row 2"),
        ("Task,Time,After|Cut,4,|Sew,1,|Pack,2,Cut|Pack,2,Sew", "Pack is already in row 4"),
        ("Task,Time|Cut,4|Cut,5|Cut,4|Sew,7|Sew,8|Sew,7", "Cut is already in row 2"),
    ],
)
def test_what_only_resembles_those_forms_is_refused(write, table, words):
    with pytest.raises(ushape.InputError, match=words):
        read(write, table.replace("|", "\n"))
