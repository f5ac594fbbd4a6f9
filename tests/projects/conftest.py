from dataclasses import replace
from fractions import Fraction

import pytest

from ushape.basics.demand import Demand
from ushape.model.limits import Limits
from ushape.projects.line import Brief, Desk, Legs, Line, Proof, Source
from ushape.reading.files.content import Content
from ushape.reading.network import read_content
from ushape.reading.plan import ReadingPlan

LAMP = """Task,Description,Time (s),Predecessors,Tool
A,Place the base,4,,hand
B,Fit the <b>arm</b>,9,A,drill
C,Füße anschrauben,5.5,B,drill
D,Pack,3,C,hand
"""


@pytest.fixture
def source_of():
    """Read the lamp's table after some replacements in its text."""

    def source_of(*replacements, text=LAMP):
        for old, new in replacements:
            assert old in text
            text = text.replace(old, new)
        return Source(read_content(Content("lamp.csv", text.encode()), ReadingPlan()))

    return source_of


@pytest.fixture
def desk(source_of):
    """The lamp on three stations, with a pin, today's line, a proof and a faster scenario."""
    source, limits = source_of(), Limits.of({"max_kinds": {"Tool": 2}})
    brief = Brief(source.graph, Fraction(10), "u", limits, Demand.of("2160", "7:30", "80%"))
    today = Line(brief, (Legs(("A", "B")), Legs(("C", "D")))).as_current()
    stages = (Legs(("A",), ("D",)), Legs(("B",)), Legs(("C",)))
    line = Line(brief, stages, frozenset("C"), Proof(3), today, source)
    return Desk(line, {"faster": replace(line, brief=brief.balanced_to(Fraction(9)))})
