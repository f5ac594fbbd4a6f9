"""The colours of the categories of work, which pictures, workbook and editor share."""

from collections.abc import Iterable
from itertools import cycle

from ushape.model.study import UNCATEGORISED

# Paul Tol's light scheme: distinct for every kind of colour vision, and pale enough for dark text.
_PALETTE = ("#44bb99", "#eedd88", "#ee8866", "#77aadd", "#ffaabb", "#99ddff", "#bbcc33", "#aaaa00")
_NONE = "#dddddd"


def category_colours(names: Iterable[str]) -> dict[str, str]:
    """Return a colour for each category. Beyond eight categories, colours come again."""
    colours = cycle(_PALETTE)
    return {name: _NONE if name == UNCATEGORISED else next(colours) for name in names}
