"""All that one running editor holds: its projects, its uploads and its workers."""

import secrets
import threading
from collections.abc import Mapping
from typing import Any

from ushape.basics.errors import InputError
from ushape.editor.opening import Opening, Upload
from ushape.editor.project import Project
from ushape.editor.solver.process import Workers
from ushape.editor.state.shelf import Shelf, Taken
from ushape.projects.stored import Json

_MOST_UPLOADS = 8  # that are kept in memory


class Workshop:
    """`options` steer the solver. `landing` says where a tab without an address of its own goes."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        self._options, self.shelf = options, Shelf()
        self.landing: Json = {}
        self.workers = Workers()
        self._lock = threading.RLock()
        self._projects: dict[str, Project] = {}
        self._uploads: dict[str, Upload] = {}

    def begin(self, opening: Opening, fingerprint: str | None = None) -> Project:
        """Open a project. With a `fingerprint`, the one that began under it, if any did."""
        desk, name, remark = opening
        with self._lock:
            if fingerprint is None:
                taken = self.shelf.begin(desk, name)
            else:
                taken = self.shelf.resume_or_begin(desk, name, fingerprint)
            return self._adopt(taken._replace(remark=taken.remark or remark))

    def project(self, key: str) -> Project:
        """Return a project, from the autosave if it is not open."""
        with self._lock:
            if key not in self._projects:
                self._projects[key] = self._adopt(self.shelf.resume(key))
            return self._projects[key]

    def rename(self, key: str, name: str) -> None:
        with self._lock:
            if project := self._writer_of(key):
                project.rename(name)
            else:
                self.shelf.rename(key, name)

    def delete(self, key: str) -> None:
        with self._lock:
            if project := self._writer_of(key):
                project.abandon()
                self._projects = {k: p for k, p in self._projects.items() if p is not project}
            self.shelf.delete(key)
            if self.landing.get("project") == key:
                self.landing = {}

    def keep(self, upload: Upload) -> str:
        """Hold on to a file, and return its key."""
        with self._lock:
            self._uploads[key := secrets.token_hex(8)] = upload
            self._uploads = dict(list(self._uploads.items())[-_MOST_UPLOADS:])
            return key

    def upload(self, key: str) -> Upload:
        if upload := self._uploads.get(key):
            return upload
        raise InputError("the editor no longer has this table; open it again")

    def close(self) -> None:
        """A solve that is under way first puts its best line in the autosave."""
        self.workers.close()
        self.shelf.close()

    def _writer_of(self, key: str) -> Project | None:
        """Return the open project that writes this autosave. A copy of it does not."""
        project = self._projects.get(key)
        return project if project and project.key == key else None

    def _adopt(self, taken: Taken) -> Project:
        self._projects[taken.key] = Project(taken, self.workers, self._options)
        return self._projects[taken.key]
