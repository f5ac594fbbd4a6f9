"""How long from letting go of a task until the verdict is on the screen?

The page's own clock runs from the pointer's event to the end of the first frame with the verdict.
Tasks are dropped at random, so the line gathers violations as it goes.
"""

import argparse
import random
import statistics
import tempfile
from fractions import Fraction
from itertools import count
from pathlib import Path

from playwright.sync_api import Page

import ushape
from benchmarks.editor.driving import block, carry, chromium, editor, zone
from ushape.editor.opening import first_line
from ushape.projects.line import Brief

TASKS = 500
_VERBS = ("Fit", "Mount", "Torque", "Press", "Clip", "Route", "Seal", "Check", "Glue", "Align")
_PARTS = ("bracket", "harness", "cover", "bearing", "gasket", "pump", "sensor", "panel", "hinge")

_STOPWATCH = """() => {
  window.timing = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("no verdict came")), 10_000);
    addEventListener("pointerup", ({ timeStamp }) => {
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
        earlier = range(max(1, task - 40), task)
        before = ";".join(map(str, rng.sample(earlier, min(len(earlier), rng.randint(1, 2)))))
        total += (time := rng.randint(8, 32))
        rows.append(f"{task},{rng.choice(_VERBS)} the {rng.choice(_PARTS)},{time},{before}")
    path.write_text("\n".join(rows), encoding="utf-8")
    return total


def cycle_time_for(table: Path, total: int, stations: int) -> int:
    """Return the shortest at which the editor's first draft has no more than so many stations."""
    graph, times = ushape.read(table), count(total // stations)
    return next(c for c in times if first_line(Brief(graph, Fraction(c))).stations <= stations)


def one_drop(page: Page, rng: random.Random, stages: int) -> float:
    """Move some task to a stage nearby, and return the milliseconds."""
    source = rng.randint(2, stages - 2)
    tasks = zone(page, source).locator(".task")
    task = tasks.nth(rng.randrange(tasks.count())).get_attribute("data-task") or ""
    block(page, task).evaluate("block => block.scrollIntoView({ inline: 'center' })")
    carry(block(page, task), zone(page, source + rng.choice([-1, 1])))
    page.evaluate(_STOPWATCH)
    page.mouse.up()
    return float(page.evaluate("window.timing"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stations", type=int, nargs="+", default=[20, 100])
    parser.add_argument("--drops", type=int, default=40)
    args = parser.parse_args()
    print("| Tasks | Stations | Drops | Median (ms) | 90th percentile (ms) |\n" + "|---" * 5 + "|")
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        total = write_tasks(table := Path(folder, "tasks.csv"), TASKS)
        for stations in args.stations:
            with editor(Path(folder), table, cycle_time_for(table, total, stations)) as running:
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.goto(running.address)
                shown, rng = int(page.inner_text("#stations .value")), random.Random(stations)
                times = [one_drop(page, rng, shown - 2) for _ in range(args.drops)]
                page.close()
            median, slow = statistics.median(times), statistics.quantiles(times, n=10)[-1]
            print(f"| {TASKS} | {shown} | {len(times)} | {median:.0f} | {slow:.0f} |", flush=True)


if __name__ == "__main__":
    main()
