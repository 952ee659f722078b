"""One HTTP exchange, which can be cancelled at any time."""

from __future__ import annotations

import base64
import os
import ssl
import tempfile
import threading
import urllib.request
import weakref
from collections.abc import Mapping
from concurrent.futures import Future, wait
from functools import lru_cache
from http.client import HTTPException
from typing import Any, NamedTuple
from urllib.parse import unquote, urlsplit

from ...core.base.feedback import Feedback
from ...core.base.routes import Route, find_route
from ...core.base.text import tr
from ..files import writing

STALL_SECONDS = 30  # without a byte, after which a server is given up
POLL_SECONDS = 0.1  # between looks at whether the user has cancelled
_IN_MEMORY, _PIECE = 8 << 20, 256 << 10
# OpenSSL's flag that trusts a certificate with no root. Python names it only from 3.10.
_PARTIAL_CHAIN: Any = 0x80000


class Request(NamedTuple):
    url: str
    most_bytes: int  # of the answer
    headers: Mapping[str, str] = {}
    body: bytes | None = None  # which makes it a POST
    login: str = ""


class Unreachable(Exception):
    """No whole answer came. The message says why."""


class TooLarge(Exception):
    """The answer is longer than the request allows."""


class Reply:
    """An answer, which is filled in as it arrives. Its headers' names are in lower case."""

    def __init__(self, request: Request) -> None:
        self.status, self.size = 0, 0
        self.headers: dict[str, str] = {}
        self.body = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self.body.close)
        self._most_bytes = request.most_bytes

    def add(self, piece: bytes) -> None:
        self.size += len(piece)
        if self.size > self._most_bytes:
            raise TooLarge
        with writing(tempfile.gettempdir()):
            self.body.write(piece)


def send(request: Request, feedback: Feedback) -> Reply:
    """Send one request and wait for its reply. It follows no redirect, and accepts any status."""
    route = find_route(request.url, request.login)
    answer: Future[Reply] = Future()

    def exchange() -> None:
        try:
            answer.set_result(_exchange(request, route, feedback))
        except Exception as error:  # noqa: BLE001
            answer.set_exception(error)

    # A socket that waits cannot be interrupted, so it is left behind on a thread of its own.
    threading.Thread(target=exchange, name="unclouded-http", daemon=True).start()
    while not wait([answer], POLL_SECONDS).done:
        feedback.check_cancelled()
    return answer.result()


def split_password(url: str) -> tuple[str, str]:
    """An address without its user and password, and those as a header's value, or else ""."""
    parts = urlsplit(url)
    user, _, host = parts.netloc.rpartition("@")
    basic = user and "Basic " + base64.b64encode(unquote(user).encode()).decode()
    return parts._replace(netloc=host).geturl(), basic


def _exchange(request: Request, route: Route, feedback: Feedback) -> Reply:
    reply = Reply(request)
    try:
        with _open(request, route) as response:
            reply.status = response.status
            reply.headers = {name.lower(): value for name, value in response.headers.items()}
            while piece := response.read1(_PIECE):
                feedback.check_cancelled()
                reply.add(piece)
            if response.length:
                raise Unreachable(tr("the answer broke off"))
    except (OSError, HTTPException, ValueError) as error:
        reason = str(getattr(error, "reason", None) or error)
        stall = tr("no answer for {seconds} seconds", seconds=STALL_SECONDS)
        raise Unreachable(stall if "timed out" in reason else reason) from None
    return reply


def _open(request: Request, route: Route) -> Any:
    message = urllib.request.Request(route.url, request.body, {**request.headers, **route.headers})
    is_secure = message.type == "https"
    if route.proxy:
        proxy, basic = split_password(route.proxy)
        message.set_proxy(urlsplit(proxy).netloc, "http")
        if basic:
            message.add_header("Proxy-Authorization", basic)
    variable = f"{message.type}_proxy"
    system = os.environ.get(variable) or os.environ.get(variable.upper(), "")
    trust = (route.policies, route.is_excepted) if is_secure else None
    opener = _make_opener(system if route.proxy is None else None, trust)
    return opener.open(message, timeout=STALL_SECONDS)


@lru_cache(8)
def _make_opener(system_proxy: str | None, trust: tuple[str, bool] | None) -> Any:
    """A urllib opener with no handler that opens files, follows redirects or raises on a status.

    Finding the system's proxy and loading certificates are slow, so it is kept until they change.
    """
    opener = urllib.request.OpenerDirector()
    opener.add_handler(urllib.request.HTTPHandler())
    if system_proxy is not None:
        opener.add_handler(urllib.request.ProxyHandler())
    if trust:
        policies, is_excepted = trust
        context = ssl.create_default_context(cadata=policies or None)
        context.check_hostname = not is_excepted
        if is_excepted:
            context.verify_flags = _PARTIAL_CHAIN
        opener.add_handler(urllib.request.HTTPSHandler(context=context))
    return opener
