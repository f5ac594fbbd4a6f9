"""Start an editor, and work its page as a user would. The browser tests use this too."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, Locator, Page, sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, map(shutil.which, _NAMES)), None)


class Editor(NamedTuple):
    address: str
    process: subprocess.Popen[str]


@contextmanager
def editor(autosave: Path, *arguments: object) -> Iterator[Editor]:
    """Run `ushape edit`, and kill it at the end."""
    command = [sys.executable, "-m", "ushape", "edit", *map(str, arguments), "--no-browser"]
    environment = os.environ | {"USHAPE_AUTOSAVE": str(autosave)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            if not (process.stdout and (address := process.stdout.readline().strip())):
                raise RuntimeError("the editor did not start")
            yield Editor(address, process)
        finally:
            process.kill()


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


def block(page: Page, task: str) -> Locator:
    """A task in the yamazumi."""
    return page.locator(f'.block[data-task="{task}"]')


def zone(page: Page, stage: int, part: str = ".bar") -> Locator:
    """A part of a stage's column: its `.bar`, its `.gap` or a `.leg.front`."""
    return page.locator(f'.stage[data-stage="{stage}"] > {part}')


def cell(page: Page, row: int, column: int) -> Locator:
    """A cell of the task grid. Both count from 0."""
    return page.locator(f'#rows > [aria-rowindex="{row + 2}"] > [role=gridcell]').nth(column)


def node(page: Page, task: str) -> Locator:
    """A task in the precedence graph."""
    return page.locator(f'.node[data-task="{task}"]')


def arc(page: Page, before: str, after: str) -> Locator:
    """An arc in the precedence graph."""
    return page.locator(f'.arc[data-from="{before}"][data-to="{after}"]')


def button(page: Page, name: str) -> Locator:
    return page.get_by_role("button", name=name, exact=True)


def centre(element: Locator) -> tuple[float, float]:
    if not (box := element.bounding_box()):
        raise RuntimeError(f"{element} is not shown")
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def carry(task: Locator, target: Locator) -> None:
    """Drag a task, or an arc from it, over a target, and keep holding it."""
    page = task.page
    task.hover()
    x, y = centre(task)
    page.mouse.down()
    page.mouse.move(x + 10, y)
    page.wait_for_selector(".fit[data-fit], #new-arc[d]", state="attached")
    target.hover()


def drag(task: Locator, target: Locator) -> None:
    carry(task, target)
    task.page.mouse.up()


def touch(start: Locator, end: Locator, *, rest: bool = False) -> None:
    """Move a finger from one element to another. With `rest`, it first waits until it holds."""
    page = start.page
    screen = page.context.new_cdp_session(page)

    def send(kind: str, *points: tuple[float, float]) -> None:
        at = [{"x": x, "y": y} for x, y in points]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": at})

    (x, y), (last_x, last_y) = centre(start), centre(end)
    send("touchStart", (x, y))
    if rest:
        page.wait_for_selector("#carried")
    for share in (0.2, 0.4, 0.6, 0.8, 1):
        send("touchMove", (x + share * (last_x - x), y + share * (last_y - y)))
    send("touchEnd")
