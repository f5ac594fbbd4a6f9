"""Listen on the loopback until Ctrl-C."""

import asyncio
import logging
import os
import secrets
import socket
from collections.abc import Callable
from contextlib import suppress

import uvicorn

from ushape.basics.errors import InputError
from ushape.editor.web.app import application
from ushape.editor.workshop import Workshop

_LOOPBACK = "127.0.0.1"


class _Server(uvicorn.Server):
    """At Ctrl-C, it has the solver save its best line before it looks after open requests."""

    def __init__(self, config: uvicorn.Config, workshop: Workshop) -> None:
        super().__init__(config)
        self._workshop = workshop

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        logging.getLogger("uvicorn.error").disabled = True  # a request that is cut off is no fault
        await asyncio.to_thread(self._workshop.workers.close)
        await super().shutdown(sockets)


def listening(port: int) -> socket.socket:
    """Take a port, or for 0 any that is free."""
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except (OSError, OverflowError) as error:
        cause = os.strerror(error.errno) if isinstance(error, OSError) and error.errno else error
        raise InputError(f"port {port} cannot be used: {cause}; choose another --port") from None
    # Connections inherit this. Without it, an answer in two writes can wait 40 ms for an ACK.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve(workshop: Workshop, listener: socket.socket, announce: Callable[[str], object]) -> None:
    """Give `announce` the address, which works from then on, and serve."""
    token, port = secrets.token_urlsafe(24), listener.getsockname()[1]
    config = uvicorn.Config(
        application(workshop, token, port),
        log_config=None,
        access_log=False,  # it would hold the token
        lifespan="off",
        ws="none",
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=2,
    )
    with suppress(KeyboardInterrupt):
        announce(f"http://{_LOOPBACK}:{port}/{token}/")
        _Server(config, workshop).run([listener])
