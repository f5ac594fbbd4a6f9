"""Ctrl-C in a terminal loses nothing and shows no traceback, whatever the editor is doing."""

import http.client
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import closing, contextmanager, suppress
from urllib.parse import urlsplit

import httpx
import psutil
import pytest

from tests.editor.tabs import Tab
from tests.support.networks import hard_network
from ushape import InputError
from ushape.editor.state.shelf import Shelf

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it signals a group of processes")

PATIENCE = 300  # seconds: the search may have to be compiled


@contextmanager
def ended_by_ctrl_c():
    """Yield a tab on a hard line, the editor's address and its process. Then press Ctrl-C."""
    command = [sys.executable, "-m", "ushape", "edit", "--no-browser", "--threads", "1"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, start_new_session=True, **pipes) as process:
        try:
            address = process.stdout.readline().strip()
            with httpx.Client(base_url=address, trust_env=False, timeout=PATIENCE) as client:
                tab, graph = Tab(client), hard_network()
                rows = (
                    f"{t},{n['time']},{';'.join(graph.pred[t])}" for t, n in graph.nodes.items()
                )
                table = "\n".join(["Task,Time,Predecessors", *rows])
                tab.begin(table, {"cycleTime": "1000", "layout": "u"})
                yield tab, urlsplit(address), psutil.Process(process.pid)
                os.killpg(process.pid, signal.SIGINT)  # as a terminal does
                _, errors = process.communicate(timeout=PATIENCE)
        finally:
            process.kill()
    assert (process.returncode, errors.splitlines()[1:]) == (0, [])


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_solve_leaves_its_best_line_in_the_autosave():
    with ended_by_ctrl_c() as (tab, _, _):
        draft = tab.ask("solve", goal="solve", timeLimit="3600")["board"]["stations"]

        def improved():
            best = tab.ask("view")["job"]["progress"].removeprefix("best so far ").partition(",")[0]
            return best.isdecimal() and int(best) < draft

        wait_for(improved)
    with closing(Shelf()) as shelf:
        history = shelf.resume(tab.project).journal.history
    assert (history.to_undo, history.desk.line.stations < draft) == ("Solve", True)


def test_an_export_and_uploads_that_are_aborted_or_stalled_end_quietly():
    def begin_an_upload():
        connection = http.client.HTTPConnection(address.netloc, timeout=PATIENCE)
        connection.request("POST", f"{address.path}api/upload", b"Task", {"Content-Length": "99"})
        return connection

    def export():
        with suppress(InputError, httpx.HTTPError):
            tab.export("report")

    with ended_by_ctrl_c() as (tab, address, process):
        begin_an_upload().close()
        stalled = begin_an_upload()
        (exporting := threading.Thread(target=export)).start()
        wait_for(lambda: process.children()[1:])  # its worker is still starting
    stalled.close()
    exporting.join()
