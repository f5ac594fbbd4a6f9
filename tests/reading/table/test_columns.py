"""A column gets its role from the user, its header or its cells, and never from a hunch."""

import pytest

import ushape
from tests.support.formats import as_text
from tests.support.lamp import (
    CODES,
    LAMP,
    LAMP_WITHOUT_ARCS,
    NAMES,
    NUMBERS,
    TIMES,
    by_place,
    read,
    table,
)

SMALL = [0, 1, 2, 2, 3, 0, 4, 6, 5]  # each of which is the id of an earlier task


@pytest.mark.parametrize(
    ("header", "none"),
    [
        ("Nr,Omschrijving,Tijd (s),Voorgangers", "geen"),
        ("Lp.,Nazwa operacji,Czas [s],Poprzedniki", "brak"),
        ("Číslo,Popis,Čas,Předchůdci", "-"),
        ("№,Наименование,Время (с),Предшествующие операции", "нет"),
        ("Номер,Опис,Тривалість,Попередні", "немає"),
        ("No,Elemen kerja,Waktu (detik),Pendahulu", "tidak ada"),
        ("STT,Công việc,Thời gian,Công việc trước", "không có"),
        ("ลำดับ,รายละเอียด,เวลา (วินาที),งานก่อนหน้า", "ไม่มี"),
        ("Tehtävä,Kuvaus,Aika,Edeltäjät", ""),
    ],
)
def test_more_languages(write, header, none):
    assert by_place(read(write, table(NUMBERS, header, none=none))) == LAMP


def test_a_clean_table_has_no_warning_and_a_guess_has_one(write):
    assert read(write, [["Line 4"], [], *table()]).graph["warnings"] == []
    assert read(write, table(header="Tehtävä,Kuvaus,Aika,Edeltäjät")).graph["warnings"] == [
        "'Edeltäjät' was taken for the predecessors, as it lists tasks.",
        "'Aika' was taken for the times, as it holds numbers.",
    ]


@pytest.mark.parametrize("name", ["Helpers", "Machines", "Model B", "Strain", "Qty", "Station"])
def test_small_numbers_under_a_known_word_are_no_predecessors(write, name):
    graph = read(write, table(NUMBERS, f"No,Time,{name}", "itx", x=SMALL))
    assert by_place(graph) == LAMP_WITHOUT_ARCS
    assert "--in-order" in graph.graph["warnings"][0]


@pytest.mark.parametrize(
    "content",
    [
        table(NUMBERS, "No,Time,Deluxe", "itx", x=SMALL),
        table(NUMBERS, "No,Time,Deluxe", "itx", x=[n or "-" for n in SMALL]),
        as_text(table(NUMBERS, "No,Time,Deluxe", "itx", x=[*SMALL[:8], 2.5]), ";").replace(
            ".", ","
        ),
        table(header="Task,Time,Deluxe", fields="itx", x=["", *"AABABABA"]),
    ],
)
def test_values_alone_do_not_make_predecessors(write, content):
    with pytest.raises(ushape.InputError, match=r"(?s)'Deluxe'.*--predecessors-column none"):
        read(write, content)
    assert by_place(read(write, content, predecessors_column="none")) == LAMP_WITHOUT_ARCS
    assert by_place(read(write, content, in_order=True))[1] == {(n, n + 1) for n in range(8)}
    assert read(write, content, predecessors_column="Deluxe").edges


@pytest.mark.parametrize("values", [[0, 3, 2, 1, 1, 1, 1, 1, 1], [0, 1, 2, 2.5, 3, 0.5, 4, 6, 5]])
def test_numbers_that_could_not_be_predecessors_raise_no_question(write, values):
    content = table(NUMBERS, "No,Time,Deluxe", "itx", x=values)
    assert by_place(read(write, content)) == LAMP_WITHOUT_ARCS


def test_a_column_called_relations_lists_predecessors(write):
    for name in ("Precedence relations", "Links"):
        graph = read(write, f'Task,Time,{name}\n1,5,\n2,6,\n3,7,"1,2"')
        assert set(graph.edges) == {("1", "3"), ("2", "3")}


def test_the_numbers_of_a_bulletin_are_its_ids(write):
    text = (
        "Sl.No,Operation,SMV\n,COLLAR\n1,Run,4\n2,Turn,3\n,Sub total,7\n,FRONT\n3,Hem,6\n,Total,13"
    )
    assert list(read(write, text)) == ["1", "2", "3"]
    assert list(read(write, "Seq,Operation,SMV\n1,Trim,4\n2,Hem,3\n3,Trim,6")) == ["1", "2", "3"]


def test_none_overrules_a_header(write):
    assert by_place(read(write, table(), predecessors_column="None")) == LAMP_WITHOUT_ARCS


@pytest.mark.parametrize("header", ["Task,Name,Time,Predecessors", "Tehtävä,Kuvaus,Aika,Edeltäjät"])
def test_an_unknown_word_for_none_is_named(write, header):
    with pytest.raises(ushape.InputError, match=r"row 2: .* ei ole, .* a word for none"):
        read(write, table(header=header, none="ei ole"))


def test_predecessors_that_all_come_later_get_a_warning(write):
    rows = [
        ["Task", "Time", "Precedence"],
        ["A", 1, "B, C"],
        ["B", 1, "D"],
        ["C", 1, "D"],
        ["D", 1],
    ]
    assert "swapped" in read(write, rows).graph["warnings"][0]


@pytest.mark.parametrize(
    ("header", "other"),
    [
        ("Setup time,Basic", [""] * 9),
        ("Setup time,Basic", [1.5] * 9),
        ("Extra time,Basic", [2.5, *[""] * 8]),
        ("Takt,Basic", [60] * 9),
        ("Time,Basic", [0] * 9),
        ("S,M", SMALL),
        ("Min,Max", SMALL),
        ("Old time,Time", [1.5] * 9),
        ("Deluxe,Basic", [9.5, "-", "", 4, 5, 6, "", "", 1]),
        ("Observations,Basic", ["2 7 3 4"] * 9),
    ],
)
def test_a_doubt_about_the_time_offers_every_numeric_column(write, header, other):
    content = table(header=f"Task,{header},Cost,Predecessors", fields="ixtcp", x=other, c=[7] * 9)
    name = header.split(",")[1]
    with pytest.raises(ushape.InputError, match=f"(?s)'{name}' and 'Cost' could .*-column {name}"):
        read(write, content)
    assert by_place(read(write, content, time_column=name)) == LAMP


def test_no_option_is_advised_where_no_column_would_do(write):
    with pytest.raises(ushape.InputError, match="no column of task times") as caught:
        read(write, table(header="Task,Name,Predecessors", fields="idp"))
    assert "--" not in str(caught.value)


def test_several_numbers_in_a_cell_are_not_passed_over(write):
    with pytest.raises(ushape.InputError, match="'2 7 3 4', several numbers parted by spaces"):
        read(write, "1;5;0\n2;2 7 3 4;1\n3;6;1", id_column=1, time_column=3)


@pytest.mark.parametrize(
    "content",
    [
        table(NUMBERS, "Description,Time,Predecessors", "dtp"),
        table(NUMBERS, "Task,Time,Predecessors", "dtp", none="0"),
        table(NUMBERS, "Time,Predecessors", "tp"),
        table(NUMBERS, "Name,Station,Time,Predecessors", "dstp", s=[1, 1, 2, 2, 3, 4, 5, 6, 7]),
        [*table(NUMBERS, "Description,Time,Predecessors", "dtp"), ["Yhteensä", sum(TIMES)]],
        table([str(n) for n in range(9)], "Description,Time,Predecessors", "dtp"),
    ],
)
def test_predecessors_by_row_number(write, content):
    graph = read(write, content)
    assert by_place(graph) == LAMP
    assert "numbered from" in graph.graph["warnings"][0]
    assert graph.nodes[next(iter(graph))].get("description", NAMES[0]) == NAMES[0]


def test_row_numbers_do_not_stand_in_for_other_numbers(write):
    with pytest.raises(ushape.InputError, match="1, which is not a task"):
        read(write, table(NUMBERS, fields="xdtp", x=CODES))


@pytest.mark.parametrize(
    ("header", "cell", "unit"),
    [
        ("Time (min)", "2", "min"),
        ("duration_s", "2", "s"),
        ("TIME (S)", "2", "s"),
        ("Zeit in Sekunden", "2", "s"),
        ("Time [TMU]", "2", "TMU"),
        ("SMV", "2", "min"),
        ("Time", "2 min", "min"),
        ("Time (min)", "1:15", "s"),
        ("Time", "2", None),
        ("Time (1/100 min)", "2", None),
        ("Time M", "2", None),
    ],
)
def test_the_unit(write, header, cell, unit):
    assert read(write, [["Task", header], ["A", cell]]).graph["unit"] == unit
