"""The line that shows a search at work."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from fractions import Fraction
from functools import cache

from ushape.basics.numbers import show


@contextmanager
def progress_line(
    objective: str,
) -> Iterator[Callable[[int | Fraction | None, int | Fraction], None] | None]:
    """On a terminal, keep one line with the best value, the bound and the time."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with ExitStack() as stack:
        # Made at the first report, so that its clock leaves out the compilation.
        line = cache(lambda: stack.enter_context(tqdm(bar_format="{desc}  {elapsed}", leave=False)))

        def report(best: int | Fraction | None, bound: int | Fraction) -> None:
            value = "none yet" if best is None else show(best)
            line().set_description_str(f"{objective} {value}, bound {show(bound)} (Ctrl-C stops)")

        yield report
