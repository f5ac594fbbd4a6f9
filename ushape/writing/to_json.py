"""The result document as a file."""

import json
from pathlib import Path

from ushape.results.result import Result


def write_json(result: Result, path: Path) -> None:
    """Write the document indented, but for a certificate, whose many numbers nobody reads."""
    document = result.to_dict()
    certificate = document.pop("certificate", None)
    text = json.dumps(document, indent=1)
    if certificate:
        text = text.removesuffix("\n}") + f',\n "certificate": {json.dumps(certificate)}\n}}'
    path.write_text(text + "\n", encoding="utf-8")
