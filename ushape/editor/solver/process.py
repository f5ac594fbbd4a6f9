"""The server's side of the solver's process, which keeps the page alive while it works."""

import multiprocessing
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing.process import BaseProcess

from ushape.basics.errors import InputError
from ushape.editor.solver.goals import Goal, Outcome, Wish
from ushape.editor.solver.worker import STOP, Channel, Progress, work

BUSY = "the solver is still at work; stop it first"

_GRACE = 5  # seconds to answer Stop


@dataclass
class Job:
    """A wish that is being worked on."""

    goal: Goal
    progress: str = "starting"
    stopping: bool = False
    started: float = field(default_factory=time.monotonic)


class Solver:
    """Runs one job at a time. The process starts with the first, and stays for the next."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._child: tuple[BaseProcess, Channel] | None = None
        self._job: Job | None = None

    def start(self, wish: Wish, deliver: Callable[[Outcome], None]) -> Job:
        """Begin, and call `deliver` once, from another thread."""
        with self._lock:
            if self._job:
                raise InputError(BUSY)
            if not (self._child and self._child[0].is_alive()):
                self._child = _spawn()
            self._job = job = Job(wish.goal)
            arguments = (job, wish, self._child[1], deliver)
            threading.Thread(target=self._attend, args=arguments, daemon=True).start()
            return job

    def stop(self, job: Job) -> None:
        """Ask for the best so far, and end the process if it does not answer."""
        with self._lock:
            if job is self._job and not job.stopping:
                job.stopping = True
                insist = threading.Timer(_GRACE, self._kill, [job])
                insist.daemon = True
                insist.start()

    def close(self) -> None:
        self._kill(self._job)

    def _attend(
        self, job: Job, wish: Wish, channel: Channel, deliver: Callable[[Outcome], None]
    ) -> None:
        try:
            outcome = _converse(job, wish, channel)
        except (EOFError, OSError):
            self._kill(job)
            ended = "Stopped." if job.stopping else "The solver's process ended unexpectedly."
            outcome = Outcome(f"{ended} The board is as it was.", failed=not job.stopping)
        with self._lock:
            self._job = None
        deliver(outcome)

    def _kill(self, job: Job | None) -> None:
        with self._lock:
            if job is self._job and self._child:
                (process, _), self._child = self._child, None
                with suppress(OSError):
                    process.kill()
                process.join()


def _converse(job: Job, wish: Wish, channel: Channel) -> Outcome:
    """Only this thread writes to the pipe, so a STOP never lands in the middle of a wish."""
    channel.send(wish)
    told = False
    while True:
        if job.stopping and not told:
            channel.send(STOP)
            told = True
        match channel.recv() if channel.poll(0.05) else None:
            case Progress(text):
                job.progress = text
            case Outcome() as outcome:
                return outcome


def _spawn() -> tuple[BaseProcess, Channel]:
    context = multiprocessing.get_context("spawn")  # the same on every system
    ours, theirs = context.Pipe()
    process = context.Process(target=work, args=[theirs], daemon=True)
    process.start()
    theirs.close()
    return process, ours
