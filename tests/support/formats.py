"""Write tables in each format, with other libraries than the product's."""

import csv
import io

import odf.opendocument
import odf.table
import odf.text
import openpyxl
import xlwt


def as_text(rows, separator=",", line_end="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(rows)
    return text.getvalue()


def as_xlsx(hidden=(), **sheets):
    workbook, data = openpyxl.Workbook(), io.BytesIO()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    workbook.save(data)
    return data.getvalue()


def as_xls(rows):
    workbook, data = xlwt.Workbook(), io.BytesIO()
    sheet = workbook.add_sheet("Tasks")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    workbook.save(data)
    return data.getvalue()


def as_ods(rows):
    document, data = odf.opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    table = odf.table.Table(name="Tasks")
    for row in rows:
        table.addElement(line := odf.table.TableRow())
        for value in row:
            kind = (
                {"valuetype": "string"}
                if isinstance(value, str)
                else {"valuetype": "float", "value": value}
            )
            line.addElement(cell := odf.table.TableCell(**kind))
            cell.addElement(odf.text.P(text=str(value)))
    document.spreadsheet.addElement(table)
    document.write(data)
    return data.getvalue()


def essence(graph):
    """What two readings of a network must share."""
    return dict(graph.nodes(data="time")), set(graph.edges)
