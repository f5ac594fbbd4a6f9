"""The line that shows a search at work."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from threading import Event, Thread

from ushape.basics.numbers import rounded_up, show

Progress = Callable[[int | Fraction | None, int | Fraction], None]

_TICK = 0.25  # seconds


@contextmanager
def progress_line(objective: str) -> Iterator[Progress | None]:
    """On a terminal, keep one line with the best value, the bound and the time."""
    with status_line() as say:
        if say is None:
            yield None
            return

        def report(best: int | Fraction | None, bound: int | Fraction) -> None:
            value = "none yet" if best is None else show(rounded_up(best))
            say(f"{objective} {value}, bound {show(bound)}")

        yield report


@contextmanager
def status_line() -> Iterator[Callable[[str], None] | None]:
    """On a terminal, keep one line with the time, and yield the function that sets its text.

    It shows at once and has a thread for its clock, as a first run reports nothing while it
    waits for the compiler.
    """
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm
    from tqdm.contrib.logging import logging_redirect_tqdm

    ended = Event()

    def tick() -> None:
        while not ended.wait(_TICK):
            line.refresh()

    with (
        tqdm(desc="starting", bar_format="{desc} (Ctrl-C stops)  {elapsed}", leave=False) as line,
        logging_redirect_tqdm([logging.getLogger("ushape")]),
    ):
        clock = Thread(target=tick, daemon=True)
        clock.start()
        try:
            yield line.set_description_str
        finally:
            ended.set()
            clock.join()
