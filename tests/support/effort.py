"""How long the seeded loops run. CI runs the tests marked `thorough` again at full length."""

import os

THOROUGH = os.environ.get("USHAPE_THOROUGH", "0") != "0"


def cases(quick, thorough):
    """Return the first value, or the second when USHAPE_THOROUGH is set."""
    return thorough if THOROUGH else quick
