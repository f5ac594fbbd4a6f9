"""What a spreadsheet shows is what is read; and what it cannot show is an error."""

import io
import struct
import zipfile

import odf.opendocument
import odf.table
import odf.text
import openpyxl
import pytest
import xlsxwriter
import xlwt

import ushape
from tests.support.formats import as_ods, as_xls, essence

HEADER = ["Task", "Time", "Predecessors", "together", "Station"]


def xlsx(rows, merges=(), hidden=()):
    """Merges are (top, bottom, left, right) and hidden rows count from 0. `=` starts a formula."""
    workbook, data = openpyxl.Workbook(), io.BytesIO()
    workbook.active.title = "Cover"
    sheet = workbook.create_sheet("Tasks")
    for row in rows:
        sheet.append(row)
    for top, bottom, left, right in merges:
        sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    for row in hidden:
        sheet.row_dimensions[row + 1].hidden = True
    workbook.save(data)
    return data.getvalue()


def xls(rows, merges=(), hidden=()):
    workbook, data = xlwt.Workbook(), io.BytesIO()
    sheet = workbook.add_sheet("Tasks")
    for number, row in enumerate(rows):
        sheet.row(number).hidden = number in hidden
        for column, cell in enumerate(row):
            sheet.write(number, column, xlwt.Formula(cell[1:]) if str(cell)[:1] == "=" else cell)
    sheet.merged_ranges.extend(merges)
    workbook.save(data)
    return data.getvalue()


def ods(rows, merges=(), hidden=()):
    document, data = odf.opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    table = odf.table.Table(name="Tasks")
    spans = {(t, c): (b - t + 1, right - c + 1) for t, b, c, right in merges}
    for number, row in enumerate(rows):
        line = odf.table.TableRow(visibility="collapse" if number in hidden else "visible")
        table.addElement(line)
        for column, value in enumerate(row):
            down, across = spans.get((number, column), (1, 1))
            cell = odf.table.TableCell(numberrowsspanned=down, numbercolumnsspanned=across)
            line.addElement(cell)
            if str(value)[:1] == "=":
                cell.setAttribute("formula", f"of:{value}")
            elif value != "":
                cell.setAttribute("valuetype", "string")
                cell.addElement(odf.text.P(text=str(value)))
    document.spreadsheet.addElement(table)
    document.write(data)
    return data.getvalue()


def with_xlsxwriter(rows):
    """A formula is (text, result). This library stores 0 where it is given no result."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                if isinstance(cell, tuple):
                    sheet.write_formula(number, column, cell[0], None, cell[1])
                else:
                    sheet.write(number, column, cell)
    return data.getvalue()


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_merged_cells_and_hidden_rows(write, save):
    rows = [HEADER, ["A", 6, "", "", "OP10"], ["B", 6, "A", "jig"], ["C", 4], ["Head"], ["D", 4]]
    merges = [(2, 3, 2, 2), (2, 3, 3, 3), (1, 3, 4, 4), (4, 4, 0, 4)]
    graph = ushape.read(write(save(rows, merges, hidden=[3, 5])), current="Station")
    assert set(graph.edges) == {("A", "B"), ("A", "C")}
    assert [node.get("together") for node in graph.nodes.values()] == [None, "jig", "jig", None]
    assert [station for _, station in graph.nodes(data="Station")] == ["OP10"] * 3 + [""]
    assert "Hidden in the workbook, but read as tasks: rows 4, 6." in graph.graph["warnings"]


def test_a_task_merged_over_a_row_for_each_predecessor(write):
    rows = [HEADER, ["A", 1], ["B", 2], ["C", 3, "A"], ["", "", "B"], ["D", 4, "C"]]
    graph = ushape.read(write(xlsx(rows, [(3, 4, 0, 0), (3, 4, 1, 1)])))
    assert essence(graph) == (
        {"A": 1, "B": 2, "C": 3, "D": 4},
        {("A", "C"), ("B", "C"), ("C", "D")},
    )


def test_a_merged_time_is_shared_between_models_but_not_between_tasks(write):
    models = xlsx([["Task", "A", "B"], ["x", 5], ["y", 1, 2]], [(1, 1, 1, 2)])
    assert ushape.read(write(models), models=["A", "B"]).nodes["x"] == {"A": 5, "B": 5}
    with pytest.raises(ushape.InputError, match=r"cell B3\): task B has no time"):
        ushape.read(write(xlsx([HEADER, ["A", 6], ["B"], ["C", 1]], [(1, 2, 1, 1)])))


@pytest.mark.parametrize(
    ("save", "column"), [(xlsx, 0), (xlsx, 1), (xlsx, 3), (xls, 2), (ods, 2), (with_xlsxwriter, 1)]
)
def test_a_formula_without_a_result_is_an_error(write, save, column):
    rows = [HEADER, ["A", 6, "", ""], ["B", 6, "A", ""], ["C", 4, "A", ""], ["D", 4, "A", ""]]
    rows[3][column] = "=A2"
    with pytest.raises(ushape.InputError, match=r"row 4 .*a formula that was never calculated"):
        ushape.read(write(save(rows)))


def test_formulas_with_results_or_out_of_the_way_do_no_harm(write):
    rows = [HEADER, ["A", ("=2*3", 6)], ["B", ("=0*3", 0), ("=A2", "A")]]
    assert essence(ushape.read(write(with_xlsxwriter(rows)))) == ({"A": 6, "B": 0}, {("A", "B")})
    rows = [[*HEADER[:2], "Share"], ["A", 6, "=B2/B4"], ["B", 2, "=B3/B4"], ["Total", "=B2+B3"]]
    assert essence(ushape.read(write(xlsx(rows))))[0] == {"A": 6, "B": 2}


def locked_xls():
    """The record after the first says that the rest is encrypted."""
    data = as_xls([HEADER])
    start = data.index(b"\x09\x08\x10\x00") + 20
    return data[:start] + struct.pack("<HH", 0x2F, 2) + data[start + 4 :]


def locked_ods():
    data = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(as_ods([HEADER]))) as source, zipfile.ZipFile(data, "w") as to:
        for name in source.namelist():
            entry = b"<manifest:encryption-data/></manifest:manifest>"
            to.writestr(name, source.read(name).replace(b"</manifest:manifest>", entry))
    return data.getvalue()


def locked_xlsx():
    """A compound file, as an xls file is, whose stream has another name."""
    name = "EncryptedPackage".encode("utf-16-le")
    return as_xls([HEADER]).replace("Workbook".encode("utf-16-le").ljust(len(name), b"\0"), name)


@pytest.mark.parametrize("locked", [locked_xls, locked_ods, locked_xlsx])
def test_a_password_is_named_as_the_cause(write, locked):
    with pytest.raises(ushape.InputError, match=r"tasks\.csv: .* protected by a password"):
        ushape.read(write(locked()))


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("import os; os._exit(3)", "ended with status 3"),
        ("import os; os._exit(0)", "ended with status 0 and no result"),
        ("import os; os.kill(os.getpid(), 9)", "signal 9|status 9"),
        ("raise ImportError('broken install')", "broken install"),
    ],
)
def test_the_worker_has_our_path_and_its_end_is_told_truly(write, monkeypatch, code, words):
    monkeypatch.syspath_prepend(write(code, "python_calamine.py").parent)
    with pytest.raises(ushape.InputError, match=f"cannot be opened: .*({words})"):
        ushape.read(write(xlsx([HEADER, ["A", 1]])))
