"""Cases small enough to check on paper: (network, cycle time, layout, fewest stations)."""

import math
from decimal import Decimal
from fractions import Fraction

import pytest

from tests.support.networks import chain, network

ON_PAPER = [
    pytest.param(chain(4, 9, 6), 10, "u", 2, id="the U saves a station"),
    pytest.param(chain(4, 9, 6), 10, "straight", 3, id="a straight line cannot"),
    pytest.param(chain(7, 4, 3, 6), 10, "u", 3, id="the back runs from the bend to the entrance"),
    pytest.param(network([6, 6, 6]), 10, "u", 3, id="short tasks get no parallel stations"),
    pytest.param(chain(4, 11, 4), 10, "u", 2, id="short tasks join a long one"),
    pytest.param(chain(1, 8, 3, 7, 2), 7, "u", 3, id="fewer stations at 7"),
    pytest.param(chain(1, 8, 3, 7, 2), 8, "u", 4, id="than at 8"),
    pytest.param(network([0.1, 0.2]), 0.3, "u", 1, id="floats are decimals"),
    pytest.param(network([Decimal("0.1"), Fraction(1, 5)]), 0.3, "u", 1, id="mixed numbers"),
    pytest.param(network([11, 11]), 10, "u", 4, id="long tasks never share"),
    pytest.param(network([20, 1]), 10, "u", 3, id="a multiple of the cycle time fills its stage"),
    pytest.param(chain(0, 10, 0), 10, "straight", 1, id="no time fits a full stage"),
    pytest.param(network([0]), 1, "u", 1, id="a line has a station"),
    pytest.param(chain(10**15, 1), 1, "u", 10**15 + 1, id="stations cost no memory"),
]


_MIXED = chain(5, 9, 5, A={1: 7, 2: 9, 3: 3}, B={1: 3, 2: 9, 3: 7}, C={1: 30})
_EQUAL = {"models": {"A": 1, "B": 1}}
_VARYING = network([4, 4], sd={1: 3, 2: 4})
_ON_TIME = {"spread": "sd", "on_time": 0.95}
_STRAINED = network([11, 1, 1], strain={1: 5, 2: 3, 3: 0.5})
_EQUIPPED = network([1, 1, 1, 1], machine={1: "press", 2: "drill", 3: "press"})


def _limited(name, graph, stations, cycle_time=10, layout="u", **limits):
    return pytest.param(graph, cycle_time, layout, limits, stations, id=name)


# (network, cycle time, layout, limits, fewest stations or inf)
LIMITED_ON_PAPER = [
    _limited("the walk costs the U its saving", chain(4, 9, 6), 3, crossing=1),
    _limited("the walk just fits", chain(4, 9, 5), 2, crossing=1),
    _limited("models count by their mean", _MIXED, 2, **_EQUAL),
    _limited("each leg meets its worst model", _MIXED, 3, **_EQUAL, peak=1.2),
    _limited("the worst pair just fits", _MIXED, 2, **_EQUAL, peak=1.4),
    _limited("a model with no demand", _MIXED, 2, models={"A": 1, "B": 1, "C": 0}, peak=1.4),
    _limited("the margin does not fit", _VARYING, 2, cycle_time=16, **_ON_TIME),
    _limited("variances add, not deviations", _VARYING, 1, cycle_time=17, **_ON_TIME),
    _limited("z is rounded up", _VARYING, 2, cycle_time=16.2249, **_ON_TIME),
    _limited("to three decimals", _VARYING, 1, cycle_time=16.225, **_ON_TIME),
    _limited("a spread alone limits nothing", _VARYING, 1, spread="sd"),
    _limited("a margin makes a task long", network([9], sd={1: 1}), 2, **_ON_TIME),
    _limited("one such task a stage", network([1, 1], sd={1: 6, 2: 6}), 4, **_ON_TIME),
    _limited("a sum just fits", _STRAINED, 2, max_sum={"strain": 8.5}),
    _limited("a sum does not grow with the stations", _STRAINED, 3, max_sum={"strain": 8}),
    _limited("a task alone is too much", _STRAINED, math.inf, max_sum={"strain": 4}),
    _limited("a kind counts once and a blank not", _EQUIPPED, 1, max_kinds={"machine": 2}),
    _limited("a stage for each kind", _EQUIPPED, 2, max_kinds={"machine": 1}),
    _limited(
        "a stage fits although a part of it does not",
        network([11, 3, 3], A={1: 8, 2: 6, 3: 6}, B={1: 14}),
        2, **_EQUAL, peak=1,
    ),
    _limited(
        "a long task makes room for one that is too much alone",
        network([11, 8], A={1: 11, 2: 16}, B={1: 11}),
        2, **_EQUAL, peak=1.4,
    ),
    _limited(
        "but not for one that is too much beside it too",
        network([11, 9], A={1: 11, 2: 18}, B={1: 11}),
        math.inf, **_EQUAL, peak=1.4,
    ),
    _limited(
        "a first task goes to the back to save the walk",
        network([4, 6], [(1, 2)], fixed_side={2: "back"}),
        1, crossing=1,
    ),
    _limited(
        "a last task stays in front to meet one model",
        network([5, 5], [(1, 2)], A={1: 7, 2: 3}, B={1: 3, 2: 7}, fixed_side={1: "front"}),
        1, **_EQUAL, peak=1,
    ),
]  # fmt: skip


def _by_choice(name, graph, stations, **limits):
    return [
        _limited(f"{name}, up to {most} a stage", graph, fewest, max_parallel=most, **limits)
        for most, fewest in enumerate(stations, 1)
    ]


_CELL = chain(9, 30, run={1: 55}, count={1: 2})

# The same, for stations by choice and for machines.
CHOICE_ON_PAPER = [
    *_by_choice("three sixes", network([6, 6, 6]), [3, 2, 2, 2]),
    *_by_choice("one of them capped", network([6, 6, 6], max_parallel={1: 1}), [3, 3, 3, 3]),
    *_by_choice("two long tasks", chain(13, 13), [4, 4, 3, 3]),
    *_by_choice("beyond the longest task", chain(25, 8, 7), [5, 5, 5, 4]),
    *_by_choice("nothing to save", chain(5, 5, 5, 5), [2, 2, 2, 2]),
    *_by_choice(
        "margins are pooled",
        network([9] * 4, sd=dict.fromkeys([1, 2, 3, 4], 1)), [8, 8, 5, 4], **_ON_TIME,
    ),
    *_by_choice("a peak asks for a station", network([8], A={1: 16}, B={1: 0}), [math.inf, 2],
                **_EQUAL, peak=1.4),
    _limited("a capped task keeps away from a long one", chain(11, 4, max_parallel={2: 1}), 3),
    _limited("a task is too long for its cap", network([11], max_parallel={1: 1}), math.inf),
    _limited("a machine is too slow", _CELL, math.inf, cycle_time=50, machine_time="run"),
    _limited("machine time is no load", _CELL, 1, cycle_time=64, machine_time="run"),
    _limited("two machines take turns", _CELL, 2, 32, machine_time="run", machines="count"),
]  # fmt: skip

# (network, cycle time, layout, today's stages, most stations, (stations, moves))
MOVES_ON_PAPER = [
    pytest.param(
        chain(6, 6, 5, 5, 5, 5), 10, "straight", {"1": 1, "2": 1, "3": 2, "4": 2, "5": 3, "6": 3},
        None, (4, 1), id="a stage opens anywhere",
    ),
    pytest.param(
        chain(4, 9, 6), 10, "u", {"1": 1, "2": 2, "3": 3}, None, (2, 1), id="stations come first"
    ),
    pytest.param(
        chain(4, 9, 6), 10, "u", {"1": 1, "2": 2, "3": 3}, 3, (3, 0), id="or moves, in a limit"
    ),
    pytest.param(
        chain(6, 6), 10, "straight", {"1": 2, "2": 1}, None, (2, 1), id="stages keep their order"
    ),
    pytest.param(chain(6, 6), 10, "u", {"1": 2, "2": 1}, None, (2, 0), id="a new leg is free"),
    pytest.param(
        chain(5, 5, 5), 10, "straight", {"1": 1, "gone": 2, "3": 3}, None, (2, 0),
        id="new and gone tasks are free",
    ),
]  # fmt: skip
