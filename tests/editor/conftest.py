from fractions import Fraction

import pytest

from ushape.model.limits import Limits
from ushape.projects.line import Brief, Legs, Line


@pytest.fixture(autouse=True)
def autosave(tmp_path, monkeypatch):
    """The folder of autosaves, so that no test touches the user's."""
    monkeypatch.setenv("USHAPE_AUTOSAVE", str(tmp_path / "autosave"))
    return tmp_path / "autosave"


@pytest.fixture
def line_of():
    """Make a line at cycle time 10 from stages such as "1 2|5": the front, a bar, the back."""

    def line_of(graph, *stages, pins="", layout="u", **limits):
        legs = (Legs(*(tuple(leg.split()) for leg in stage.split("|"))) for stage in stages)
        brief = Brief(graph, Fraction(10), layout, Limits.of(limits))
        return Line(brief, tuple(legs), frozenset(pins.split()))

    return line_of
