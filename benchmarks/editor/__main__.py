"""How long from a drop, an edited cell or a new arc until the verdict is on the screen?

The page's own clock runs from the user's event to the end of the first frame with the verdict.
Changes are made at random, so the line gathers violations as it goes.
"""

import argparse
import random
import statistics
import tempfile
from collections.abc import Callable
from fractions import Fraction
from itertools import count, product
from pathlib import Path

from playwright.sync_api import Page, expect

import ushape
from benchmarks.editor.driving import arc, block, button, carry, cell, chromium, editor, node, zone
from ushape.editor.opening import first_line
from ushape.projects.line import Brief

TASKS = 500
_REACH = 40  # an arc spans at most so many rows of the table
_VERBS = ("Fit", "Mount", "Torque", "Press", "Clip", "Route", "Seal", "Check", "Glue", "Align")
_PARTS = ("bracket", "harness", "cover", "bearing", "gasket", "pump", "sensor", "panel", "hinge")

_STOPWATCH = """(event) => {
  window.timing = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("no verdict came")), 10_000);
    addEventListener(event, ({ timeStamp }) => {
      const watcher = new MutationObserver(() => {
        watcher.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
      });
      watcher.observe(document.getElementById("verdict-title"), { childList: true });
    }, { once: true, capture: true });
  });
}"""


def write_tasks(path: Path, tasks: int) -> int:
    """Write a made-up table, and return its total time."""
    rng, rows, total = random.Random(tasks), ["Task,Description,Time (s),Predecessors"], 0
    for task in range(1, tasks + 1):
        earlier = range(max(1, task - _REACH), task)
        before = ";".join(map(str, rng.sample(earlier, min(len(earlier), rng.randint(1, 2)))))
        total += (time := rng.randint(8, 32))
        rows.append(f"{task},{rng.choice(_VERBS)} the {rng.choice(_PARTS)},{time},{before}")
    path.write_text("\n".join(rows), encoding="utf-8")
    return total


def cycle_time_for(table: Path, total: int, stations: int) -> int:
    """Return the shortest at which the editor's first draft has no more than so many stations."""
    graph, times = ushape.read(table), count(total // stations)
    return next(c for c in times if first_line(Brief(graph, Fraction(c))).stations <= stations)


def one_drop(page: Page, rng: random.Random) -> float:
    """Move some task to a stage nearby, and return the milliseconds."""
    source = rng.randint(2, page.locator(".stage").count() - 3)
    tasks = zone(page, source).locator(".task")
    task = tasks.nth(rng.randrange(tasks.count())).get_attribute("data-task") or ""
    block(page, task).evaluate("block => block.scrollIntoView({ inline: 'center' })")
    carry(block(page, task), zone(page, source + rng.choice([-1, 1])))
    return _timed(page, "pointerup", page.mouse.up)


def one_cell(page: Page, rng: random.Random) -> float:
    """Type another time for some task."""
    row = rng.randrange(TASKS)
    page.get_by_label("Find a task").fill(str(row + 1))
    page.keyboard.press("Enter")
    time = cell(page, row, 2)
    time.click()
    page.keyboard.type(str(int(time.inner_text()) + rng.choice([-2, -1, 1, 2])))
    return _timed(page, "keydown", lambda: page.keyboard.press("Enter"))


def one_arc(page: Page, rng: random.Random) -> float:
    """Draw an arc from some task to a later one, which cannot close a cycle."""
    arcs = page.locator(".arc")
    arcs.first.wait_for(state="attached")
    drawn = arcs.count()
    while True:
        before = rng.randint(1, TASKS - _REACH)
        ends = str(before), str(before + rng.randint(1, _REACH))
        if not arc(page, *ends).count():
            break
    node(page, ends[0]).evaluate("node => node.scrollIntoView({ block: 'center' })")
    carry(node(page, ends[0]), node(page, ends[1]))
    page.locator(".node.aimed").wait_for()
    milliseconds = _timed(page, "pointerup", page.mouse.up)
    expect(arcs).to_have_count(drawn + 1, timeout=60_000)
    return milliseconds


def _timed(page: Page, event: str, act: Callable[[], None]) -> float:
    page.evaluate(_STOPWATCH, event)
    act()
    return float(page.evaluate("window.timing"))


_CHANGES = {
    "drop": ("Board", one_drop),
    "cell": ("Tasks", one_cell),
    "arc": ("Precedence", one_arc),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stations", type=int, nargs="+", default=[20, 100])
    parser.add_argument("--changes", choices=_CHANGES, nargs="+", default=list(_CHANGES))
    parser.add_argument("--times", type=int, default=40, help="how often each change is made")
    args = parser.parse_args()
    print("| Tasks | Stations | Change | Times | Median (ms) | 90th percentile (ms) |")
    print("|---" * 6 + "|")
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        total = write_tasks(table := Path(folder, "tasks.csv"), TASKS)
        for stations, change in product(args.stations, args.changes):
            autosave = Path(folder, f"{stations}-{change}")
            with editor(autosave, table, cycle_time_for(table, total, stations)) as running:
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.goto(running.address)
                shown, rng = int(page.inner_text("#stations .value")), random.Random(stations)
                view, make_one = _CHANGES[change]
                button(page, view).click()
                times = [make_one(page, rng) for _ in range(args.times)]
                page.close()
            median, slow = statistics.median(times), statistics.quantiles(times, n=10)[-1]
            figures = [TASKS, shown, change, len(times), round(median), round(slow)]
            print("|", " | ".join(map(str, figures)), "|", flush=True)


if __name__ == "__main__":
    main()
