"""However a table lies on its sheet or page, it is the same table."""

import pytest

import ushape
from tests.support.formats import as_text, as_xlsx
from tests.support.lamp import (
    CODES,
    LAMP,
    LAMP_WITHOUT_ARCS,
    LETTERS,
    NAMES,
    NUMBERS,
    TIMES,
    TOTAL,
    aligned,
    beside,
    by_place,
    read,
    spaced,
    table,
    turned,
)


def in_blocks(rows):
    return beside(rows[:6], [["", *row] for row in (rows[0], *rows[6:])])


@pytest.mark.parametrize("ids", [LETTERS, NUMBERS, CODES])
@pytest.mark.parametrize(
    "lay_out",
    [
        turned,
        lambda rows: [["Task times and precedence"], [], *turned(rows), [], ["Source: study"]],
        lambda rows: turned([*rows, ["Total", "", TOTAL, ""]]),
        lambda rows: turned([["Tehtävä", "Kuvaus", "Aika", "Edeltäjät"], *rows[1:]]),
        lambda rows: [*turned(rows[:6]), [], *turned([rows[0], *rows[6:]])],
        in_blocks,
    ],
)
def test_tasks_across_and_in_blocks(write, ids, lay_out):
    assert by_place(read(write, lay_out(table(ids)))) == LAMP


def test_an_error_in_a_table_across_names_its_cell(write):
    rows = turned(table(t=[*TIMES[:2], -1, *TIMES[3:]]))
    with pytest.raises(ushape.InputError, match=r"column 4 \(cell D3\): task C has a negative"):
        read(write, as_xlsx(S=rows))


def test_a_summary_across_is_no_rival_of_the_tasks(write):
    summary = [["Job", 1, 2, 3], ["Time", 40, 41, 42]]
    assert by_place(read(write, as_xlsx(Summary=summary, Tasks=table()))) == LAMP


@pytest.mark.parametrize("ids", [LETTERS, NUMBERS, CODES])
@pytest.mark.parametrize(
    "style", [{"none": "-"}, {"between": " "}, {"between": ",", "none": "None"}]
)
@pytest.mark.parametrize(
    ("header", "fields"),
    [
        ("Task,Description,Time,Predecessors", "idtp"),
        ("Task No.,Task description,Task time (s),Immediate predecessors", "idtp"),
        ("Task,Task Time,Immediate Predecessors", "itp"),
        ("Element,Description,Predecessors,Time [sec]", "idpt"),
        ("task,predecessors,time", "ipt"),
        ("TASK,PERFORMANCE TIME (MINUTES),TASK MUST FOLLOW", "itp"),
        ("Task,Task Time (in seconds),Description,Tasks That Must Precede", "itdp"),
        ("Nr,Beschreibung,Zeit in s,Direkte Vorgänger", "idtp"),
    ],
)
def test_tables_pasted_with_spaces(write, ids, style, header, fields):
    rows = table(ids, header, fields, **style)
    for text in (spaced(rows), aligned(rows), f"Table 3 The lamp\n{spaced(rows)}\nTotal {TOTAL}"):
        graph = read(write, text)
        assert by_place(graph) == LAMP
        assert graph.nodes[ids[2]].get("description") == (NAMES[2] if "d" in fields else None)


@pytest.mark.parametrize(
    "text",
    [
        spaced(table(NAMES, "Operation,Time,Predecessors", "itp", between="; ")),
        spaced(turned(table(header="Task,Task time,Edeltäjät", fields="itp", none="-"))),
        spaced(table(NUMBERS, none="-")).replace(".", ","),
        spaced(table(NUMBERS, none="-", t=[f"{time} s" for time in TIMES])),
        spaced(table(NUMBERS, none="-", d=["Fit 4 screws", "Fit screw 2", "Oil M6"] * 3)),
        spaced(table(NUMBERS, "Task name,Time,Predecessors", none="-")),
        spaced(table(NUMBERS, "Tehtävä,Aika,Edeltäjät", "itp", none="-")),
        spaced(table(NUMBERS, "Task,Time,Predecessors,Machine", "itpm", none="-", m=["M1"] * 9)),
        "\n".join(str(cell) for row in table(none="-") for cell in row),
    ],
)
def test_harder_pasted_tables(write, text):
    assert by_place(read(write, text)) == LAMP


@pytest.mark.parametrize("brackets", ["[]", "{}", "()"])
def test_bracketed_lists_between_spaces(write, brackets):
    rows = table(NUMBERS, "", "ipt")
    text = spaced([[task, listed.join(brackets), time] for task, listed, time in rows])
    assert by_place(read(write, f"Task Predecessors Time\n{text}")) == LAMP
    assert by_place(read(write, text, id_column=1, predecessors_column=2, time_column=3)) == LAMP


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("1 Cut 4\n2 Fit screw 3 4\n3 Glue 5 1\n4 Pack 2 3", "row 3: spaces alone do not tell"),
        ("1 Cut 4 -\n2 Mount arm 44 99\n3 Glue 5 1", "row 3: .* 99, which is not a task"),
        ("1 Cut 4 -\n2 Mount arm 1\n3 Glue 5 1", "row 3: task 2 has the time 'Mount arm 1'"),
    ],
)
def test_a_pasted_line_is_not_forced_into_shape(write, rows, words):
    with pytest.raises(ushape.InputError, match=words):
        read(write, f"Task Description Time Predecessors\n{rows}")


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(map(str, TIMES)),
        "\n".join(map(str, ["Lamp", "Time (s)", *TIMES])),
        "\n".join(map(str, TIMES)).replace(".", ","),
        ", ".join(map(str, TIMES)),
        " ".join(map(str, TIMES)),
        str(list(TIMES)),
        as_text(table(NUMBERS, "", "it")),
    ],
)
def test_a_bare_list_of_times(write, text):
    assert by_place(read(write, text, predecessors_column="none")) == LAMP_WITHOUT_ARCS


def test_a_bare_list_may_start_with_its_length(write):
    assert by_place(read(write, "3\n5\n6\n7", "1,2\n2,3"))[0] == [5, 6, 7]
    assert by_place(read(write, "3\n5\n6\n7", "1,2\n2,4"))[0] == [3, 5, 6, 7]
    with pytest.raises(ushape.InputError, match="row 1: is 3 a time, or the number of tasks"):
        read(write, "3\n5\n6\n7", in_order=True)


@pytest.mark.parametrize("title", ["9", "Line\n4", "2024\n", "9\n45"])
def test_a_lone_number_above_a_table_does_not_make_it_in2(write, title):
    for text in (as_text(table()), spaced(table(NUMBERS, "Task,Time,Predecessors", "itp"))):
        assert by_place(read(write, f"{title}\n{text}")) == LAMP


@pytest.mark.parametrize("text", ["3\n1,5\n2,7\n3,4", "3\n1 5\n2 7\n3 4", "2\n1 5 0\n2 7 1"])
def test_ids_with_times_under_a_count_are_not_in2(write, text):
    with pytest.raises(ushape.InputError, match="no header"):
        read(write, text)
    graph = read(write, text, id_column=1, time_column=2, predecessors_column="none")
    assert graph.nodes["2"]["time"] == 7
