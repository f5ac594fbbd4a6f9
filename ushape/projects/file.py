"""The project file, `NAME.ushape`: a desk as JSON. A project is named after its file."""

import json
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ushape.basics.errors import InputError
from ushape.basics.wording import quoted
from ushape.projects.line import Desk, Proof
from ushape.projects.stored import Json, digest, dump_desk, load_desk, noticing_damage
from ushape.reading.files.content import Content
from ushape.writing.atomic import replacing

EXTENSION = ".ushape"
FORMAT = 1

_START_BYTES = 200
_MARK = re.compile(rb'(\xef\xbb\xbf)?\s*\{\s*"ushape"\s*:\s*"project"')
_END = re.compile(rb'"seal"[^}]*\}')  # the seal is the last key


def is_project(content: Content) -> bool:
    """Return whether a file is meant to be a project: by its start, or else by its name."""
    return bool(_MARK.match(content.data)) or content.name.lower().endswith(EXTENSION)


def is_project_file(path: str) -> bool:
    """Return the same of a file on disk. A pipe is not looked at, as it can be read only once."""
    with suppress(OSError, ValueError):
        if Path(path).is_file():
            with Path(path).open("rb") as file:
                return is_project(Content(path, file.read(_START_BYTES)))
    return False


def read_project(content: Content) -> Desk:
    """Return what a project file holds. If it was edited by hand, its proofs no longer count."""
    try:
        return _desk_of(_record_of(content.data))
    except InputError as error:
        raise InputError(f"{content.name}: this project cannot be opened: {error}") from None


def project_bytes(desk: Desk) -> bytes:
    """Return the content of a project file."""
    record = dump_desk(desk)
    document = {"ushape": "project", "format": FORMAT, **record, "seal": digest(record)}
    return f"{json.dumps(document, indent=1)}\n".encode("ascii")


def write_project(desk: Desk, path: Path) -> None:
    """Write a project file. It is replaced whole, or not at all."""
    with replacing(path) as draft:
        draft.write_bytes(project_bytes(desk))


def _record_of(data: bytes) -> Json:
    if not data.strip():
        raise InputError("the file is empty")
    with noticing_damage("the file is damaged"):
        try:
            record = json.loads(data)
        except ValueError as error:
            raise InputError(_why_not_json(data, error)) from None
    if not isinstance(record, dict) or record.get("ushape") != "project":
        raise InputError("it is not a project file of ushape")
    if type(version := record.get("format")) is int and version > FORMAT:
        raise InputError(f"it has format {version}, from a newer ushape; upgrade ushape to read it")
    if version != FORMAT:
        raise InputError(f"the file is damaged: its format is {quoted(version)}")
    return record


def _why_not_json(data: bytes, error: ValueError) -> str:
    if not data.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"{"):
        return "it is not a project file of ushape"
    if not _END.search(data):
        return "the file is cut off; get a whole copy of it"
    place = f" in line {error.lineno:,}" if isinstance(error, json.JSONDecodeError) else ""
    return f"the file is damaged{place}"


def _desk_of(record: Json) -> Desk:
    with noticing_damage("the file is damaged: a part of it is missing or has the wrong form"):
        desk = load_desk(record)
        if record.get("seal") == digest({key: record[key] for key in ("line", "scenarios")}):
            return desk
    scenarios = {name: replace(line, proof=Proof()) for name, line in desk.scenarios.items()}
    return Desk(replace(desk.line, proof=Proof()), scenarios)
