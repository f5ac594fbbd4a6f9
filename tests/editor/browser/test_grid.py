"""The task grid behaves like a spreadsheet."""

from playwright.sync_api import expect

from benchmarks.editor.driving import block, button, cell, drag, node
from tests.editor.browser.effort import thorough_only
from tests.editor.tabs import TABLE

LAMP = {
    "Place the base": 20,
    "Fit the stem": 35,
    "Thread the cable": 25,
    "Wire the switch": 40,
    "Fit the socket": 30,
    "Glue the felt": 15,
    "Fit the shade": 25,
    "Screw in the bulb": 10,
    "Test": 20,
    "Pack": 20,
}
ARCS = [(1, 2), (2, 3), (3, 4), (3, 5), (1, 6), (5, 7), (5, 8), (4, 9), (8, 9), (9, 10), (7, 10)]
COUNT_PRESSES = """addEventListener("pointerdown", () => {
  sessionStorage.presses = Number(sessionStorage.presses ?? 0) + 1;
}, true)"""


def type_in(page, text):
    """Type as fast as the browser takes it, with a tab for Tab and a line break for Enter."""
    for letter in text:
        page.keyboard.press({"\t": "Tab", "\n": "Enter"}.get(letter, letter))


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def row(page, number):
    return page.locator(f'#rows > [aria-rowindex="{number + 2}"] > [role=gridcell]')


def test_from_nothing_to_a_solved_line_in_at_most_25_actions(visit, address):
    page = visit(address)
    page.add_init_script(COUNT_PRESSES)
    page.reload()
    button(page, "Start from nothing").click()
    expect(page.locator("#entry")).to_be_focused()
    expect(page.locator("#verdict-title")).to_have_text("Not balanced yet")
    type_in(page, "".join(f"{name}\t{time}\n" for name, time in LAMP.items()))
    expect(row(page, 9)).to_have_text(["10", "Pack", "20", ""])
    button(page, "Precedence").click()
    for count, (before, after) in enumerate(ARCS, 1):
        drag(node(page, before), node(page, after))
        expect(page.locator(".arc")).to_have_count(count)
    button(page, "Solve").click()
    expect(page.locator("#bound")).to_contain_text("met: optimal")
    expect(page.locator("#stations .value")).to_have_text("4")
    expect(page.locator(".node .badge:not(.none)")).to_have_count(10)
    button(page, "Board").click()
    expect(block(page, "10")).to_contain_text("Pack")
    assert len(ARCS) < int(page.evaluate("sessionStorage.presses")) <= 25


def test_a_refused_entry_stays_in_its_cell_until_it_is_mended(board_of):
    page = board_of(TABLE, "tasks")
    cell(page, 0, 2).click()
    type_in(page, "4x\n8\n")
    expect(page.locator("#grid-note")).to_contain_text("The time of task A is '4x'")
    expect(row(page, 1)).to_have_text(["B", "", "8", "A", "drill", "OP20"])
    expect(cell(page, 0, 2)).to_have_text("4x")
    press(page, "Control+ArrowUp", "F2", "Backspace", ",", "5", "Enter")
    expect(cell(page, 0, 2)).to_have_text("4.5")
    expect(page.locator("[aria-invalid]")).to_have_count(0)
    press(page, "7", "Escape", "Control+z")
    expect(cell(page, 0, 2)).to_have_text("4")
    expect(cell(page, 1, 2)).to_have_text("8")


def test_copy_paste_fill_clear_and_remove(board_of):
    page = board_of(TABLE, "tasks")
    cell(page, 1, 2).click()
    press(page, "Shift+ArrowDown", "Shift+ArrowRight", "Control+c")
    assert page.evaluate("navigator.clipboard.readText()") == "9\tA\n6\tB"
    expect(page.locator("#inspector h2")).to_have_text("2 tasks selected")
    cell(page, 3, 2).click()
    press(page, "Control+v")
    expect(row(page, 4)).to_have_text(["E", "", "6", "B", "", ""])
    cell(page, 2, 4).click()
    press(page, "Shift+ArrowDown", "Control+d")
    expect(cell(page, 3, 4)).to_have_text("saw")
    press(page, "Delete")
    expect(cell(page, 2, 4)).to_be_empty()
    press(page, "Shift+Space", "Delete")
    expect(page.locator("#rows .id")).to_have_text(["A", "B", "E", ""])


@thorough_only
def test_an_added_column_is_a_rule_or_a_limit_at_once(board_of):
    page = board_of(TABLE, "tasks")
    button(page, "Add column").click()
    page.get_by_label("Kind of column").select_option("machine_time")
    button(page, "Add").click()
    expect(page.locator("#entry")).to_be_focused()
    type_in(page, "7\n")
    expect(page.locator("#findings")).to_contain_text("machine")
    expect(page.locator('#rows [data-task="A"] .warning')).to_be_visible()


@thorough_only
def test_a_long_table_draws_only_the_rows_in_view_and_finds_the_others(board_of):
    rows = (f"T{task},1,{f'T{task - 1}' if task else ''}" for task in range(300))
    page = board_of("\n".join(["Task,Time,Predecessors", *rows]), "tasks", cycle_time=100)
    page.get_by_label("Find a task").fill("T250")
    press(page, "Enter")
    expect(cell(page, 250, 0)).to_be_in_viewport()
    assert page.locator("#rows > *").count() < 60


@thorough_only
def test_an_entry_left_open_overwrites_nothing_that_another_tab_saved(visit, address, board_of):
    first, second = board_of(TABLE, "tasks"), visit(address)
    second.goto(first.url)
    cell(second, 0, 2).click()
    press(second, "2")
    second.locator("#entry").dispatch_event("blur")
    cell(first, 0, 2).click()
    type_in(first, "3\n")
    expect(button(first, "Undo")).to_have_attribute("title", "Undo: Edit task A")
    second.evaluate("dispatchEvent(new Event('focus'))")
    expect(cell(second, 0, 2)).to_have_text("3")
    press(second, "Enter")
    expect(second.locator("#grid-note")).to_contain_text("changed meanwhile")


@thorough_only
def test_a_tap_chooses_a_cell_and_a_second_opens_it(board_of):
    page = board_of(TABLE, "tasks", has_touch=True)
    cell(page, 1, 2).tap()
    expect(page.locator("#entry")).to_have_attribute("inputmode", "none")
    cell(page, 1, 2).tap()
    expect(page.locator("#entry")).to_have_attribute("inputmode", "text")
    type_in(page, ".5\n")
    expect(cell(page, 1, 2)).to_have_text("9.5")
