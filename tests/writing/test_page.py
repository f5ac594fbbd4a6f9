"""The report, in a real browser."""

import os
import random
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

import ushape
from tests.support.results import random_line, rebalanced
from ushape import report

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
ODD = '</script><script>document.title = "run"</script><img src="x.png"> $\\frac{ {{ 7*7 }}'

pytestmark = pytest.mark.skipif(
    not CHROMIUM and not os.environ.get("CI"), reason="no Chromium on the PATH"
)


@pytest.fixture(scope="module")
def opened(instances, tmp_path_factory):
    graph = ushape.read(instances / "espresso_machine.csv")
    graph.graph["unit"] = "s"
    graph.nodes["G"]["description"] = ODD
    path = tmp_path_factory.mktemp("report") / "report.html"
    report.save(ushape.solve(graph, 66, threads=1), path)
    with sync_playwright() as playwright:
        page, events = playwright.chromium.launch(executable_path=CHROMIUM).new_page(), []
        page.on("console", lambda message: events.append(message.text))
        page.on("pageerror", lambda error: events.append(str(error)))
        page.on(
            "request", lambda request: request.url == path.as_uri() or events.append(request.url)
        )
        page.goto(path.as_uri())
        yield page, events


def test_it_opens_with_the_answer(opened):
    page, _ = opened
    expect(page.locator("h1")).to_have_text("U-shaped line with 10 stations at cycle time 66 s")
    for words in ("Proved optimal", "Efficiency 95.3%", "Trial brew", "3 stations", "bottleneck"):
        expect(page.locator("#answer")).to_contain_text(words)
    expect(page.locator("figure svg")).to_have_count(3)
    expect(page.locator(".sheet")).to_have_count(7)
    expect(page.locator(".sheet tbody tr")).to_have_count(16)


@pytest.mark.parametrize("where", ["#line", "#yamazumi", "#precedence", ".sheet"])
def test_pointing_at_a_task_shows_its_description_and_time(opened, where):
    page, events = opened
    page.locator(f'{where} [data-task="6"]').last.hover()
    expect(page.locator("#tip")).to_have_text(f"Task G {ODD} Time 104 s")
    page.locator("h1").hover()
    expect(page.locator("#tip")).to_be_hidden()
    assert page.title() != "run"
    assert events == []


def test_it_fits_a_phone(opened):
    page, _ = opened
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_rebalance_under_limits_fits_a_phone_too(opened, tmp_path):
    today = {str(task): f"OP{task % 4}" for task in range(12)}
    report.save(rebalanced(random_line(random.Random(1)), today), path := tmp_path / "r.html")
    page = opened[0].context.browser.new_page(viewport={"width": 360, "height": 700})
    page.goto(path.as_uri())
    expect(page.locator("figure svg")).to_have_count(5)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
