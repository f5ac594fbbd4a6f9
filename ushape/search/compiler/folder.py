"""Where the machine code is kept, and when it is thrown away."""

import hashlib
import os
import re
import shutil
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import platformdirs

_KERNELS = Path(__file__).resolve().parents[1] / "kernels"
_OURS = re.compile("kernels-[0-9a-f]{16}")


@cache
def version() -> str:
    """Return the name of this version of the kernels.

    numba itself watches only the file of the outermost function, and would miss a helper.
    """
    return _version_in(_KERNELS)


@cache
def folder() -> Path | None:
    """Return this version's folder, in the first place that can be written, and claim it."""
    bases = [os.environ.get("NUMBA_CACHE_DIR"), platformdirs.user_cache_dir("ushape")]
    for base in filter(None, [*bases, str(_KERNELS / "__pycache__")]):
        with suppress(OSError):
            found = Path(base, version()).absolute()
            found.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=found).close()
            _claim(found)
            return found
    return None


def remove_outdated(ours: Path) -> None:
    """Remove the folders beside ours that no installation on this machine still needs."""
    with suppress(OSError):
        for other in ours.parent.iterdir():
            if other != ours and _OURS.fullmatch(other.name) and not _is_needed(other):
                shutil.rmtree(other, ignore_errors=True)


def _claim(found: Path) -> None:
    """Leave a note of where this installation is, so that other versions spare the folder."""
    place = os.fsencode(_KERNELS)
    note = found / f"{hashlib.sha256(place).hexdigest()[:16]}.user"
    with suppress(OSError):  # on a full disk, what is there can still be read
        if not note.is_file() or note.read_bytes() != place:
            note.write_bytes(place)


def _is_needed(other: Path) -> bool:
    try:
        places = [Path(os.fsdecode(note.read_bytes())) for note in other.glob("*.user")]
        return any(
            (place / "jit.py").is_file() and _version_in(place) == other.name for place in places
        )
    except (OSError, ValueError):  # in doubt, as about another account's installation
        return True


def _version_in(kernels: Path) -> str:
    source = b"".join(path.read_bytes() for path in sorted(kernels.rglob("*.py")))
    return f"kernels-{hashlib.sha256(source).hexdigest()[:16]}"
