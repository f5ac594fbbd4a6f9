"""Ctrl-C waits for an import to end.

Raised inside one, it comes out as an ImportError, is swallowed with a traceback, or leaves a
library half loaded that the output files still need.
"""

import _thread
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from traceback import walk_stack
from types import FrameType

_RETRY_SECONDS = 0.02


@contextmanager
def imports_uninterrupted() -> Iterator[None]:
    """Within this, a press during an import is repeated until it comes after."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    outer_imports = _imports_under_way(None)
    retry: threading.Timer | None = None

    def pressed(_number: int, frame: FrameType | None) -> None:
        nonlocal retry
        if retry:
            retry.cancel()
        retry = None
        if _imports_under_way(frame) <= outer_imports:
            raise KeyboardInterrupt
        retry = threading.Timer(_RETRY_SECONDS, _press)
        retry.start()

    signal.signal(signal.SIGINT, pressed)
    try:
        yield
    finally:
        if retry:
            retry.cancel()
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _press() -> None:
    if hasattr(signal, "pthread_kill"):  # a true signal also wakes a read from the terminal
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
    else:
        _thread.interrupt_main()


def _imports_under_way(frame: FrameType | None) -> int:
    return sum(caller.f_code.co_name == "_find_and_load" for caller, _ in walk_stack(frame))
