"""Made-up tables as people keep them. Each is read, or refused in the expected words."""

import csv
import shlex
from pathlib import Path

import pytest

SAMPLES = Path(__file__).with_name("samples")
FIGURES = ("tasks", "total_time", "arcs")


def expectations():
    for path in sorted(SAMPLES.glob("*/expected.csv")):
        with path.open(newline="", encoding="utf-8") as file:
            for row in csv.DictReader(file):
                yield pytest.param(path.parent, row, id=f"{row['file']} {row['options']}")


@pytest.mark.filterwarnings("ignore::DeprecationWarning:pydot")
@pytest.mark.parametrize(("folder", "row"), list(expectations()))
def test_the_sample_tables(run, monkeypatch, folder, row):
    monkeypatch.chdir(folder)
    ran = run("info", row["file"], *shlex.split(row["options"]), "--json")
    if ran.status == 0 and row["tasks"]:
        assert [ran.json[key] for key in FIGURES] == [float(row[key]) for key in FIGURES]
    else:
        assert ran.status == 2 and row["error_names"], ran.err
        assert all(name in ran.err for name in [row["file"], *row["error_names"].split("|")])
