"""Where the machine code is kept, and when it is thrown away."""

import hashlib
import os
import re
import shutil
import sys
import tempfile
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

import platformdirs

from ushape.basics.version import VERSION

SUFFIX = ".code"

_KERNELS = Path(__file__).resolve().parents[1] / "kernels"
_OURS = re.compile("search-[0-9a-f]{16}")  # releases up to 0.2.0 keep theirs in "kernels-..."
_UNUSED_SECONDS = 90 * 24 * 3600


@cache
def version(kernels: Path = _KERNELS) -> str:
    """Return the name of this version of the kernels.

    numba itself watches only the file of the outermost function, and would miss a helper.
    """
    modules = [path for path in kernels.rglob("*.py*") if path.parent.name != "__pycache__"]
    archives = [path for path in kernels.parents if path.is_file()]
    files = sorted(modules) or archives or [Path(sys.executable)]  # the last: a frozen program
    code = b"".join(path.read_bytes() for path in files if path.is_file())
    return f"search-{hashlib.sha256(VERSION.encode() + code).hexdigest()[:16]}"


@cache
def folder() -> Path | None:
    """Return this version's folder, in the first place that can be written or has the code."""
    bases = [os.environ.get("NUMBA_CACHE_DIR"), platformdirs.user_cache_dir("ushape")]
    for base in filter(None, [*bases, str(_KERNELS / "__pycache__")]):
        found = Path(base, version()).absolute()
        with suppress(OSError):
            found.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=found).close()
            with suppress(OSError):
                os.utime(found)  # so that other versions see that it is in use
            return found
        if has_code(found):  # as in a container that was compiled beforehand, and is read-only
            return found
    return None


def has_code(found: Path | None) -> bool:
    """Return whether a folder holds any machine code, in our files or in numba's own."""
    with suppress(OSError):
        return found is not None and any([*found.glob(f"*{SUFFIX}"), *found.glob("*/*.nbc")])
    return False


def remove_unused(ours: Path) -> None:
    """Remove the folders of other versions that have not been used for a long time."""
    with suppress(OSError):
        for other in ours.parent.iterdir():
            unused = time.time() - other.stat().st_mtime > _UNUSED_SECONDS
            if unused and other != ours and _OURS.fullmatch(other.name):
                shutil.rmtree(other, ignore_errors=True)
