"""The server's side of the workers' processes, which keep the page alive during long work."""

import logging
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.process import BaseProcess
from typing import Literal, NamedTuple

from ushape.basics.errors import InputError, SolverError
from ushape.editor.solver.worker import (
    STOP,
    Answer,
    Channel,
    Errand,
    Progress,
    StoppedError,
    Work,
    run_errands,
)
from ushape.projects.line import Line
from ushape.projects.stored import dump_line

Trade = Literal["search", "other"]  # a process that has loaded the search is kept for it

_GRACE = 5  # seconds to answer Stop
_NICENESS = 19  # of work in the background, which must not slow the page
_NAP = 0.05  # seconds between two looks at whether to stop


class _Child(NamedTuple):
    process: BaseProcess
    channel: Channel

    def end(self) -> None:
        self.process.kill()
        self.process.join()


class Job:
    """An errand that is under way."""

    def __init__(self) -> None:
        self.progress = "starting"
        self.started = time.monotonic()
        self._deadline: float | None = None

    def stop(self, grace: float = _GRACE) -> None:
        """Ask for the best so far. The process is ended if it does not answer in time."""
        if self._deadline is None:
            self._deadline = time.monotonic() + grace

    @property
    def stopping(self) -> bool:
        return self._deadline is not None

    @property
    def overdue(self) -> bool:
        return self._deadline is not None and time.monotonic() >= self._deadline


class Workers:
    """Gives each job a process of its own. For each trade, one process stays for the next job."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: dict[Trade, _Child] = {}
        self._running: dict[Job, tuple[Trade, threading.Thread]] = {}
        self._closed = False

    def start(self, trade: Trade, work: Work, line: Line, deliver: Callable[[Answer], None]) -> Job:
        """Begin, and call `deliver` once, from another thread."""
        job, errand = Job(), Errand(work, dump_line(line))
        with self._lock:
            if self._closed:
                raise InputError("the editor is closing")
            child = self._idle.pop(trade, None)
            if not (child and child.process.is_alive()):
                child = _spawn(trade)
            arguments = (job, trade, child, errand, deliver)
            thread = threading.Thread(target=self._attend, args=arguments, daemon=True)
            self._running[job] = (trade, thread)
            thread.start()
        return job

    def close(self) -> None:
        """Have each search deliver its best so far, and end all processes."""
        with self._lock:
            self._closed, running = True, dict(self._running)
        for job, (trade, _) in running.items():
            job.stop(_GRACE if trade == "search" else 0)
        for _, thread in running.values():
            thread.join()
        while self._idle:
            self._idle.popitem()[1].end()

    def _attend(
        self,
        job: Job,
        trade: Trade,
        child: _Child,
        errand: Errand,
        deliver: Callable[[Answer], None],
    ) -> None:
        answer = _converse(job, errand, child.channel)
        with self._lock:
            stays = answer and self._idle.setdefault(trade, child) is child
        if not stays:
            child.end()
        deliver(answer or _no_answer(job))
        with self._lock:
            del self._running[job]


def _converse(job: Job, errand: Errand, channel: Channel) -> Answer | None:
    """Only this thread writes to the pipe, so a STOP never lands in the middle of an errand."""
    told = False
    try:
        channel.send(errand)
        while not job.overdue:
            if job.stopping and not told:
                channel.send(STOP)
                told = True
            match channel.recv() if channel.poll(_NAP) else None:
                case Progress(text):
                    job.progress = text
                case Answer() as answer:
                    return answer
    except (EOFError, OSError):
        pass
    except Exception:  # a fault of ours, after which nobody may be left waiting
        logging.getLogger(__name__).exception("an errand could not be sent")
    return None


def _no_answer(job: Job) -> Answer:
    if job.stopping:
        return Answer(error=StoppedError("it was stopped"))
    return Answer(error=SolverError("the process that did the work ended unexpectedly"))


def _spawn(trade: Trade) -> _Child:
    context = multiprocessing.get_context("spawn")  # the same on every system
    ours, theirs = context.Pipe()
    process = context.Process(target=run_errands, args=[theirs], daemon=True)
    with _ctrl_c_held_back():
        process.start()
    theirs.close()
    if trade == "other" and process.pid and hasattr(os, "setpriority"):
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, process.pid, _NICENESS)
    return _Child(process, ours)


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A terminal sends Ctrl-C to a new process too, which must not see it before it is ready."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # now, since starting it lets the signal through again
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
