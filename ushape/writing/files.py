"""Write a result to a file, in the format that its extension names."""

import json
import os
from collections.abc import Sequence
from pathlib import Path

from ushape.basics.errors import InputError
from ushape.basics.wording import listed, quoted
from ushape.results.result import Result
from ushape.writing.atomic import replacing

PICTURES = ("line", "yamazumi", "precedence")
PICTURE_EXTENSIONS = (".svg", ".png", ".pdf")
EXTENSIONS = (".html", *PICTURE_EXTENSIONS, ".xlsx", ".csv", ".json")


def check_extension(path: Path, known: Sequence[str] = EXTENSIONS) -> str:
    """Return the extension in lower case, if it is a known one."""
    if path.suffix.lower() not in known:
        raise InputError(
            f"{path}: unknown extension {quoted(path.suffix)}; there are {listed(known)}"
        )
    return path.suffix.lower()


def save(result: Result, path: str | os.PathLike[str], picture: str | None = None) -> None:
    """Write a result. The file is replaced whole, or not at all.

    Parameters
    ----------
    result : ushape.Result
        What to write.
    path : str or path
        Ending in .html (the report), .svg, .png or .pdf (the pictures), .xlsx or .csv (the
        assignment) or .json (the result document).
    picture : {"line", "yamazumi", "precedence"}, optional
        For a picture file, just this one of the three.
    """
    extension = check_extension(Path(path))
    if picture not in (None, *PICTURES):
        raise InputError(f"the picture is {quoted(picture)}; there are {listed(PICTURES)}")
    with replacing(Path(path)) as draft:
        if extension == ".json":
            draft.write_text(json.dumps(result.to_dict(), indent=1) + "\n", encoding="utf-8")
        elif extension == ".csv":
            from ushape.writing.tables.to_csv import write_csv

            write_csv(result, draft)
        elif extension == ".xlsx":
            from ushape.writing.tables.to_xlsx import write_xlsx

            write_xlsx(result, draft)
        elif extension == ".html":
            from ushape.writing.page.html import write_page

            write_page(result, draft)
        else:
            from ushape.writing.pictures.figures import write_pictures

            write_pictures(result, draft, [picture] if picture else PICTURES)
