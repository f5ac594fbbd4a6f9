"""Machine code by name, on disk if that can be written and in memory in any case.

Each entry starts with its checksum. numba's own files have none: a damaged one ends in a
traceback, or in a crash once LLVM runs it. Here it is as good as missing, and is written anew.
"""

import hashlib
import secrets
from contextlib import suppress

from ushape.search.compiler.folder import SUFFIX, folder, has_code, version

_entries: dict[str, bytes] = {}


class MissingError(Exception):
    """A kernel was called with arguments for which it has no code loaded."""


def is_empty() -> bool:
    """Return whether there is no entry at all, which takes no import of numba to see."""
    return not (_entries or has_code(folder()))


def load(name: str) -> bytes | None:
    """Return an entry, unless it is missing or damaged."""
    if name not in _entries and (found := folder()):
        with suppress(OSError):
            _accept(name, (found / f"{name}{SUFFIX}").read_bytes())
    return _entries.get(name)


def save(name: str, code: bytes) -> None:
    """Keep an entry. If the disk refuses it, it lasts as long as the process."""
    _entries[name] = code
    if found := folder():
        draft = found / f"{secrets.token_hex(8)}.draft"
        with suppress(OSError):
            try:
                draft.write_bytes(_checksum(name, code) + code)
                draft.replace(found / f"{name}{SUFFIX}")
            finally:
                draft.unlink(missing_ok=True)


def packed() -> bytes:
    """Return all that this process has loaded or saved, for `unpack` in another."""
    lines = (
        f"\n{name} {(_checksum(name, code) + code).hex()}\n" for name, code in _entries.items()
    )
    return "".join(lines).encode()


def unpack(output: bytes) -> None:
    """Take over what `packed` returned, from among whatever else a process has printed."""
    for line in output.splitlines():
        with suppress(ValueError):
            name, digits = line.decode().split()
            _accept(name, bytes.fromhex(digits))


def _accept(name: str, entry: bytes) -> None:
    checksum, code = entry[:32], entry[32:]
    if checksum == _checksum(name, code):
        _entries[name] = code


def _checksum(name: str, code: bytes) -> bytes:
    return hashlib.sha256(f"{version()} {name} ".encode() + code).digest()
