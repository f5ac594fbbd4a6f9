"""Cases small enough to check on paper: (network, cycle time, layout, fewest stations)."""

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
