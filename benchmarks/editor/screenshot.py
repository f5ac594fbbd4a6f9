"""Make docs/editor.png: a solved line with two pins, and a task in the hand."""

import tempfile
from pathlib import Path

from benchmarks.editor.driving import block, carry, chromium, editor, zone

_ROOT = Path(__file__).parents[2]


def main() -> None:
    line = (_ROOT / "instances" / "espresso_machine.csv", 66, "--threads", 1)
    with (
        tempfile.TemporaryDirectory() as folder,
        editor(Path(folder), *line) as running,
        chromium() as browser,
    ):
        page = browser.new_page(viewport={"width": 1280, "height": 720}, device_scale_factor=1.5)
        page.goto(running.address)
        page.get_by_role("button", name="Count from here").click()
        page.get_by_role("button", name="Solve").click()
        page.get_by_text("met: optimal").wait_for(timeout=300_000)
        for task in "GM":
            block(page, task).press("p")
            block(page, task).locator(".pin").wait_for()
        carry(block(page, "L"), zone(page, 4))
        page.screenshot(path=_ROOT / "docs" / "editor.png")


if __name__ == "__main__":
    main()
