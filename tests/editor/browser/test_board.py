"""The board: several tasks at once, fingers, stations by choice, and what fits the screen."""

import pytest
from playwright.sync_api import expect

from benchmarks.editor.driving import block, button, carry, drag, touch, zone
from tests.editor.browser.effort import thorough_only
from tests.support.effort import cases


def table(*times):
    return "\n".join(["Task,Time,Predecessors", *(f"{n},{t}," for n, t in enumerate(times, 1))])


def test_several_tasks_are_moved_pinned_and_kept_apart(board_of):
    page = board_of(table(9, 8, 7, 6))
    block(page, "3").click()
    block(page, "4").click(modifiers=["Shift"])
    drag(block(page, "3"), zone(page, 1, ".leg.back"))
    expect(zone(page, 1, ".leg.back")).to_have_text("34")
    button(page, "Pin").click()
    expect(page.locator("#about")).to_contain_text("2 tasks pinned")
    button(page, "Keep apart").click()
    expect(page.locator("#findings")).to_contain_text("must be in different stages")
    button(page, "Lift").click()
    expect(page.locator("#verdict-title")).to_have_text("1 problem")


def test_a_swipe_scrolls_and_only_a_finger_that_rests_moves_a_task(board_of):
    page = board_of(table(*[9] * 30), has_touch=True)
    page.clock.install()  # or a busy machine would make a rest of the swipe
    page.clock.pause_at(2**32)
    touch(block(page, "6"), block(page, "2"))
    page.clock.resume()
    page.wait_for_function("document.getElementById('scroller').scrollLeft > 0")
    expect(button(page, "Undo")).to_have_attribute("title", "Nothing to undo")
    page.reload()
    touch(block(page, "1"), zone(page, 3, ".leg.back"), rest=True)
    expect(button(page, "Undo")).to_have_attribute("title", "Undo: Move task 1")


@thorough_only
def test_a_drop_says_when_it_takes_another_station(board_of):
    page = board_of(table(6, 6, 6), limits={"max_parallel": "2"})
    carry(block(page, "3"), zone(page, 1))
    expect(page.locator("#carried")).to_contain_text("It fits, and the stage then has 2 stations")
    page.mouse.up()
    expect(zone(page, 1, ".head")).to_contain_text("×2")
    expect(page.locator("#verdict-title")).to_have_text("Feasible")


@pytest.mark.thorough
@pytest.mark.parametrize("tasks_a_stage", cases([4], [4, 20]))
def test_15_stages_fit_a_laptop(board_of, tasks_a_stage):
    page = board_of(table(*[5] * 15 * tasks_a_stage), cycle_time=5 * tasks_a_stage)
    expect(page.locator("#stations")).to_contain_text("in 15 stages")
    for part in (zone(page, 1, ".head"), zone(page, 15, ".leg.back"), zone(page, 16)):
        expect(part).to_be_in_viewport(ratio=1)


def test_arabic_keeps_its_brackets_in_order(board_of):
    name = "ربط البراغي (M8)"
    page = board_of(f"Task,Description,Time,Predecessors\nA,{name},9,\nB,Pack,9,A\n")
    block(page, "A").click()
    lefts = """(element) => [0, element.textContent.indexOf("M")].map((letter) => {
      const range = new Range();
      range.setStart(element.firstChild, letter);
      range.setEnd(element.firstChild, letter + 1);
      return range.getBoundingClientRect().left;
    })"""
    for view in ("Board", "Tasks", "Precedence"):
        button(page, view).click()
        shown = page.get_by_text(name, exact=True).locator("visible=true")
        expect(shown).to_have_count(2)  # in the view, and in the side panel
        for element in shown.all():
            first_letter, in_brackets = element.evaluate(lefts)
            assert in_brackets < first_letter


@thorough_only
def test_the_expected_output_follows_the_board_and_is_compared(board_of):
    page = board_of("Task,Time (min),Predecessors\nA,10,\nB,10,\n")
    expect(page.locator("#output dd")).to_have_text(["100%", "of 6 units an hour"])
    button(page, "Scenarios").click()
    page.get_by_label("Name of the scenario").fill("Two")
    button(page, "Keep the board").click()
    button(page, "Close").click()
    drag(block(page, "B"), zone(page, 1))
    button(page, "Scenarios").click()
    outputs = page.locator("#compared dl > div", has_text="Expected output").locator("dd")
    expect(outputs).to_have_text(
        [f"{share} of 6 units an hour, if no time varies" for share in ("100%", "50%")]
    )
