"""Each kind of table that people type has one right reading, or an error that names its cause."""

import datetime
import json
from decimal import Decimal
from fractions import Fraction

import pytest

import ushape
from tests.support.formats import as_text, as_xlsx, essence

HEADER = ["Task", "Time", "Predecessors"]
ROWS = [["A", 12.5, ""], ["B", 20, "A"], ["C", 8, "A"], ["D", 3, "B, C"]]
DIAMOND = ({"A": 12.5, "B": 20, "C": 8, "D": 3}, {("A", "B"), ("A", "C"), ("B", "D"), ("C", "D")})


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("TASK_ID,taskTime (s),Immediate Predecessor(s)", "utf-16"),
        ("Work element,Duration [min],Depends on", "utf-16-be"),
        ("Arbeitsgang,Bearbeitungszeit,Vorgänger", "cp1252"),
        ("Tâche,Durée,Antériorités", "mac_roman"),
        ("Tarea,Duración,Tareas precedentes", "cp850"),
        ("Tarefa,Tempo padrão,Precedência", "cp1252"),
        ("Attività,Durata,Predecessori", "utf-8-sig"),
        ("GÖREV,İŞLEM SÜRESİ,ÖNCÜLLER", "cp1254"),
        ("工序,作业时间（秒）,紧前工序", "gbk"),
        ("要素作業,作業時間,先行作業", "cp932"),
        ("작업,작업 시간,선행 작업", "cp949"),
        ("Задача,Время,После", "cp1251"),
        ("x,y,z", "utf-32"),
    ],
)
def test_headers_and_encodings(write, header, encoding):
    assert (
        essence(ushape.read(write(as_text([header.split(","), *ROWS]).encode(encoding)))) == DIAMOND
    )


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nTask;Time;Predecessors\nA;12,5;\nB;20;A\nC;8;A\nD;3;B,C",
        "Task  Time  Predecessors\nA     12.5\nB     20    A\nC     8     A\nD     3     B, C",
        "Task Time Predecessors\nA 12.5 -\nB 20 A\nC 8 A\nD 3 B C",
        "| Task | Time | Predecessors |\n|---|---|---|\n|A|12.5||\n|B|20|A|\n|C|8|A|\n|D|3|B & C|",
        ",Task,Time,Predecessors\n0,A,12.5,none\n1,B,20,a\n2,C,8,A\n3,D,3,b and c",
        "No,Task,Time,Predecessors\n1,A,12.5,N/A\n2,B,20,A\n3,C,8,A\n4,D,3,B/C",
        "Task,Time,Successors\nD,3,\nC,8,D\nB,20,D\nA,12.5,\"['B', 'C']\"",
        "Task,Time,Pred 1,Pred 2\nA,12.5,,\nB,20,A,\nC,8,A,\nD,3,B,C",
        "Process,Lamp,Cycle time,45\n\n"
        "Task,Time,Predecessors\n,s,\nA,12.5,\nB,20,A\nC,8,A\nD,3,B C",
        "Task,Time,Predecessors\nBase section\nA,12.5,\nB,20,A\n\nC,8,A\nD,3,B C\n,43.5,",
        "Task,Time,Predecessors\nA,12.5,\nB,20,A\nSubtotal,32.5,\n"
        "C,8,A\nD,3,B C\nTotal,43.5,\nDemand,420,",
        "Task,Time,Predecessors\nA,12.5,\nB,20,A\n"
        "Task,Time,Predecessors\nC,8,A\nD,3,B C\nTakt time,45,",
        "Task,Time,Std dev of time,Cycle time,Predecessors\n"
        "A,12.5,1,60,\nB,20,2,60,A\nC,8,1,60,A\nD,3,1,60,B C",
        '[{"id":"A","time":12.5},{"id":"B","time":20,"after":["A"]},'
        '{"id":"C","time":"8 s","after":"A"},{"id":"D","time":3,"after":["B","C"]}]',
        json.dumps(
            {"tasks": {t: {"time": d} for t, d in DIAMOND[0].items()}, "arcs": sorted(DIAMOND[1])}
        ),
    ],
)
def test_layouts(write, text):
    assert essence(ushape.read(write(text))) == DIAMOND


@pytest.mark.parametrize(
    ("ids", "cell", "listed"),
    [
        (["4", "6"], "4;6", ["4", "6"]),
        (["4", "6"], "[4.0, 06]", ["4", "6"]),
        (["4", "6"], "４、６", ["4", "6"]),
        (["4", "6"], "0", []),
        (["0", "6"], "0", ["0"]),
        (["4", "6"], "[]", []),
        (["4", "6"], "—", []),
        (["4", "6"], "없음", []),
        (["1.1", "1.10"], "1.10", ["1.10"]),
        (["a", "A"], "A", ["A"]),
        (["Fit", "Fit shade", "R&D/2"], "fit shade, R&D/2", ["Fit shade", "R&D/2"]),
        (["Cut, trim", "Glue"], "Cut, trim & Glue", ["Cut, trim", "Glue"]),
        (["A", "B", "E"], "A e B", ["A", "B"]),
        (["A", "B", "E"], "a e b", ["A", "B", "E"]),
    ],
)
def test_lists_of_predecessors(write, ids, cell, listed):
    rows = [HEADER, ["last", 1, cell], *([name, 1, ""] for name in ids)]
    assert sorted(ushape.read(write(as_text(rows))).pred["last"]) == listed


@pytest.mark.parametrize(
    ("header", "cells", "times"),
    [
        ("Time", [".19", "1,5", "0.30000000000000004", "1e2"], ["0.19", "1.5", "0.3", 100]),
        ("Time", ["1,250", "12,5"], ["1.25", "12.5"]),
        ("Time", ["1,250", "2,000.5", "1 250"], [1250, "2000.5", 1250]),
        ("Time", ["1.250", "2"], ["1.25", 2]),
        ("Time", ["2 min", "1.5min", "0"], [2, "1.5", 0]),
        ("Time", ["2 min", "30 s"], [120, 30]),
        ("Time (min)", ["2", "20 s"], [2, Fraction(1, 3)]),
        ("Time", ["1:15", "0:08.5", "1:00:01", "45"], [75, "8.5", 3601, 45]),
        (
            "Time",
            [datetime.time(0, 1, 15), datetime.timedelta(seconds=2.5), 0.1 + 0.2],
            [75, "2.5", "0.3"],
        ),
    ],
)
def test_times(write, header, cells, times):
    rows = [["Task", header], *([f"T{n}", cell] for n, cell in enumerate(cells))]
    assert list(essence(ushape.read(write(as_xlsx(S=rows))))[0].values()) == list(
        map(Fraction, times)
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('Task,Time\nA,"1,250"\nB,800', ["row 2", "ambiguous", "--decimal"]),
        ("Task;Time\nA;1.250\nB;80", ["row 2", "ambiguous"]),
        ("Task,Time\nA,2 min\nB,30", ["row 2", "unit"]),
        ("Task,Time\nA,nan\nB,soon\nC,-1\nD,\nE,1", ["row 2", "row 3", "row 4", "row 5"]),
        ("Task,Time,Predecessors\nGlue,1,\nB,2,Gleu", ["row 3", "did you mean Glue"]),
        ("Task,Time,Predecessors\nA,1,\n,2,A", ["row 3", "id is missing"]),
        ("Task,Time,Predecessors\nA,1,A", ["row 2", "itself"]),
        ("Task,Time,Predecessors\nA,1,B\nB,1,A", ["A -> B -> A", "row 3 and row 2"]),
        ("Task,Time,Predecessors\n1,1,\n2,1,\n3,1,1,2", ["row 4", "quotes"]),
        ("Task,Time,Predecessors,\n1,1,,\n2,1,,\n3,1,1,2", ["row 4", "quotes"]),
        ("Task,Time,Predecessors\n1,1,\n2,12,1,", ["row 3", "decimal comma"]),
        ('Task,Name,Time\nA,"5 inch,1\nB,b,2', ["row 2", "quotation mark"]),
        ("Task,Old time,New time\nA,1,2", ["'Old time' and 'New time'", "--time-column"]),
        ("Task,Time,,Predecessors\n,old,new,\nA,1,2,", ["old", "new", "--time-column"]),
        ("No,Task,Time,Predecessors\n1,2,5,\n2,1,5,1", ["'No' and 'Task'", "--id-column"]),
        ("A,12,\nB,20,A", ["no header", "--id-column"]),
        ("x,y,z\nA,12,B\nB,20,", ["'z'", "--predecessors-column"]),
        ("Task,Time,Predecessors", ["no tasks"]),
        ("Dear colleague", ["no table"]),
        (" \n", ["empty"]),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", ["not text"]),
        ("Task,Time,fixed_stage,fixed_side\nA,1,4-2,\nB,1,,left", ["row 2", "row 3"]),
        ('{"tasks": [{"id": "A", "time": 1, "time": 2}]}', ["twice"]),
        ('{"tasks": [{"id": "A", "time": 1}, {"id": "B"}]}', ["item 2", "no time"]),
        ('{"tasks": [', ["line 1", "JSON"]),
        ("[" * 100_000, ["nested"]),
        ("Task,Time\n" + "".join(f"T{n},1\n" for n in range(20_001)), ["20,000"]),
        ("Task,Time\nT,1\n" + "".join(f"T{n},-1\n" for n in range(999)), ["more errors"]),
        (as_xlsx(S=[HEADER, [1, 1, ""], [2, 1, 1.2]]), ["sheet 'S' row 3 (cell C3)", "1.2"]),
        (as_xlsx(S=[HEADER, [1, 1, ""], [2, 1, datetime.date(2020, 1, 2)]]), ["cell C3", "date"]),
        (as_xlsx(S=[HEADER, [1, 1, ""], [2, 1, "#REF!"], [3, 1, "#N/A"]]), ["#REF!", "#N/A"]),
        (as_xlsx(One=[HEADER, *ROWS], Two=[HEADER, *ROWS]), ["'One' and 'Two'", "--sheet"]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_errors_name_the_file_the_place_and_the_cause(write, content, words):
    with pytest.raises(ushape.InputError) as caught:
        ushape.read(write(content))
    assert [word for word in ["tasks.csv", *words] if word not in str(caught.value)] == []


def test_options_settle_what_is_ambiguous(write):
    numbers = {"id_column": 1, "time_column": "2", "predecessors_column": 3}
    assert essence(ushape.read(write(as_text(ROWS)), **numbers)) == DIAMOND
    workbook = write(as_xlsx(One=[HEADER, ["Z", 1]], Two=[HEADER, *ROWS]))
    assert (
        essence(ushape.read(workbook, sheet="two"))
        == essence(ushape.read(workbook, sheet=2))
        == DIAMOND
    )
    doubtful = write('Task,Time\nA,"1,250"')
    assert ushape.read(doubtful, decimal="comma").nodes["A"]["time"] == Decimal("1.25")
    assert ushape.read(doubtful, decimal="point").nodes["A"]["time"] == 1250
    with pytest.raises(
        ushape.InputError, match="'Zeit' is not a column; there are 'Task' and 'Time'"
    ):
        ushape.read(doubtful, time_column="Zeit")


@pytest.mark.parametrize(
    "header", [["From", "To"], ["Predecessor", "Task"], ["Task", "Successor"], []]
)
def test_arcs_in_a_second_file_or_sheet(write, header):
    times, arcs = [HEADER[:2], *(row[:2] for row in ROWS)], [header, *sorted(DIAMOND[1])]
    assert (
        essence(ushape.read(write(as_text(times)), arcs=write(as_text(arcs), "arcs.csv")))
        == DIAMOND
    )
    workbook = write(as_xlsx(Links=arcs, Times=times))
    assert essence(ushape.read(workbook, arcs=None if header else "Links")) == DIAMOND


def test_no_row_of_tasks_or_arcs_is_taken_for_a_header_of_arcs(write):
    old = [["Task", "Name", "Time", "Predecessors"], ["De", "Old", 1, "A"], ["D", "", 1, "A"]]
    assert essence(ushape.read(write(as_xlsx(New=[HEADER, *ROWS], Old=old)), sheet=1)) == DIAMOND
    graph = ushape.read(write("Task,Time\nH,1\nI,1\nJ,1"), arcs=write("H,I\nI,J", "arcs.csv"))
    assert set(graph.edges) == {("H", "I"), ("I", "J")}


def test_the_notes_say_what_was_chosen_and_skipped(write):
    table = [["Week 12"], [], HEADER, *ROWS, ["Total", 43.5], ["Demand", 420]]
    workbook = as_xlsx(["Old"], Old=[HEADER, ["Z", 1]], Cover=[["Hello"]], Line=table)
    chosen, skipped = ushape.read(write(workbook)).graph["notes"]
    assert "sheet 'Line': 4 tasks, id 'Task', time 'Time', predecessors 'Predecessors'" in chosen
    assert "row 8 'Total', row 9 'Demand', row 1, hidden sheet 'Old' and sheet 'Cover'" in skipped


def test_only_the_four_rule_columns_are_rules(write):
    text = "Task,Name,Time,Station,Side,Position,Together,APART,Fixed stage,fixed_side\n"
    graph = ushape.read(
        write(text + 'A,Glue,1,1,front,2,jig,"a, b",1;3-4,Back\nB,,1,2,back,1,-,,,')
    )
    rules = {"together": "jig", "apart": "a;b", "fixed_stage": "1;3-4", "fixed_side": "back"}
    assert dict(graph.nodes(data=True)) == {
        "A": {
            "time": 1,
            "description": "Glue",
            **rules,
            "Station": 1,
            "Side": "front",
            "Position": 2,
        },
        "B": {"time": 1, "Station": 2, "Side": "back", "Position": 1},
    }
