"""The result document as a file."""

import json
from pathlib import Path
from typing import Any

from ushape.results.result import Result


def write_json(result: Result, path: Path) -> None:
    """Write a result's document."""
    write_document(result.to_dict(), path)


def write_document(document: dict[str, Any], path: Path) -> None:
    """Write a document indented, but for a certificate, whose many numbers nobody reads."""
    document = dict(document)
    certificate = document.pop("certificate", None)
    text = json.dumps(document, indent=1)
    if certificate:
        text = text.removesuffix("\n}") + f',\n "certificate": {json.dumps(certificate)}\n}}'
    path.write_text(text + "\n", encoding="utf-8")
