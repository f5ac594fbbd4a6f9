"""Ctrl-C waits for an import to end.

Raised inside one, it comes out as an ImportError, is swallowed with a traceback, or leaves a
library half loaded that the output files still need.
"""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from traceback import walk_stack
from types import FrameType


@contextmanager
def imports_uninterrupted() -> Iterator[None]:
    """Within this, a press during an import is raised when the import has returned."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    around_us = len(_imports(sys._getframe()))

    def pressed(_number: int, frame: FrameType | None) -> None:
        if ours := _imports(frame)[around_us:]:
            _interrupt_after(ours[0])
        else:
            raise KeyboardInterrupt

    signal.signal(signal.SIGINT, pressed)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _imports(frame: FrameType | None) -> list[FrameType]:
    """Return the imports that are under way, the outermost first."""
    return [f for f, _ in walk_stack(frame) if f.f_code.co_name == "_find_and_load"][::-1]


def _interrupt_after(awaited: FrameType) -> None:
    """Python passes on what a profile function raises, and then unsets the function."""

    def watch(frame: FrameType, event: str, _value: object) -> None:
        if frame is awaited and event == "return":
            raise KeyboardInterrupt

    sys.setprofile(watch)
