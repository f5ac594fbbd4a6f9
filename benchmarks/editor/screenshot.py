"""Make the pictures of docs/editor.md: a running line repaired around a pin, and its graph."""

import tempfile
from pathlib import Path

from benchmarks.editor.driving import block, button, carry, chromium, editor, node, zone

_ROOT = Path(__file__).parents[2]


def main() -> None:
    table = _ROOT / "instances" / "pressure_washer.csv"
    line = (table, 60, "--from-column", "Station", "--threads", 1)
    with (
        tempfile.TemporaryDirectory() as folder,
        editor(Path(folder), *line) as running,
        chromium() as browser,
    ):
        page = browser.new_page(viewport={"width": 1366, "height": 768}, device_scale_factor=1.5)
        page.goto(running.address)
        block(page, "O").press("p")
        button(page, "Repair").click()
        page.get_by_text("met: optimal").wait_for(timeout=300_000)
        page.locator("#output").get_by_text("%").wait_for(timeout=300_000)
        carry(block(page, "H"), zone(page, 5))
        page.screenshot(path=_ROOT / "docs" / "editor.png")

        page.mouse.move(0, 0)
        page.mouse.up()
        button(page, "Precedence").click()
        carry(node(page, "H"), node(page, "C"))
        page.get_by_text("would close a cycle").wait_for()
        page.screenshot(path=_ROOT / "docs" / "precedence.png", animations="disabled")


if __name__ == "__main__":
    main()
