"""Write a result to a file, in the format that its extension names."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from pkgutil import resolve_name

from ushape.basics.errors import InputError
from ushape.basics.wording import listed, quoted
from ushape.results.output.record import Output
from ushape.results.result import Result
from ushape.writing.atomic import replacing
from ushape.writing.facts import PICTURES, pictures_of, with_output

__all__ = ["EXTENSIONS", "PICTURES", "PICTURE_EXTENSIONS", "check_extension", "save"]

PICTURE_EXTENSIONS = (".svg", ".png", ".pdf")

# Each takes a result and a path. They are named, not imported, as their libraries load slowly.
_WRITERS = {
    ".html": "ushape.writing.page.html:write_page",
    **dict.fromkeys(PICTURE_EXTENSIONS, "ushape.writing.pictures.figures:write_pictures"),
    ".xlsx": "ushape.writing.tables.workbook.book:write_xlsx",
    ".csv": "ushape.writing.tables.to_csv:write_csv",
    ".json": "ushape.writing.to_json:write_json",
}
EXTENSIONS = tuple(_WRITERS)


def check_extension(path: Path, known: Sequence[str] = EXTENSIONS) -> str:
    """Return the extension in lower case, if it is a known one."""
    if path.suffix.lower() not in known:
        raise InputError(
            f"{path}: unknown extension {quoted(path.suffix)}; there are {listed(known)}"
        )
    return path.suffix.lower()


def save(
    result: Result,
    path: str | os.PathLike[str],
    picture: str | None = None,
    *,
    output: Output | None = None,
) -> None:
    """Write a result. The file is replaced whole, or not at all.

    Parameters
    ----------
    result : ushape.Result
        What to write.
    path : str or path
        Ending in .html (the report), .svg, .png or .pdf (the pictures), .xlsx or .csv (the
        assignment) or .json (the result document).
    picture : {"line", "yamazumi", "precedence", "output", "models", "moves"}, optional
        For a picture file, just this one. The last two need models, and a rebalance.
    output : ushape.Output, optional
        What `ushape.simulate` found for this result. Without it, a report of a result with
        deviations and the picture "output" run a simulation with the default buffer.
    """
    extension = check_extension(Path(path))
    if output is not None:
        result = replace(result, output=output)
    if picture == "output":
        result = with_output(result)
    if picture not in (None, *pictures_of(result)):
        there = listed(pictures_of(result))
        raise InputError(f"the picture is {quoted(picture)}; for this result there are {there}")
    options = {"picture": picture} if extension in PICTURE_EXTENSIONS else {}
    with replacing(Path(path)) as draft:
        resolve_name(_WRITERS[extension])(result, draft, **options)
