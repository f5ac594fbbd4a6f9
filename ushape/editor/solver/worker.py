"""A worker's process: it runs one errand after another, and ends when the server does."""

import _thread
import logging
import os
import signal
import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any, NamedTuple, Protocol

from ushape.basics.errors import UshapeError
from ushape.projects.line import Line
from ushape.projects.stored import Json, load_line

STOP = "stop"

Report = Callable[[str], None]
Work = Callable[[Line, Report], Any]


class Channel(Protocol):
    """An end of a pipe, whose class differs on Windows."""

    def send(self, message: Any, /) -> None: ...
    def recv(self) -> Any: ...
    def poll(self, timeout: float, /) -> bool: ...


class Errand(NamedTuple):
    """Work on a line. The line travels in its stored form: other threads fill its caches."""

    work: Work
    line: Json


class Progress(NamedTuple):
    """How far the work is, in words."""

    text: str


class Answer(NamedTuple):
    """What the work returned, or what it raised."""

    value: Any = None
    error: UshapeError | None = None


class StoppedError(UshapeError):
    """The work was stopped before it had an answer."""


def run_errands(channel: Channel) -> None:
    """Be a worker's process."""
    _Worker(channel).run()


class _Forwarder(logging.Handler):
    """Passes on what the library says, such as that it is compiling."""

    def __init__(self, channel: Channel) -> None:
        super().__init__()
        self._channel = channel

    def emit(self, record: logging.LogRecord) -> None:
        self._channel.send(Progress(record.getMessage()))


class _Worker:
    """Answers each `Errand` with any number of `Progress` and then one `Answer`.

    `STOP` acts as Ctrl-C does on the command line, but not before the work's first report: until
    then it may be loading libraries. Ctrl-C itself is left to the server.
    """

    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self._errands: SimpleQueue[Errand] = SimpleQueue()
        self._stoppable = False
        self._stop_asked = False

    def run(self) -> None:
        log = logging.getLogger("ushape")
        log.setLevel(logging.INFO)
        log.addHandler(_Forwarder(self._channel))
        signal.signal(signal.SIGINT, self._interrupt)
        if hasattr(signal, "pthread_sigmask"):
            signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
        threading.Thread(target=self._listen, daemon=True).start()
        while True:
            self._channel.send(self._answer(self._errands.get()))

    def _answer(self, errand: Errand) -> Answer:
        try:
            return Answer(errand.work(load_line(errand.line), self._report))
        except UshapeError as error:
            return Answer(error=error)
        except KeyboardInterrupt:
            return Answer(error=StoppedError("it was stopped"))
        finally:
            self._stoppable = False

    def _report(self, text: str) -> None:
        self._channel.send(Progress(text))
        if not self._stoppable:
            self._stoppable = True
            self._interrupt()  # in case STOP came earlier

    def _interrupt(self, *_signal: object) -> None:
        if self._stoppable and self._stop_asked:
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
                    self._errands.put(message)
        except (EOFError, OSError):
            os._exit(0)  # the server is gone, however it ended
        except Exception:
            logging.getLogger(__name__).exception("an errand could not be read")
            os._exit(1)  # which the server reports; to go on would leave it waiting
