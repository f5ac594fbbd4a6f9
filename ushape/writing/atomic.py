"""Replace a file whole, or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ushape.basics.errors import InputError


class InUseError(InputError):
    """Another program holds the file, as Excel does on Windows while it shows one."""


def check_writable(path: Path, inputs: Iterable[str | Path] = ()) -> None:
    """Refuse, before any work is done, a path that cannot be written or is one of the inputs."""
    with _draft(path) as (target, _):
        if target.exists() and any(Path(p).exists() and target.samefile(p) for p in inputs):
            raise InputError(f"{path}: this is an input file; choose another name for the output")
        with _held(path), suppress(FileNotFoundError):
            target.open("rb+").close()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a new file with the same extension, which takes the place of `path` on success."""
    with _draft(path) as (target, draft):
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        with _held(path):
            draft.replace(target)


@contextmanager
def _held(path: Path) -> Iterator[None]:
    """Windows denies access to a file that is open elsewhere, whatever its permissions."""
    try:
        yield
    except PermissionError:
        raise InUseError(f"{path}: cannot be written: another program has it open") from None


@contextmanager
def _draft(path: Path) -> Iterator[tuple[Path, Path]]:
    """Yield the file that `path` leads to, and an empty one beside it that is removed after."""
    try:
        target = Path(os.path.realpath(path))
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: cannot be written: it is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"{path}: cannot be written: it is read-only")
        draft = target.with_name(f".ushape-{secrets.token_hex(6)}{path.suffix}")
        draft.touch(exist_ok=False)
        try:
            yield target, draft
        finally:
            draft.unlink(missing_ok=True)
    except FileNotFoundError:
        raise InputError(f"{path}: cannot be written: its folder does not exist") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None
