"""A page costs seconds of processor time, so the rarer ways through it run only when thorough."""

import pytest

from tests.support.effort import THOROUGH


def thorough_only(test):
    return pytest.mark.thorough(pytest.mark.skipif(not THOROUGH, reason="USHAPE_THOROUGH=1")(test))
