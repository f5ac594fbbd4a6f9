import os
import re

import httpx
import pytest
from playwright.sync_api import expect

from benchmarks.editor.driving import CHROMIUM, chromium, editor
from tests.editor.tabs import Tab

PATIENCE = 60_000  # milliseconds: for a loaded machine
# A tab asks for the expected output by itself, also just after a test has ended its editor.
EDITOR_HAS_ENDED = re.compile("ERR_(CONNECTION_(REFUSED|RESET|CLOSED)|EMPTY_RESPONSE)$")


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM and not os.environ.get("CI"):
        pytest.skip("no Chromium on the PATH")
    expect.set_options(timeout=PATIENCE)
    with chromium() as browser:
        yield browser


@pytest.fixture
def visit(browser):
    """Open tabs. The test fails if one logs anything, or asks for anything beyond its editor."""
    contexts, complaints = [], []

    def visit(address, path="", **options):
        contexts.append(browser.new_context(viewport={"width": 1366, "height": 768}, **options))
        contexts[-1].grant_permissions(["clipboard-read", "clipboard-write"])
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("request", lambda r: r.url.startswith(address) or complaints.append(r.url))
        page.goto(address + path)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert [text for text in complaints if not EDITOR_HAS_ENDED.search(text)] == []


@pytest.fixture(scope="session")
def address(tmp_path_factory):
    """One editor for all tests that need no fresh one. Each of them opens its own project."""
    folder = tmp_path_factory.mktemp("autosave")
    with editor(folder, "--threads", 1, "--time-limit", "inf") as running:
        yield running.address


@pytest.fixture
def board_of(visit, address):
    """Open a table on the board, without going through the start page."""

    def board_of(table, view="board", cycle_time=10, limits=None, **options):
        with httpx.Client(base_url=address, trust_env=False, timeout=60) as client:
            tab = Tab(client)
            tab.begin(table, {"cycleTime": str(cycle_time), "layout": "u"})
            if limits:
                tab.change("setup", setup=tab.view["setup"] | {"limits": limits})
        page = visit(address, f"board.html?project={tab.project}#{view}", **options)
        expect(page.locator("#verdict-title")).to_be_visible()
        return page

    return board_of
