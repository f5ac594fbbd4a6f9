"""The examples in the README and the docs run, and what they say of the project is true."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

import exact
import ushape
from benchmarks import data
from exact import compare
from exact.mip.__main__ import main as mip_main
from tests.support.networks import needs_data
from ushape import cli, report
from ushape.heuristic.__main__ import main as hup_main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
MAINS = {
    "ushape": cli.main,
    "python -m ushape.heuristic": hup_main,
    "python -m exact.mip": mip_main,
    "python -m exact.compare": compare.main,
}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_examples_run_and_links_lead_somewhere(page, run, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    (tmp_path / "docs").mkdir()
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    pattern = rf"(?m)(?:^|\.venv/bin/)({'|'.join(MAINS)}) (.*\binstances/.*)$"
    for command, arguments in re.findall(pattern, text):
        if not arguments.startswith("edit"):  # which serves until Ctrl-C
            assert run(*shlex.split(arguments, comments=True), main=MAINS[command]).status == 0
    examples = doctest.DocTestParser().get_doctest(text.replace("```", ""), {}, page.name, None, 0)
    assert doctest.DocTestRunner().run(examples).failed == 0
    for link in re.findall(r"\]\(([^):#]+)[)#]", text):
        assert (page.parent / link).exists()


def test_the_public_names_are_the_documented_ones():
    text = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    documented = set(re.findall(r"(?m)^\| `((?:ushape|exact)\.[\w.]+)", text))
    modules = (ushape, report, exact.mip)
    assert documented == {f"{m.__name__}.{name}" for m in modules for name in m.__all__}


@needs_data
def test_the_table_of_optima_is_whole_and_contradicts_no_reference():
    table, cases = data.optima(), data.classic() + data.parallel()
    assert len(table) == len(cases)
    for case in cases:
        bound, best = table[case.name, case.cycle_time]
        assert max(bound, case.reference["lower"]) <= min(best, case.reference["upper"])
