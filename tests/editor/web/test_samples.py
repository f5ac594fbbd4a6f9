"""Every sample that the page can open is saved, opened again, and updated from itself."""

import json
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.effort import cases
from ushape.editor.opening import Upload
from ushape.editor.web.forms import Form
from ushape.editor.web.questions import QUESTIONS, download
from ushape.editor.workshop import Workshop
from ushape.reading.files.content import Content

SAMPLES = sorted((Path(__file__).parents[2] / "reading" / "samples").glob("*/*.*"))


@pytest.mark.thorough
def test_no_sample_differs_from_itself():
    def ask(question, **form):
        return json.loads(json.dumps(QUESTIONS[question](workshop, Form(form))))

    def keep(name, data):
        return workshop.keep(Upload(Content(name, data)))

    opened = 0
    with closing(Workshop({})) as workshop:
        for path in SAMPLES[:: cases(9, 1)]:
            upload = keep(path.name, path.read_bytes())
            table = ask("table", upload=upload)
            for way in table["advice"] if table["error"] else [{"plan": {}, "limits": {}}]:
                limits = way["limits"]
                setup = {"cycleTime": "100", "layout": "u", "limits": limits}
                key = ask("begin", upload=upload, plan=way["plan"], limits=limits, setup=setup)[
                    "key"
                ]
                file = download(workshop, Form({"project": key, "revision": 0, "kind": "project"}))
                again = ask("open", upload=keep(*file))["project"]
                assert ask("view", project=again)["board"] == ask("view", project=key)["board"], (
                    path
                )
                upload = keep(path.name, path.read_bytes())
                form = {"project": again, "upload": upload}
                found = ask("differences", **form, **ask("replan", **form))
                assert (found["error"], found["items"]) == (None, []), (path, way)
                opened += 1
    assert opened > 3
