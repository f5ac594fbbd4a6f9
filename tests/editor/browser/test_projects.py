"""Pointing at a sheet, and keeping, handing on and updating a project."""

import openpyxl
import pytest
from playwright.sync_api import expect

from benchmarks.editor.driving import block, button, editor
from tests.editor.browser.hands import drop_file, saved
from tests.support.effort import cases

ODD = "<b>cell & 4"
LAMP = """Task,Description,Time (s),Predecessors
A,Place the base,4,
B,Fit the arm,6,A
C,Thread the cable,5,B
D,Pack,3,C
"""
STUDY = [
    ["Time study", None, None, None, None, None, None, "Task", "Time"],
    ["Line", "Lamps", None, None, None, None, None, "Audit", 30],
    [None, None, None, None, None, None, None, "Training", 45],
    [None, "Pos", "What", "Mon", "Tue", "Follows", None, "Meeting", 20],
    [None, "a", "Place the base", 4, 6, None, None, "Cleaning", 15],
    [None, "b", "Fit the arm", 7, 9, "a"],
    [None, "c", "Pack", 2, 3, "b"],
    [None, "Checked by", "JK", 12, 3],
]


def cell(page, name):
    row, column = int(name[1:]) - 1, ord(name[0]) - ord("A")
    return page.locator(f'#cells td[data-row="{row}"][data-column="{column}"]')


def open_board(page, table, cycle_time="10"):
    drop_file(page, table)
    page.get_by_label("Cycle time", exact=True).fill(cycle_time)
    button(page, "Open the board").click()
    expect(page.locator("#verdict-title")).to_be_visible()


def pin_and_keep(page, task, scenario):
    block(page, task).click()
    button(page, "Pin").click()
    button(page, "Scenarios").click()
    page.get_by_label("Name of the scenario").fill(scenario)
    button(page, "Keep the board").click()
    expect(page.locator("#scenarios")).to_contain_text(scenario)
    button(page, "Close").click()


@pytest.mark.thorough
@pytest.mark.parametrize("by_finger", [False, True][: cases(1, 2)])
def test_a_sheet_opens_by_pointing_alone(visit, address, tmp_path, by_finger):
    book = openpyxl.Workbook()
    for row in STUDY:
        book.active.append(row)
    book.save(tmp_path / "study.xlsx")
    page = visit(address, has_touch=by_finger)
    drop_file(page, tmp_path / "study.xlsx")
    expect(cell(page, "B8")).to_have_text("Checked by")

    def point(target):
        target.tap() if by_finger else target.click()

    if by_finger:
        point(cell(page, "F7"))
        point(cell(page, "B4"))
    else:
        cell(page, "B4").drag_to(cell(page, "F7"))
    expect(page.get_by_label("Range")).to_have_value("B4:F7")
    reading = "One of several stopwatch readings"
    for header, role, tag in [
        ("B4", "Task id", "task"),
        ("D4", reading, "reading"),
        ("E4", reading, "reading"),
        ("F4", "Predecessors", "predecessors"),
    ]:
        point(cell(page, header))
        with page.expect_response("**/api/table"):
            point(button(page, role))
        expect(button(page, f"{header[0]}: {tag}")).to_be_visible()
    expect(page.locator("#table-verdict")).to_have_text("3 tasks, 2 arcs")
    page.get_by_label("Cycle time", exact=True).fill("10")
    button(page, "Open the board").click()
    expect(block(page, "b")).to_contain_text("8")
    expect(block(page, "c")).to_contain_text("2.5")


def test_a_saved_file_is_renamed_and_opened_in_an_editor_with_no_autosaves(
    visit, address, write, autosave, tmp_path
):
    page = visit(address)
    drop_file(page, write(LAMP, "lamp.csv"))
    page.get_by_label("By demand and hours").check()
    typed = {"Units to make": "2295", "Working hours": "7:30", "OEE": "85"}
    for label, text in typed.items():
        page.get_by_label(label).fill(text)
    button(page, "Open the board").click()
    pin_and_keep(page, "B", "First try")
    board = page.locator(".stage .leg").all_text_contents()
    path = saved(page, tmp_path, button(page, "Save").click)
    assert path.name == "lamp.ushape"

    with editor(autosave) as running:
        page = visit(running.address)
        expect(page.locator("#drop")).to_be_visible()
        expect(page.locator("#saved")).to_be_hidden()
        drop_file(page, path.rename(path.with_name("Cell 4.ushape")))
        expect(page.locator("#title")).to_have_text("Cell 4")
        expect(page.locator(".stage .leg")).to_have_text(board)
        expect(block(page, "B").locator(".pin")).to_be_visible()
        button(page, "Line setup").click()
        for label, text in typed.items():
            expect(page.get_by_label(label)).to_have_value(text)
        button(page, "Cancel").click()
        button(page, "Scenarios").click()
        expect(page.locator("#scenarios")).to_contain_text("First try")
        page.close()


def test_an_update_shows_the_differences_keeps_the_work_and_can_be_undone(visit, address, write):
    page = visit(address)
    open_board(page, write(LAMP))
    pin_and_keep(page, "B", "First try")
    board = page.locator(".stage .leg").all_text_contents()
    newer = LAMP.replace("5,B", "4,B") + f"E,{ODD},1,D\n"
    drop_file(page, write(newer, "newer.csv"), on="#summary")
    expect(page.locator("#differences li")).to_have_text(
        [f"New task E: {ODD}", "Task C, time: 5 → 4", "Task D now comes before task E"]
    )
    page.locator("#update-dialog").get_by_role("button", name="Update").click()
    expect(page.locator("#findings")).to_have_text("Task E is in no stage.")
    expect(page.locator(".stage .leg")).to_have_text(board)
    expect(block(page, "B").locator(".pin")).to_be_visible()
    expect(button(page, "Undo")).to_have_attribute("title", "Undo: Update from newer.csv")
    button(page, "Undo").click()
    expect(page.locator("#verdict-title")).to_have_text("Feasible")
    expect(button(page, "Undo")).to_have_attribute("title", "Undo: Keep scenario First try")


def test_a_project_is_renamed_and_deleted_on_the_start_page(visit, address, write):
    page = visit(address)
    open_board(page, write(LAMP, "spare.csv"))
    page.goto(f"{address}?open")
    button(page, "Rename spare.csv").click()
    page.get_by_label("New name").fill(ODD)
    button(page, "Rename").click()
    page.get_by_role("link", name=ODD).click()
    expect(page.locator("#title")).to_have_text(ODD)
    page.goto(f"{address}?open")
    button(page, f"Delete {ODD}").click()
    button(page, "Delete").click()
    expect(page.get_by_role("link", name=ODD)).to_have_count(0)
    page.reload()
    expect(page.locator("#drop")).to_be_visible()
    expect(page.get_by_role("link", name=ODD)).to_have_count(0)


def test_a_result_document_waits_for_its_table(visit, address, write, run, tmp_path):
    table, result = write(LAMP), tmp_path / "line.json"
    run("check", table, write("task,stage\nA,1\nB,2\nC,3\nD,4\n", "b.csv"), 11, "-o", result)
    page = visit(address)
    drop_file(page, result)
    expect(page.locator("#notice")).to_contain_text("line.json is a result of ushape")
    drop_file(page, table)
    expect(page.get_by_label("Cycle time", exact=True)).to_have_value("11")
    button(page, "Open the board").click()
    expect(page.locator(".stage .block")).to_have_count(4)
    expect(page.locator('.stage[data-stage="4"]')).to_contain_text("Pack")

    button(page, "More…").click()
    page.get_by_role("button", name="Take the board for today's line").click()
    button(page, "More…").click()
    page.get_by_role("button", name="Rebalance from today's line").click()
    button(page, "Or 3 stations with 1 move").click()
    expect(page.locator("#news")).to_have_text("3 stations with 1 move, proved the fewest.")


def test_a_setup_dialog_left_open_does_not_overwrite_another_tab(visit, address, write):
    first = visit(address)
    open_board(first, write(LAMP))
    button(first, "Line setup").click()
    second = visit(address, first.url.removeprefix(address))
    button(second, "Line setup").click()
    second.get_by_label("Cycle time", exact=True).fill("12")
    button(second, "Apply").click()
    expect(second.locator("#setup-dialog")).to_be_hidden()

    first.evaluate("dispatchEvent(new Event('focus'))")
    first.get_by_label("Straight").check()
    button(first, "Apply").click()
    expect(first.locator("#setup-dialog .refusal")).to_contain_text("nothing was overwritten")
    expect(first.get_by_label("Cycle time", exact=True)).to_have_value("12")


def test_a_hint_fills_in_the_form(visit, address, instances):
    page = visit(address)
    drop_file(page, instances / "shaft_cell.csv")
    for column, letter in ("Machine time (s)", "D"), ("Machines", "E"):
        button(page, f"Use “{column}”").click()
        expect(button(page, f"{letter}: no role")).to_have_count(0)
    expect(page.get_by_label("Machine time", exact=True)).to_have_value("Machine time (s)")
    expect(page.locator("#remarks li")).to_have_count(0)
