"""One HTTP exchange. QGIS hands in its own client, for its proxy, certificates and logins."""

from __future__ import annotations

import os
import ssl
import tempfile
import threading
import urllib.request
from collections.abc import Mapping
from concurrent.futures import Future, wait
from functools import lru_cache
from http.client import HTTPException
from typing import Any, Callable, NamedTuple

from ...core.base.errors import Cancelled
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ..files import writing

STALL_SECONDS = 30  # without a byte, after which a server is given up
POLL_SECONDS = 0.1  # between looks at whether the user has cancelled
_IN_MEMORY, _PIECE = 8 << 20, 256 << 10


class Request(NamedTuple):
    url: str
    most_bytes: int  # of the answer
    headers: Mapping[str, str] = {}
    body: bytes | None = None  # which makes it a POST
    login: str = ""  # as the client understands one


class Unreachable(Exception):
    """No whole answer came. The message says why."""


class TooLarge(Exception):
    """The answer is longer than the request allows."""


class Reply:
    """An answer, which a client fills in as it arrives. Its headers' names are in lower case."""

    def __init__(self, request: Request) -> None:
        self.status, self.size = 0, 0
        self.headers: dict[str, str] = {}
        self.body = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        self._most_bytes = request.most_bytes

    def add(self, piece: bytes) -> None:
        self.size += len(piece)
        if self.size > self._most_bytes:
            raise TooLarge
        with writing(tempfile.gettempdir()):
            self.body.write(piece)


# It follows no redirect, takes any status for an answer, and raises Cancelled when it should.
Client = Callable[[Request, Feedback], Reply]


def explain_stall() -> Unreachable:
    return Unreachable(tr("no answer for {seconds} seconds", seconds=STALL_SECONDS))


def send_by_python(request: Request, feedback: Feedback) -> Reply:
    """The client outside QGIS. It uses the system's proxy, and its login is a bearer token."""
    answer: Future[Reply] = Future()

    def exchange() -> None:
        try:
            answer.set_result(_exchange(request, feedback))
        except Exception as error:  # noqa: BLE001
            answer.set_exception(error)

    # A socket that waits cannot be interrupted, so it is left behind on a thread of its own.
    threading.Thread(target=exchange, name="unclouded-http", daemon=True).start()
    while not wait([answer], POLL_SECONDS).done:
        feedback.check_cancelled()
    return answer.result()


def _exchange(request: Request, feedback: Feedback) -> Reply:
    headers = dict(request.headers)
    if request.login:
        headers["Authorization"] = f"Bearer {request.login}"
    reply = Reply(request)
    try:
        message = urllib.request.Request(request.url, request.body, headers)
        with _find_opener(request.url).open(message, timeout=STALL_SECONDS) as response:
            reply.status = response.status
            reply.headers = {name.lower(): value for name, value in response.headers.items()}
            while piece := response.read1(_PIECE):
                if feedback.is_cancelled():
                    raise Cancelled
                reply.add(piece)
            if response.length:
                raise Unreachable(tr("the answer broke off"))
    except (OSError, HTTPException, ValueError) as error:
        reason = getattr(error, "reason", error)
        raise explain_stall() if "timed out" in str(reason) else Unreachable(str(reason)) from None
    return reply


def _find_opener(url: str) -> Any:
    scheme = url.partition(":")[0].lower()
    proxy = f"{scheme}_proxy"
    return _make_opener(scheme, os.environ.get(proxy) or os.environ.get(proxy.upper()))


@lru_cache(4)
def _make_opener(scheme: str, proxy: str | None) -> Any:
    """With none of the handlers that open files, follow redirects or raise on a status.

    Finding the proxy and loading certificates are slow, so it is kept while `proxy` stays the same.
    """
    opener = urllib.request.OpenerDirector()
    opener.add_handler(urllib.request.ProxyHandler())
    opener.add_handler(urllib.request.HTTPHandler())
    if scheme == "https":
        opener.add_handler(urllib.request.HTTPSHandler(context=ssl.create_default_context()))
    return opener


_client: Client = send_by_python


def set_client(client: Client) -> None:
    """Send all later requests through `client`."""
    global _client
    _client = client


def send(request: Request, feedback: Feedback) -> Reply:
    return _client(request, feedback)
