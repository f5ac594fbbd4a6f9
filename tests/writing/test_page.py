"""The report, in a real browser."""

import os
import random
import re
import shutil
from collections import defaultdict

import pytest
from playwright.sync_api import expect, sync_playwright

import ushape
from tests.support.networks import network
from tests.support.results import random_line, rebalanced, result_of
from ushape import report
from ushape.writing.page import html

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
    expect(page.locator(".sheet tr:is(.front, .back)")).to_have_count(16)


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
    expect(page.locator("figure svg")).to_have_count(6)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_each_sheet_prints_on_one_page_however_long(opened, tmp_path, monkeypatch):
    monkeypatch.setattr(html, "inline_svgs", lambda result: defaultdict(str))
    sizes, tasks = (1, 9, 16, 30, 70), range(1, 127)
    words = {task: "Tighten the widest bolts " * (1 + task % 3) for task in tasks}
    times = dict.fromkeys(tasks, 1)
    graph, ids = network(times, description=words, run=times, A=times, B=times), map(str, tasks)
    stages = [" ".join(next(ids) for _ in range(size)) for size in sizes]
    result = result_of(graph, 80, stages, machine_time="run", models={"A": 1, "B": 1})
    report.save(result, path := tmp_path / "r.html")
    page = opened[0].context.browser.new_page()
    page.goto(path.as_uri())
    page.add_style_tag(content="header, main > :not(.sheet) { display: none }")
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == len(sizes)


def test_arabic_keeps_its_brackets_in_order_in_pictures_and_tables(opened, tmp_path):
    """Read from the right, the size in brackets comes last, so it stands furthest left."""
    graph = network([5], description={1: "تثبيت المحرك (M8)"})
    report.save(result_of(graph, 10, "1"), path := tmp_path / "r.html")
    page = opened[0].context.browser.new_page()
    page.goto(path.as_uri())
    in_order = page.evaluate(
        """() => [...document.querySelectorAll("text, td")]
          .map((element) => element.firstChild)
          .filter((text) => text?.data?.includes("(M8)"))
          .map((text) => {
            const left = (letter) => {
              const range = new Range();
              range.setStart(text, text.data.indexOf(letter));
              range.setEnd(text, text.data.indexOf(letter) + 1);
              return range.getBoundingClientRect().left;
            };
            return left("M") < left("ح") && left("ح") < left("ث");
          })"""
    )
    assert in_order == [True] * 4
