"""Standard output and error that may fail without ending a command."""

import errno
import io
import os
from contextlib import suppress
from pathlib import Path
from typing import Any, TextIO

_READER_LEFT = (errno.EPIPE, errno.EINVAL)  # as `head` does; Windows calls it the latter


class Outlet:
    """Stands in for a stream. After a failure it drops what is written, and keeps the cause.

    So a command still writes its files, and ends with its own status.
    """

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream or io.StringIO()  # there is none after `>&-`
        self.fault: OSError | None = None  # unless it is only that the reader has left
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
        except OSError as error:
            self._give_up(error)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._give_up(error)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _give_up(self, error: OSError) -> None:
        if error.errno not in _READER_LEFT:
            self.fault = error
        # Python flushes the stream once more at exit, and would complain then.
        with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())
