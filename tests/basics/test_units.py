"""Shares, durations and the demand, as people type them."""

import json
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

import pytest

from ushape import InputError
from ushape.basics.demand import Demand
from ushape.basics.units import duration, seconds_per, share
from ushape.reading.words import unit_name, unit_of


@pytest.mark.parametrize("typed", ["85%", " 85 % ", "85", "0.85", "0,85", "17/20", 85, 0.85])
def test_a_share_is_written_in_several_ways(typed):
    assert share(typed, "the OEE") == Fraction(85, 100)


def test_a_bare_share_is_refused_where_it_could_be_either():
    assert share(1, "the OEE") == share("100%", "the allowance", usual=(1, 100)) == 1
    with pytest.raises(InputError, match="the allowance is 1, which can mean 1% or 100%"):
        share("1", "the allowance", usual=(1, 100))


@pytest.mark.parametrize("typed", ["", "%", "most", "-5%", "1.5", "nan", "85%%", None, True])
def test_what_is_no_share_is_refused(typed):
    with pytest.raises(InputError, match="the OEE is"):
        share(typed, "the OEE")


@pytest.mark.parametrize(
    "typed",
    [
        *("7.5h", "7,5 H", "450min", "27000 s", "7:30", "07:30:00", "7h30", "7 h 30 min"),
        *("450", "900/2", 450, timedelta(hours=7.5)),
    ],
)
def test_a_duration_is_brought_to_the_unit_of_the_table(typed):
    assert duration(typed, "the shift", "min") == 450


@pytest.mark.parametrize(
    ("typed", "unit", "words"),
    [
        ("7.5h", None, "the task times have no unit"),
        ("7:30", "beats", "the unit 'beats' is not known"),
        ("7:75", "s", "not a duration"),
        ("2 days", "s", "not a duration"),
        ("27,000", "s", "write 27000 or 27.000"),
        ("h", "s", "not a number"),
    ],
)
def test_a_duration_is_never_guessed(typed, unit, words):
    with pytest.raises(InputError, match=words):
        duration(typed, "the shift", unit)


@pytest.mark.parametrize("unit", ["ms", "TMU", "cmin", "s", "min", "h"])
def test_the_units_last_as_long_as_the_reader_says(unit):
    assert unit_name(seconds_per(unit)) == unit
    assert unit_of(f"Time ({unit})") == seconds_per(unit)


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        (("420", "7:30", "84"), (420, "7:30", 84)),
        ((420.0, "7,5 h", Decimal("0.84")), (420, "7,5 h", 0.84)),
        ((420, timedelta(minutes=450), Fraction(21, 25)), (420, "7.5 h", "84%")),
        (("420.0", "27000", "84%"), ("420.0", 27000, "84%")),
    ],
)
def test_the_demand_is_stored_as_it_was_given(given, kept):
    stored = json.loads(json.dumps(Demand.of(*given).options()))
    assert stored == dict(zip(("demand", "available", "oee"), kept, strict=True))
    assert Demand.from_options(stored).cycle_time("s") == 54


@pytest.mark.parametrize(
    "given",
    [(0, 5), (5, 0), (5, "0h"), (5, None), (5, 5, 0), (5, 5, "101%"), (10**400, 5), ([], 5)],
)
def test_a_demand_that_cannot_be_is_refused(given):
    with pytest.raises(InputError):
        Demand.of(*given)
