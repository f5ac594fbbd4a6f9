"""The process that compiles. Ctrl-C cannot interrupt LLVM, but it can leave this process behind.

The child has a session of its own and none of our pipes, so it finishes whatever happens to us.
It saves the code, and also sends it back, in case the cache cannot be written.
"""

import gc
import logging
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from threading import Thread
from typing import Any

from ushape.search.compiler import store
from ushape.search.compiler.folder import folder, remove_unused

# A kernel with the types of its arguments, or None for the usual ones.
Job = tuple[Any, tuple[Any, ...]] | None

_PROGRAM = "from ushape.search.compilation import serve; serve()"
_PATIENCE = 600  # seconds for which another process's compilation is waited for
_TICK = 0.1

_log = logging.getLogger("ushape")


class Child:
    """Each job is given to a child once. What is missing after that is compiled in this process."""

    def __init__(self) -> None:
        self._given: set[Job] = set()
        self._is_this_process = False
        self._watcher = Thread()

    @property
    def jobs(self) -> int:
        """How often this process has met a kernel that was not compiled."""
        return len(self._given)

    @property
    def busy(self) -> bool:
        """Whether code is still to come."""
        return self._watcher.is_alive()

    def start(self, job: Job = None) -> bool:
        """Start a child, as soon as no other is compiling. Return False if none can help."""
        if self._is_this_process or job in self._given:
            return False
        if not self._given:
            _log.info("compiling the search in the background, once for this machine")
        self._given.add(job)
        with _turn(0) as free:
            pass
        process = _spawn(job) if free else None  # now, as a short command may end before the thread
        if free and not process:
            return False

        def watch() -> None:
            if not free:
                with _turn(_PATIENCE):
                    pass
            if running := process if free else _spawn(job):
                store.unpack(running.communicate()[0])

        self._watcher = Thread(target=watch, name="ushape compiler", daemon=True)
        self._watcher.start()
        return True

    def wait(self) -> None:
        """Wait for it in short naps, which Ctrl-C can end on every system."""
        while self.busy:
            time.sleep(_TICK)

    def serve(self, exercise: Callable[[], object]) -> None:
        """Be the child: compile all that `exercise` calls, and the job on standard input."""
        self._is_this_process = True
        gc.set_threshold(100_000)  # the compiler makes millions of objects, and keeps most
        job: Job = pickle.load(sys.stdin.buffer)
        with _turn(_PATIENCE):
            if found := folder():
                remove_unused(found)
            exercise()
            if job:
                job[0].load(job[1])
        sys.stdout.buffer.write(store.packed())


child = Child()


def _spawn(job: Job) -> subprocess.Popen[bytes] | None:
    if getattr(sys, "frozen", False) or not sys.executable:  # there is no Python to run
        return None
    with suppress(OSError):
        home = str(Path(__file__).resolve().parents[3])
        paths = [str(Path(path).absolute()) for path in sys.path if isinstance(path, str)]
        environment = {"PYTHONPATH": os.pathsep.join(dict.fromkeys([*paths, home]))}
        if found := folder():
            environment["NUMBA_CACHE_DIR"] = str(found.parent)
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=home,  # on Windows, a folder in which a process works cannot be removed
            env=os.environ | environment,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        if process.stdin:
            process.stdin.write(pickle.dumps(job))
        return process
    return None


@contextmanager
def _turn(patience: float) -> Iterator[bool]:
    """Hold the cache's lock, if it has one. Yield False if another process would not let go."""
    from filelock import FileLock, Timeout

    with ExitStack() as stack:
        free = True
        try:
            if found := folder():
                stack.enter_context(FileLock(found / "compiling.lock", patience))
        except (OSError, NotImplementedError) as error:
            free = not isinstance(error, Timeout)
        yield free
