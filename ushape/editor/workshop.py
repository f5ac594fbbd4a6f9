"""All that one running editor holds: its projects, its uploads and its solver."""

import secrets
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ushape.basics.errors import InputError
from ushape.editor.opening import Upload, first_line, remark_on
from ushape.editor.project import Project
from ushape.editor.solver.process import Solver
from ushape.editor.state.shelf import Shelf, Taken
from ushape.model.moves import CurrentLine
from ushape.projects.line import Brief, Desk
from ushape.projects.stored import Json

_MOST_UPLOADS = 4  # that are kept in memory


class Workshop:
    """`options` steer the solver. `landing` says where a tab without an address of its own goes."""

    def __init__(self, options: Mapping[str, Any], folder: Path | None = None) -> None:
        self._options, self.shelf = options, Shelf(folder)
        self.landing: Json = {}
        self._solver = Solver()
        self._lock = threading.RLock()
        self._projects: dict[str, Project] = {}
        self._uploads: dict[str, Upload] = {}

    def begin(
        self,
        brief: Brief,
        today: CurrentLine | None = None,
        start: CurrentLine | None = None,
        *,
        resume: bool = False,
    ) -> Project:
        """Open a project. With `resume`, the one that began from the same line, if any did."""
        take = self.shelf.resume_or_begin if resume else self.shelf.begin
        taken = take(Desk(first_line(brief, today, start)))
        return self._adopt(taken._replace(remark=taken.remark or remark_on(brief, start or today)))

    def project(self, key: str) -> Project:
        """Return a project, from the autosave if it is not open."""
        with self._lock:
            if key not in self._projects:
                self._projects[key] = self._adopt(self.shelf.resume(key))
            return self._projects[key]

    def keep(self, upload: Upload) -> str:
        """Hold on to a table, and return its key."""
        with self._lock:
            self._uploads[key := secrets.token_hex(8)] = upload
            self._uploads = dict(list(self._uploads.items())[-_MOST_UPLOADS:])
            return key

    def upload(self, key: str) -> Upload:
        if upload := self._uploads.get(key):
            return upload
        raise InputError("the editor no longer has this table; open it again")

    def close(self) -> None:
        self._solver.close()
        self.shelf.close()

    def _adopt(self, taken: Taken) -> Project:
        with self._lock:
            self._projects[taken.key] = Project(taken, self._solver, self._options)
            return self._projects[taken.key]
