"""Every format: written, saved again, damaged, and too large."""

import io
import json
import random
import subprocess
import sys
import zipfile
from decimal import Decimal

import openpyxl
import pytest

import ushape
from tests.support.effort import cases
from tests.support.formats import as_ods, as_text, as_xls, as_xlsx, essence
from tests.support.networks import random_network


def table(graph):
    rows = [
        [task, float(time), ", ".join(graph.pred[task])] for task, time in graph.nodes(data="time")
    ]
    return [["Task", "Time", "Predecessors"], *rows]


def as_in2(graph):
    times = [str(time) for _, time in graph.nodes(data="time")]
    return "\n".join([str(len(graph)), *times, *map(",".join, graph.edges), "-1,-1"])


def as_alb(graph):
    times = [f"{task} {time}" for task, time in graph.nodes(data="time")]
    head = ["<number of tasks>", str(len(graph)), "<cycle time>", "9", "<order strength>", "0,5"]
    arcs = map(",".join, graph.edges)
    return "\n".join([*head, "<task times>", *times, "<precedence relations>", *arcs, "<end>"])


def as_json(graph):
    tasks = [
        {"id": t, "time": float(d), "predecessors": [*graph.pred[t]]}
        for t, d in graph.nodes(data="time")
    ]
    return json.dumps({"tasks": tasks}, indent=1)


TEXTS = {
    "in2": as_in2,
    "alb": as_alb,
    "json": as_json,
    "csv": lambda graph: as_text(table(graph)),
    "semicolons": lambda graph: as_text(table(graph), ";").replace(".", ","),
    "tsv": lambda graph: as_text(table(graph), "\t"),
}
WORKBOOKS = {
    "xlsx": lambda graph: as_xlsx(Tasks=table(graph)),
    "xls": lambda graph: as_xls(table(graph)),
    "ods": lambda graph: as_ods(table(graph)),
}
RESAVINGS = [
    lambda text: text.encode("utf-16"),
    lambda text: text.encode("utf-16-le"),
    lambda text: text.encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r\n") + "\r\n\x1a",
    lambda text: text.replace("\n", "\r"),
    lambda text: text.replace("\n", " \n\n"),
    lambda text: text.upper(),
]
DOUBTFUL_RESAVINGS = [
    lambda text: "Line 4, week 12\n\n" + text,
    lambda text: text.replace(".", ","),
    lambda text: text.replace(",", ";"),
    lambda text: text.replace(",", ", "),
    lambda text: text.replace("\t", " "),
    lambda text: text.replace("\n", ";\n"),
]


def graphs(count):
    rng = random.Random(0)
    for _ in range(count):
        graph = random_network(rng, rng.randint(1, 25), 400)
        unit = rng.choice([1, 100])
        for node in graph.nodes.values():
            node["time"] = Decimal(node["time"]) / unit
        yield graph


@pytest.mark.thorough
@pytest.mark.parametrize("kind", [*TEXTS, *WORKBOOKS])
def test_what_is_written_is_read_back(write, kind):
    for graph in graphs(cases(15, 60) if kind in TEXTS else cases(2, 12)):
        assert essence(ushape.read(write((TEXTS | WORKBOOKS)[kind](graph), "any.name"))) == essence(
            graph
        )


@pytest.mark.thorough
@pytest.mark.parametrize("kind", TEXTS)
def test_saving_again_never_gives_another_network(write, kind):
    for graph in graphs(cases(5, 25)):
        for resave in RESAVINGS + DOUBTFUL_RESAVINGS:
            try:
                again = ushape.read(write(resave(TEXTS[kind](graph))))
            except ushape.InputError:
                assert resave in DOUBTFUL_RESAVINGS
            else:
                assert essence(again) == essence(graph)


def damaged(rng, data):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        junk = rng.choice(
            [rng.randbytes(2), b"", b"9" * 30, *(bytes([b]) for b in b'",;.-:e[{<\n\t 0')]
        )
        data[at : at + rng.choice([0, 1, 2, 9, 10**6])] = junk
    return bytes(data)


def damaged_inside(rng, data):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(packed, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            target.writestr(
                name, damaged(rng, part) if "sheet1" in name or "content" in name else part
            )
    return packed.getvalue()


@pytest.mark.thorough
@pytest.mark.parametrize("kind", [*TEXTS, *WORKBOOKS])
def test_damage_only_ever_raises_our_own_error(write, kind):
    rng, refused = random.Random(1), 0
    for graph in graphs(count := cases(60, 300) if kind in TEXTS else cases(6, 30)):
        data = TEXTS[kind](graph).encode() if kind in TEXTS else WORKBOOKS[kind](graph)
        damage = rng.choice([damaged, damaged_inside]) if data.startswith(b"PK") else damaged
        try:
            ushape.hup(ushape.read(write(damage(rng, data))), 7)
        except ushape.InputError as error:
            assert "tasks.csv" in str(error)
            refused += 1
    assert refused > min(5, count // 6)


def test_in2_takes_redundant_arcs_and_ignores_what_follows_the_end(write):
    graph = ushape.read(
        write(b"4\r\n1.10\r\n0\r\n2\r\n5\r\n3,1\r\n3,1\r\n1,2\r\n3,2\r\n-1,-1\r\n\x94\r\n4,1\x1a")
    )
    assert essence(graph) == (
        {"1": Decimal("1.1"), "2": 0, "3": 2, "4": 5},
        {("3", "1"), ("1", "2"), ("3", "2")},
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("3\n1\n2", "announces 3 tasks but has 2 times"),
        ("3\n1\n2\n1,2\n2,3", "line 4: .* looks like an arc"),
        ("2\n1\n2\n3\n1,2", "line 4: expected an arc"),
        ("2\n1\nfive\n1,2", "line 3: task 2 has the time 'five'"),
        ("2\n1\n-5\n1,2", "line 3: task 2 has a negative time"),
        ("2\n1\n5\n1,3", "line 4: .* 3, which is not a task"),
        ("2\n1\n5\n1,2\n2,1", "1 -> 2 -> 1"),
        ("0", "expected 1 or more"),
        ("99999999999\n1", "20,000"),
        ("<number of tasks>\n1\n<task times>\n1 5", "cut short"),
        (
            "<number of tasks>\n2\n<task times>\n1 5\n1 6\n<precedence relations>\n<end>",
            "already in line 4",
        ),
        (
            "<number of tasks>\n1\n<cycle time>\n0\n<task times>\n1 5\n"
            "<precedence relations>\n<end>",
            "line 4",
        ),
    ],
)
def test_errors_in_benchmark_files(write, text, words):
    with pytest.raises(ushape.InputError, match=words):
        ushape.read(write(text))


def test_a_file_beyond_the_size_limit_is_refused(write):
    with pytest.raises(ushape.InputError, match="50 MB"):
        ushape.read(write(b"1\n" * 25_000_001))


def test_a_workbook_that_unpacks_beyond_the_limit_is_refused(write):
    data = io.BytesIO(as_xlsx(S=[["Task", "Time"], ["A", 1]]))
    with zipfile.ZipFile(data, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/padding", bytes(60_000_000))
    with pytest.raises(ushape.InputError, match="unpacks to more than 50 MB"):
        ushape.read(write(data.getvalue()))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit on memory")
@pytest.mark.parametrize("cell", ["XFD1048576", "J1000000"])
def test_a_vast_sheet_is_refused(tmp_path, cell):
    workbook = openpyxl.Workbook()
    workbook.active["A1"] = workbook.active[cell] = "x"
    workbook.save(tmp_path / "vast.xlsx")
    with pytest.raises(ushape.InputError, match="too large"):
        ushape.read(tmp_path / "vast.xlsx")


def test_hup_on_in2_loads_no_heavy_library(instances):
    script = "import sys, ushape.heuristic.__main__ as m; m.main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, instances / "wall_clock.in2", "30"]
    loaded = set(subprocess.check_output(command, text=True).split())
    assert "networkx" in loaded
    assert not loaded & {
        "python_calamine",
        "xlsxwriter",
        "numba",
        "numpy",
        "pulp",
        "highspy",
        "matplotlib",
    }
