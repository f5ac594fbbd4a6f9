"""Arcs are drawn and removed by mouse, by finger and by keyboard."""

from playwright.sync_api import expect

from benchmarks.editor.driving import arc, block, button, carry, cell, centre, node, touch
from tests.editor.browser.effort import thorough_only

TABLE = "Task,Time,Predecessors\nA,4,\nB,9,A\nC,6,B\nD,1,\n"


def test_a_cycle_is_named_as_it_is_drawn_and_a_selected_arc_is_removed(board_of):
    page = board_of(TABLE, "graph")
    carry(node(page, "C"), node(page, "A"))
    expect(page.locator("#carried")).to_contain_text("would close a cycle: C → A → B → C")
    page.mouse.up()
    expect(page.locator("#toast")).to_contain_text("has a cycle")
    page.mouse.click(*centre(arc(page, "A", "B")))
    button(page, "Remove A → B").click()
    expect(page.locator(".arc")).to_have_count(1)
    button(page, "Tasks").click()
    expect(cell(page, 1, 3)).to_be_empty()


def test_by_keyboard_alone(board_of):
    page = board_of(TABLE, "graph")
    node(page, "A").focus()
    for key in ("Space", "End", "Enter"):
        page.keyboard.press(key)
    expect(arc(page, "A", "D")).to_be_attached()
    expect(node(page, "A")).to_be_focused()
    page.keyboard.press("a")
    expect(button(page, "Remove A → B")).to_be_visible()
    page.keyboard.press("Delete")
    expect(arc(page, "A", "B")).not_to_be_attached()
    expect(page.locator(".node")).to_have_count(4)


@thorough_only
def test_a_finger_draws_from_the_dot_or_after_a_rest(board_of):
    page = board_of(TABLE, "graph", has_touch=True, reduced_motion="reduce")
    node(page, "C").tap()
    touch(node(page, "C").locator(".port"), node(page, "D"))
    expect(arc(page, "C", "D")).to_be_attached()
    touch(node(page, "A"), node(page, "D"), rest=True)
    expect(arc(page, "A", "D")).to_have_class("arc implied near")


def test_the_selection_is_shared_by_graph_grid_and_board(board_of):
    page = board_of(TABLE, "graph")
    node(page, "B").click()
    node(page, "D").click(modifiers=["Control"])
    button(page, "Tasks").click()
    expect(page.locator('#rows > [data-relation="self"] .id')).to_have_text(["B", "D"])
    cell(page, 2, 1).click()
    button(page, "Board").click()
    expect(block(page, "C")).to_be_focused()
    expect(block(page, "B")).to_have_attribute("data-relation", "before")
