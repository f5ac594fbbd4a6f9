"""The solver's process: it pursues one goal after another, and ends when the server does."""

import _thread
import logging
import os
import signal
import threading
from fractions import Fraction
from queue import SimpleQueue
from typing import Any, NamedTuple, Protocol

from ushape.basics.numbers import show
from ushape.editor.solver.goals import Outcome, Wish, pursue

STOP = "stop"


class Channel(Protocol):
    """An end of a pipe, whose class differs on Windows."""

    def send(self, message: Any, /) -> None: ...
    def recv(self) -> Any: ...
    def poll(self, timeout: float, /) -> bool: ...


class Progress(NamedTuple):
    """How far the solver is, in words."""

    text: str


def work(channel: Channel) -> None:
    """Be the solver's process."""
    _Worker(channel).run()


def _load_search() -> None:
    """Take the seconds of loading now, so that they are not those of the first time limit."""
    from ushape.search.compilation import exercise

    exercise()


class _Forwarder(logging.Handler):
    """Passes on what the library says, such as that it is compiling."""

    def __init__(self, channel: Channel) -> None:
        super().__init__()
        self._channel = channel

    def emit(self, record: logging.LogRecord) -> None:
        self._channel.send(Progress(record.getMessage()))


class _Worker:
    """Answers each `Wish` with any number of `Progress` and then one `Outcome`.

    `STOP` acts as Ctrl-C does on the command line. Ctrl-C itself is left to the server.
    """

    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self._wishes: SimpleQueue[Wish] = SimpleQueue()
        self._solving = False
        self._stop_asked = False

    def run(self) -> None:
        log = logging.getLogger("ushape")
        log.setLevel(logging.INFO)
        log.addHandler(_Forwarder(self._channel))
        signal.signal(signal.SIGINT, self._interrupt)
        threading.Thread(target=self._listen, daemon=True).start()
        _load_search()
        while True:
            self._channel.send(self._pursue(self._wishes.get()))

    def _pursue(self, wish: Wish) -> Outcome:
        try:
            self._solving = True
            self._interrupt()  # in case STOP overtook the wish
            return pursue(wish, self._report)
        except KeyboardInterrupt:
            return Outcome("Stopped. The board is as it was.")
        finally:
            self._solving = False

    def _report(self, best: int | Fraction | None, bound: int | Fraction) -> None:
        found = "nothing found yet" if best is None else f"best so far {show(best)}"
        self._channel.send(Progress(f"{found}, bound {show(bound)}"))

    def _interrupt(self, *_signal: object) -> None:
        if self._solving and self._stop_asked:
            self._stop_asked = False
            raise KeyboardInterrupt

    def _listen(self) -> None:
        try:
            while True:
                message = self._channel.recv()
                self._stop_asked = message == STOP
                if self._stop_asked:
                    _thread.interrupt_main()
                else:
                    self._wishes.put(message)
        except (EOFError, OSError):  # the server is gone, however it ended
            os._exit(0)
