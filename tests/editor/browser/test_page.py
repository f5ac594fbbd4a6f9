"""The rest of the page: pasting, limits, what-ifs, the solver at work, and a second tab."""

from playwright.sync_api import expect

from benchmarks.editor.driving import block, button, drag, zone
from tests.editor.browser.effort import thorough_only
from tests.editor.tabs import TABLE
from tests.support.networks import hard_network

CELLS = "Task\tBasic\tPlus\tPredecessors\tSD\nA\t7\t3\t\t1\nB\t9\t9\tA\t0\nC\t3\t7\tB\t1\n"


def test_pasted_cells_with_models_demand_and_a_what_if(visit, address):
    page = visit(address)
    button(page, "Paste cells").click()
    page.get_by_role("textbox").fill(CELLS)
    button(page, "Read").click()
    page.get_by_text("Stage limits", exact=True).click()
    for model in ("Basic", "Plus"):
        button(page, "Add a model").click()
        page.get_by_label("Column", exact=True).last.select_option(model)
        page.get_by_label("Demand", exact=True).last.fill("180")
    page.get_by_label("By demand and hours").check()
    page.get_by_label("Working hours").fill("1")
    button(page, "Open the board").click()
    expect(page.locator("#begin .refusal")).to_have_text("Choose the unit of the task times")
    page.get_by_label("Times are in").select_option("seconds")
    button(page, "Open the board").click()
    expect(page.locator(".axis .cycle")).to_have_text("Cycle time10 s")
    page.get_by_label("Times shown").select_option("Basic")
    expect(block(page, "A").locator(".time")).to_have_text("7")

    button(page, "Line setup").click()
    page.get_by_label("Worst models within").fill("1.2")
    button(page, "Apply").click()
    expect(page.locator("#findings")).to_contain_text("peaks at 14")
    block(page, "A").dblclick()
    page.get_by_label("Basic", exact=True).fill("5")
    page.keyboard.press("Enter")
    expect(page.locator("#verdict-title")).to_have_text("Feasible")

    button(page, "Add task").click()
    page.get_by_label("Task", exact=True).fill("D")
    page.get_by_label("Plus", exact=True).fill("4")
    page.keyboard.press("Enter")
    expect(page.locator("#findings")).to_have_text("Task D is in no stage.")
    drag(page.locator("#tray .task"), zone(page, 3))
    expect(page.locator("#stations .value")).to_have_text("3")
    button(page, "Remove").click()
    expect(page.locator("#stations .value")).to_have_text("2")


@thorough_only
def test_the_board_answers_while_the_solver_works_until_stop(board_of):
    graph = hard_network()
    rows = (f"{t},{time},{';'.join(graph.pred[t])}" for t, time in graph.nodes(data="time"))
    page = board_of("\n".join(["Task,Time,Predecessors", *rows]), cycle_time=1000)
    button(page, "Solve").click()
    expect(page.locator("#progress")).to_contain_text("best so far")
    drag(zone(page, 1).locator(".task").first, zone(page, 2))
    expect(page.locator("#findings")).to_contain_text("overloaded")
    page.locator("#stop").click()
    expect(page.locator("#news")).to_contain_text("Stopped.")
    expect(page.locator("#findings")).to_contain_text("overloaded")


@thorough_only
def test_a_second_tab_cannot_overwrite_the_first(visit, address, board_of):
    first, second = board_of(TABLE), visit(address)
    second.goto(first.url)
    block(second, "B").click()
    block(first, "A").press("p")
    expect(first.locator("#about")).to_contain_text("1 task pinned")
    button(second, "Remove").click()
    expect(second.locator("#toast")).to_contain_text("changed meanwhile, in another tab")
    expect(block(second, "A").locator(".pin")).to_be_visible()
    expect(block(second, "B")).to_be_visible()


def test_a_form_left_open_overwrites_nothing_that_another_tab_saved(visit, address, board_of):
    first, second = board_of(TABLE), visit(address)
    second.goto(first.url)
    for page in (second, first):
        block(page, "A").dblclick()
    first.get_by_label("Time (min)").fill("3")
    first.get_by_label("Description").fill("Saw the board")
    first.keyboard.press("Enter")
    expect(block(first, "A")).to_contain_text("Saw the board")

    second.evaluate("dispatchEvent(new Event('focus'))")
    expect(block(second, "A")).to_contain_text("Saw the board")
    second.get_by_label("Time (min)").fill("2")
    second.keyboard.press("Enter")
    expect(second.locator("#task-dialog .refusal")).to_contain_text("was changed to “3” meanwhile")
    expect(block(second, "A").locator(".time")).to_have_text("3")
    second.keyboard.press("Enter")
    expect(block(second, "A")).to_have_text("2A Saw the board")


@thorough_only
def test_a_project_is_renamed_in_the_header(board_of):
    page = board_of(TABLE)
    page.locator("#title").fill("Lamp")
    page.keyboard.press("Enter")
    expect(page).to_have_title("Lamp · ushape")


@thorough_only
def test_a_file_past_the_limit_is_refused_without_being_sent(visit, address, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(50_000_001)
    page = visit(address)
    expect(page.locator("#drop")).to_be_visible()
    page.locator("#file").set_input_files(file.name)
    expect(page.locator("#toast")).to_have_text("huge.csv is larger than 50 MB, the limit.")
