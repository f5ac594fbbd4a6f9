"""Arcs apart from the tasks: in pairs, in one cell, in a matrix and in a drawing."""

import json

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
    beside,
    by_place,
    matrix,
    pairs,
    read,
    spaced,
    table,
    times_only,
)

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:pydot")


def in_cells(form, ids=NUMBERS):
    return [[form.format(*pair)] for pair in pairs(ids)]


@pytest.mark.parametrize("ids", [LETTERS, NUMBERS, CODES])
@pytest.mark.parametrize(
    "header",
    [
        "From node,To node",
        "from_task,to_task",
        "Source ID,Target ID",
        "Start node,End node",
        "Von Aufgabe,Nach Aufgabe",
        "Task i,Task j",
        "Alku,Loppu",
    ],
)
def test_headers_of_pairs(write, ids, header):
    assert by_place(read(write, times_only(ids), [header.split(","), *pairs(ids)])) == LAMP


def test_the_header_tells_which_column_comes_first(write):
    backwards = [pair[::-1] for pair in pairs()]
    assert by_place(read(write, times_only(), [["To node", "From node"], *backwards])) == LAMP
    assert by_place(read(write, times_only(), spaced([["From node To node"], *pairs()]))) == LAMP
    with pytest.raises(ushape.InputError, match="which way do the arcs point"):
        read(write, times_only(), [["Tehtävä", "Edeltäjä"], *backwards])


@pytest.mark.parametrize("ids", [LETTERS, NUMBERS, CODES])
@pytest.mark.parametrize(
    "form", ["{};{}", "{} -> {}", "{}→{}", "{}-{}", "({}, {})", "{} {}", "{1} <- {0}", "{} > {}"]
)
def test_an_arc_in_one_cell(write, ids, form):
    for title in ([], [["Pairs"]], [["Precedence pairs"]]):
        rows = [*title, *in_cells(form, ids)]
        assert by_place(read(write, times_only(ids), rows)) == LAMP
        assert by_place(read(write, times_only(ids), spaced(rows))) == LAMP


@pytest.mark.parametrize(
    ("ids", "text"),
    [
        (NAMES, spaced(in_cells("{} -> {}", NAMES))),
        (NUMBERS, "1 -> 2 -> 3 -> 9\n2, 4 -> 5\n4 -> 6; 5 -> 7; 6 -> 7\n7 -> 8 -> 9"),
        (NUMBERS, ", ".join(f"({a},{b})" for a, b in pairs(NUMBERS))),
        (NUMBERS, as_text([*pairs(NUMBERS), [-1, -1]])),
        (NUMBERS, as_text([[10], *pairs(NUMBERS)])),
        (LETTERS, "graph TD\n" + spaced(in_cells("  {} --> {}", LETTERS))),
        (LETTERS, json.dumps([{"from": a, "to": b} for a, b in pairs()])),
        (LETTERS, json.dumps([f"{a} -> {b}" for a, b in pairs()])),
    ],
)
def test_other_lists_of_arcs(write, ids, text):
    assert by_place(read(write, times_only(ids), text)) == LAMP


@pytest.mark.parametrize(
    "rows",
    [
        matrix(),
        matrix(mark="x", corner="Task"),
        matrix(blank=0, flipped=True),
        matrix(mark=True, blank=False, corner="From \\ To"),
        [["Precedence matrix"], [], *matrix(mark="✓", blank="-")],
        [row[:1] + row[2:] for row in matrix()[:-1]],
        [row[1:] for row in matrix(blank=0)],
        [
            [cell or (other and -1) for cell, other in zip(row, mirror, strict=True)]
            for row, mirror in zip(matrix(), matrix(flipped=True), strict=True)
        ],
    ],
)
def test_a_matrix(write, rows):
    assert by_place(read(write, times_only(), rows)) == LAMP


def test_a_matrix_with_tasks_s_and_t_is_no_table_of_times(write):
    ids = "LMNOPQRST"
    assert by_place(read(write, as_xlsx(A=matrix(ids, "Task", blank=0), B=times_only(ids)))) == LAMP


def test_an_arc_with_one_end_gets_a_warning_unless_its_blank_says_none(write):
    tasks = "Task,Time\nA,1\nB,2\nC,3"
    assert "row 2" in read(write, tasks, "From,To\n,B\nB,C").graph["warnings"][0]
    assert not read(write, tasks, "Predecessor,Task\n,B\nB,C").graph["warnings"]


def test_a_matrix_without_ids(write):
    rows = [row[1:] for row in matrix(blank=0)[1:]]
    assert by_place(read(write, "\n".join(map(str, TIMES)), spaced(rows))) == LAMP


def test_the_corner_of_a_matrix_settles_its_direction(write):
    assert "with A before B" in read(write, times_only(), matrix()).graph["warnings"][0]
    header, *rows = times_only()
    shuffled = [header, *rows[::-1][:6], *rows[:3]]
    with pytest.raises(ushape.InputError, match="write From/To in its corner"):
        read(write, shuffled, matrix())
    for rows in (matrix(corner="From/To"), matrix(corner="To/From", flipped=True)):
        graph = read(write, shuffled, rows)
        assert sorted(map(list, graph.edges)) == pairs()
        assert not graph.graph["warnings"]


@pytest.mark.parametrize("ids", [LETTERS, NUMBERS])
@pytest.mark.parametrize(
    "arcs",
    [
        matrix,
        lambda ids: [["From", "To"], *pairs(ids)],
        lambda ids: [["Arcs"], *in_cells("{} -> {}", ids)],
    ],
)
def test_arcs_beside_and_under_the_tasks(write, ids, arcs):
    tasks = times_only(ids)
    for rows in (beside(tasks, [["", *row] for row in arcs(ids)]), [*tasks, [], *arcs(ids)]):
        assert by_place(read(write, rows)) == LAMP


def test_a_matrix_as_further_columns_of_the_tasks(write):
    rows = beside(times_only(NUMBERS), [row[1:] for row in matrix(NUMBERS, blank=0)])
    assert by_place(read(write, rows)) == LAMP


def test_another_sheet_is_searched_only_for_want_of_precedence(write):
    distances = matrix(flipped=True)
    assert by_place(read(write, as_xlsx(Tasks=table(), Other=distances))) == LAMP
    notes = [["Made by"], ["Time study"], ["Second shift"]]
    assert by_place(read(write, as_xlsx(Tasks=times_only(), Notes=notes))) == LAMP_WITHOUT_ARCS


def test_bare_pairs_on_a_sheet_need_its_name(write):
    tasks, arcs = times_only(NUMBERS), pairs(NUMBERS)
    assert by_place(read(write, as_xlsx(Tasks=tasks, Precedence=arcs))) == LAMP
    with pytest.raises(ushape.InputError, match=r"sheet 'Other': .*\n.* give --arcs Other"):
        read(write, as_xlsx(Tasks=tasks, Other=arcs))


def test_arcs_by_row_number_may_count_from_zero(write):
    from_zero = pairs(range(9))
    assert by_place(read(write, table(header="Name,Time", fields="dt"), from_zero)) == LAMP
    with pytest.raises(ushape.InputError, match="the arcs count from 0, but the tasks from 1"):
        read(write, times_only(NUMBERS), from_zero)


@pytest.mark.parametrize(
    "text",
    [
        "digraph{A->B->C->I;B->E;D->{E F};{E;F}->G;G->H->I}",
        '// lamp\nstrict digraph "the lamp" {\n rankdir=LR; node [shape=box]\n'
        ' A [label="a -> b; }"]\n "A" -> B:n [label="x"]; /* B -> A */ B -> C; C -> I\n'
        " subgraph cluster_0 { B -> E; D -> E; D -> F }\n {rank=same; E; F}\n"
        " E -> G; F -> G; H -> G [dir=back]; H -> I; A -> D [style=invis]\n}",
    ],
)
def test_dot(write, text):
    assert by_place(read(write, times_only(), text)) == LAMP


@pytest.mark.parametrize(
    ("body", "arcs"),
    [
        ("edge [dir=back]; B -> A; C -> B", "AB BC"),
        ('A -> B; EDGE ["dir"="back"]; C -> B', "AB BC"),
        ("edge [dir=back]; B -> A; B -> C [dir=forward]", "AB BC"),
        ("edge [dir=back]; edge [color=red]; B -> A; edge [dir=forward]; B -> C", "AB BC"),
        ("A -> B; edge [style=invis]; A -> C; B -> C [style=solid]", "AB BC"),
        ('edge [style="bold,invis"]; A -> C; edge [style=""]; A -> B', "AB"),
        ("{ edge [style=invis]; A -> C } A -> B", "AB"),
        ("edge [dir=back]; subgraph s { { B -> A } }", "AB"),
        ("subgraph s { A -> B } edge [dir=back]; subgraph s { C -> B }", "AB BC"),
        ("subgraph s { edge [dir=back] } A -> B; subgraph s { C -> B } { C -> D }", "AB BC CD"),
        ("A -> { edge [style=invis]; B -> C }", "AB AC"),
        ("edge [dir=back]; { C -> B } -> A", "AB AC BC"),
        ("node [style=invis]; graph [dir=back]; A -> B [label=back]", "AB"),
    ],
)
def test_dot_defaults_hold_from_their_place_to_the_end_of_their_braces(write, body, arcs):
    graph = read(write, times_only(), f"digraph {{ {body} }}")
    assert sorted(map("".join, graph.edges)) == arcs.split()


def test_dot_nodes_may_bear_the_ids_as_labels(write):
    nodes = "".join(f'n{n} [label="{name}"];' for n, name in zip(NUMBERS, NAMES, strict=True))
    text = f"digraph {{ {nodes} {spaced(in_cells('n{} -> n{}'))} }}"
    assert by_place(read(write, times_only(NAMES), text)) == LAMP


@pytest.mark.parametrize(
    ("arcs", "words"),
    [
        ("graph { A -- B }", "one digraph"),
        ("digraph {\n A -> B\n B -> \n}", "line .: not valid DOT"),
        ("digraph { A -> Z }", "Z, which is not a task"),
        ("digraph " + "{" * 99 + "}" * 99, "too nested"),
        ("A -> B\nB C\nC -> D", "row 2: expected an arc"),
        ("From,To\nA,B\n,C\nB,C", "row 3: an arc has only one end"),
        ([*matrix()[:2], ["B", "", "", "?"], *matrix()[3:]], "row 3: '\\?' is no mark"),
        ("Dear colleague, hello, again", "found no arcs"),
    ],
)
def test_faulty_arcs(write, capsys, arcs, words):
    with pytest.raises(ushape.InputError, match=f"arcs.txt.*{words}"):
        read(write, times_only(), arcs)
    assert not capsys.readouterr().out
