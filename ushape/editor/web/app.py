"""The routes, all of them under the token. None takes a path on disk.

A refusal of what the user entered is an ordinary answer: its text, with the header `Refused`.
Error statuses, which a browser logs as faults, are for requests that the page would never make.
"""

import json
import mimetypes
from pathlib import Path
from urllib.parse import quote

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp

from ushape.basics.errors import UshapeError
from ushape.basics.sizes import MAX_FILE_BYTES
from ushape.basics.wording import printable
from ushape.editor.opening import Upload
from ushape.editor.web.forms import Form
from ushape.editor.web.guard import Guard
from ushape.editor.web.questions import QUESTIONS, download
from ushape.editor.workshop import Workshop
from ushape.projects.stored import Json
from ushape.reading.files.content import Content

_STATIC = Path(__file__).parents[1] / "static"
_MAX_FORM_BYTES = 2_000_000
_LONGEST_FILE_NAME = 200
_TEXT = "text/plain"


def application(workshop: Workshop, token: str, port: int) -> ASGIApp:
    """Return the editor, for a server that listens on this port of the loopback."""
    # On Windows these come from the registry, where other programs may have spoilt them.
    for ending, kind in (".js", "text/javascript"), (".css", "text/css"), (".svg", "image/svg+xml"):
        mimetypes.add_type(kind, ending)
    routes = [
        Route("/api/upload", _upload, methods=["POST"]),
        Route("/api/export", _export, methods=["POST"]),
        Route("/api/{question}", _ask, methods=["POST"]),
        Mount("/", StaticFiles(directory=_STATIC, html=True)),
    ]
    handlers = {UshapeError: _refuse, ClientDisconnect: _refuse}  # the latter: an aborted upload
    app = Starlette(routes=[Mount(f"/{token}", routes=routes)], exception_handlers=handlers)
    app.state.workshop = workshop
    return Guard(app, token, port)


async def _ask(request: Request) -> Response:
    if not (answer := QUESTIONS.get(request.path_params["question"])):
        raise HTTPException(404)
    form = Form.of(await _body(request, _MAX_FORM_BYTES))
    return _json(await run_in_threadpool(answer, request.app.state.workshop, form))


async def _upload(request: Request) -> Response:
    """The name is only what the table is called in messages."""
    name = printable(request.query_params.get("name") or "table")[:_LONGEST_FILE_NAME]
    upload = Upload(Content(name, await _body(request, MAX_FILE_BYTES)))
    return _json({"upload": request.app.state.workshop.keep(upload)})


async def _export(request: Request) -> Response:
    form = Form.of(await _body(request, _MAX_FORM_BYTES))
    name, data = await run_in_threadpool(download, request.app.state.workshop, form)
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}
    return Response(data, headers=headers, media_type="application/octet-stream")


async def _body(request: Request, most: int) -> bytes:
    """Read a body, and no more of one than the limit, whatever length it declares."""
    too_large = HTTPException(413, f"This is larger than {most // 10**6} MB, the limit.")
    if int(request.headers.get("content-length", 0)) > most:
        raise too_large
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > most:
            raise too_large
    return bytes(body)


def _refuse(_request: Request, error: Exception) -> Response:
    return Response(str(error).encode(errors="replace"), headers={"Refused": "1"}, media_type=_TEXT)


def _json(answer: Json) -> Response:
    """In ASCII, since a user's text may hold half a surrogate pair, which UTF-8 cannot."""
    return Response(json.dumps(answer, separators=(",", ":")), media_type="application/json")
