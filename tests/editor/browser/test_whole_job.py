"""From a messy workbook to a checked export, by mouse and by keyboard alone."""

import openpyxl
import pytest
from playwright.sync_api import expect

from benchmarks.editor.driving import block, button, carry, drag, editor, zone
from tests.editor.browser.hands import drop_file, saved
from tests.support.effort import THOROUGH

ODD = '<img src=x onerror="alert(1)">'
ROWS = [
    ["Line study, lamp"],
    [],
    ["Ref", "Description", "Old time", "New time", "Predecessors"],
    ["A", "Place the base", 5, 4, None],
    ["B", ODD, 9, 6, "A"],
    ["C", "Thread the cable", 7, 5, "B"],
    ["D", "Fit the shade", 8, 7, "C"],
    ["E", "Test", 4, 3, "D"],
    ["F", "Pack", 3, 2, "E"],
    ["Total", None, 36, 27, None],
]


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Ask the planner before you change this"])
    sheet = book.create_sheet("Tasks")
    for row in ROWS:
        sheet.append(row)
    book.save(tmp_path / "lamp.xlsx")
    return tmp_path / "lamp.xlsx"


def stage_of(page, task):
    return int(page.locator(".stage", has=block(page, task)).get_attribute("data-stage"))


def test_the_whole_job(visit, autosave, workbook, run, tmp_path):
    original = workbook.read_bytes()
    with editor(autosave, "--threads", 1) as running:
        page = visit(running.address)
        drop_file(page, workbook)
        expect(page.locator("#remarks")).to_contain_text("New time")
        expect(button(page, "Open the board")).to_be_disabled()
        page.get_by_label("Time column").select_option(label="New time")
        expect(page.locator("#table-verdict")).to_have_text("6 tasks, 5 arcs")
        page.get_by_label("Cycle time", exact=True).fill("10")
        button(page, "Open the board").click()

        button(page, "Solve").click()
        expect(page.locator("#news")).to_have_text("3 stations, proved the fewest.")
        expect(block(page, "B")).to_contain_text(ODD)
        button(page, "Scenarios").click()
        page.get_by_label("Name of the scenario").fill("Solved")
        button(page, "Keep the board").click()
        expect(page.locator("#compared")).to_contain_text("0 moves")
        button(page, "Close").click()

        verdict, first = page.locator("#verdict-title"), zone(page, 1, ".leg.front")
        carry(block(page, "D"), first)
        expect(page.locator("#carried")).to_contain_text("must come before task D")
        expect(block(page, "C")).to_have_attribute("data-relation", "before")
        expect(block(page, "E")).to_have_attribute("data-relation", "after")
        page.mouse.up()
        expect(page.locator("#findings")).to_contain_text("Stage 1 is overloaded")
        expect(page.locator('.broken[data-task="D"]')).to_have_count(2)  # in both views
        button(page, "Undo").click()
        expect(verdict).to_have_text("Feasible")

        target = stage_of(page, "D")
        drag(block(page, "C"), zone(page, target))
        expect(verdict).to_contain_text("problem")
        for task in "CD":
            block(page, task).click()
            button(page, "Pin").click()
            expect(block(page, task).locator(".pin")).to_be_visible()
        button(page, "Repair").click()
        expect(page.locator("#news")).to_contain_text("task C is pinned to stage")
        button(page, "Unpin").click()
        pinned_at = stage_of(page, "C")
        button(page, "Repair").click()
        expect(verdict).to_have_text("Feasible")
        assert stage_of(page, "C") == pinned_at != stage_of(page, "D")

        button(page, "Scenarios").click()
        expect(page.locator(".miniature")).to_have_count(2)
        expect(page.locator("#compared dl")).to_contain_text(["feasible", "feasible"])
        page.reload()
        expect(verdict).to_have_text("Feasible")
        board = page.locator(".stage .leg").all_text_contents()

    with editor(autosave) as running:  # the first was killed; this has another port and token
        page = visit(running.address)
        page.get_by_role("link", name="lamp.xlsx").click()
        expect(page.locator(".stage .leg")).to_have_text(board)
        expect(button(page, "Undo")).to_have_attribute("title", "Undo: Repair")
        button(page, "Export").click()
        report, *balances = (
            saved(page, tmp_path, page.locator(f"[data-export={kind}]").click)
            for kind in ("report", "workbook", "json")
        )

    assert "Thread the cable" in report.read_text(encoding="utf-8")
    for balance in balances:
        checked = run("check", workbook, balance, "--time-column", "New time", "--json").json
        legs = [stage[side] for stage in checked["stages"] for side in ("front", "back")]
        assert list(map("".join, legs)) == board[:-2]
    assert run("solve", workbook, "--time-column", "New time", "--start", balance).status == 0
    assert workbook.read_bytes() == original


@pytest.mark.thorough
@pytest.mark.skipif(not THOROUGH, reason="long; it runs with USHAPE_THOROUGH=1")
def test_the_whole_job_by_keyboard_alone(visit, autosave, workbook, run, tmp_path):
    def tab_to(target, key=None):
        expect(target).to_be_visible()
        for _ in range(60):
            if target.evaluate("element => element === document.activeElement"):
                return key and page.keyboard.press(key)
            page.keyboard.press("Tab")
        pytest.fail(f"Tab does not reach {target}")

    def press(*keys):
        for key in keys:
            page.keyboard.press(key)

    with editor(autosave, "--threads", 1) as running:
        page = visit(running.address)
        with page.expect_file_chooser() as chooser:
            tab_to(button(page, "Choose a file"), "Enter")
        chooser.value.set_files(workbook)
        tab_to(page.get_by_label("Time column"), "End")
        press("ArrowUp")
        expect(page.locator("#table-verdict")).to_have_text("6 tasks, 5 arcs")
        tab_to(page.get_by_label("Cycle time", exact=True))
        press("1", "0", "Enter")
        tab_to(button(page, "Solve"), "Enter")
        expect(page.locator("#news")).to_contain_text("3 stations")
        tab_to(button(page, "Scenarios"), "Enter")
        press("S", "Enter")
        expect(page.locator("#compared")).to_contain_text("0 moves")
        press("Escape")

        verdict = page.locator("#verdict-title")
        tab_to(page.get_by_label("Find a task"), "D")
        press("Enter", "Space", "Home", "ArrowUp")
        expect(page.locator("#carried")).to_contain_text("Stage 1, front: Task C")
        press("Space")
        expect(verdict).to_have_text("2 problems")
        expect(block(page, "D")).to_be_focused()
        press("Control+z")
        expect(verdict).to_have_text("Feasible")

        press("Space", "Home", "n", "ArrowUp", "Enter")  # to a new first stage
        expect(zone(page, 1)).to_contain_text("Fit the shade")
        press("Home", "ArrowRight")
        expect(block(page, "A")).to_be_focused()
        press("p")
        expect(button(page, "Solve the rest")).to_be_visible()
        tab_to(button(page, "Repair"), "Enter")
        expect(verdict).to_have_text("Feasible")
        assert stage_of(page, "A") == 2
        tab_to(button(page, "Scenarios"), "Enter")
        expect(page.locator(".miniature")).to_have_count(2)

    with editor(autosave) as running:
        page = visit(running.address)
        tab_to(page.get_by_role("link", name="lamp.xlsx"), "Enter")
        tab_to(button(page, "Export"), "Enter")
        path = saved(page, tmp_path, lambda: tab_to(page.locator("[data-export=json]"), "Enter"))
    checked = run("check", workbook, path, "--time-column", "New time", "--json").json
    assert "A" in checked["stages"][1]["front"]
