"""Requests that hold on a real network: tried again, redirected, signed, and explained."""

from __future__ import annotations

import copy
import json
import re
import threading
import time
from collections.abc import Collection, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Callable, TypeVar
from urllib.parse import quote, urljoin, urlsplit

from ...core.base.addresses import find_origin, hide_secrets, is_web_address
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.base.version import VERSION
from . import client
from .client import POLL_SECONDS, Reply, Request, TooLarge, Unreachable, split_password

PAUSES = (0.5, 1, 2, 4, 8)  # seconds before each new try
DENIED = (401, 403)
_PASSING_FAULTS = (408, 429, 500, 502, 503, 504)
_REDIRECTS = (301, 302, 303, 307, 308)
_PAYMENT_REQUIRED, _NO_ANSWER = 402, 0
_RETRIES_WITHOUT_ANSWER = 2  # since each can take as long as a stall
_LONGEST_PAUSE = 60  # seconds that a server may ask for
_MOST_REDIRECTS, _MOST_JSON_BYTES = 8, 32 << 20
_MOST_THREADS, _MOST_CONNECTIONS = 8, 24

_connections = threading.BoundedSemaphore(_MOST_CONNECTIONS)

Given = TypeVar("Given")
Result = TypeVar("Result")
# From an address, and the signed one that was just refused or "", to the address to ask for.
Signer = Callable[[str, str], str]


class WebError(UncloudedError):
    """A request that failed. `status` is HTTP's, or 0 if no answer could be used."""

    def __init__(self, message: str, status: int = _NO_ANSWER) -> None:
        super().__init__(message)
        self.status = status


class Session:
    """Sends requests, with retries, redirects and signing. Thread-safe.

    The login is sent to `login_origins` and nowhere else.
    """

    def __init__(
        self, feedback: Feedback, login: str = "", login_origins: Collection[str] = ()
    ) -> None:
        self.feedback = feedback
        self.sign: Signer = lambda url, refused: url
        self._login, self._login_origins = login, login_origins
        self._retries = len(PAUSES)

    def hasty(self, retries: int = 0) -> Session:
        """A copy that gives up sooner, for a request that there is a way around."""
        session = copy.copy(self)
        session._retries = retries
        return session

    def send(self, request: Request) -> Reply:
        """Send a request, retrying passing faults. A reply that is an error raises a WebError."""
        pauses = list(PAUSES[: self._retries])
        refused, unanswered = "", 0
        while True:
            signed = self.sign(request.url, refused)
            try:
                reply = self._follow(request._replace(url=signed))
            except Unreachable as error:
                unanswered += 1
                if not pauses or unanswered > _RETRIES_WITHOUT_ANSWER:
                    raise _explain_silence(request.url, error) from None
                self._pause(pauses.pop(0))
                continue
            if reply.status < 400:
                reply.body.seek(0)
                return reply
            if reply.status in DENIED and signed != request.url and not refused:
                refused = signed
            elif reply.status in _PASSING_FAULTS and pauses:
                self._pause(max(pauses.pop(0), _read_pause(reply)))
            else:
                raise _explain_status(request.url, reply.status)

    def read_json(
        self,
        url: str,
        body: Mapping[str, Any] | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> dict[str, Any]:
        """The JSON object at an address, asked for by POST if there is a `body`."""
        sent = {"Accept": "application/geo+json, application/json", **(headers or {})}
        if body is not None:
            sent["Content-Type"] = "application/json"
        data = None if body is None else json.dumps(body).encode()
        reply = self.send(Request(url, _MOST_JSON_BYTES, sent, data))
        try:
            answer = json.loads(reply.body.read())
        except (ValueError, RecursionError):
            answer = None
        if not isinstance(answer, dict):
            text = tr(
                "The answer from “{address}” is not a catalogue's: check the address, and whether "
                "your network wants you to sign in."
            )
            raise WebError(text.format(address=_show(url)))
        return answer

    def _follow(self, request: Request) -> Reply:
        address = request.url
        for _ in range(_MOST_REDIRECTS):
            reply = self._send_once(request)
            if reply.status not in _REDIRECTS:
                return reply
            target = join_address(request.url, reply.headers.get("location", ""))
            request = request._replace(url=target)
            if reply.status == 303:
                request = request._replace(body=None)
        text = tr("“{address}” redirects without end: it may need a login.")
        raise WebError(text.format(address=_show(address)))

    def _send_once(self, request: Request) -> Reply:
        if not is_web_address(request.url):
            text = tr("“{address}” is not followed: only http and https addresses are.")
            raise WebError(text.format(address=_show(request.url)))
        if find_origin(request.url) in self._login_origins:
            request = request._replace(login=self._login)
        self.feedback.check_cancelled()
        while not _connections.acquire(timeout=POLL_SECONDS):
            self.feedback.check_cancelled()
        try:
            return client.send(_encode_address(request), self.feedback)
        except TooLarge:
            text = tr("The answer from “{address}” is past the limit of {size}: check the address.")
            size = format_size(request.most_bytes)
            raise WebError(text.format(address=_show(request.url), size=size)) from None
        finally:
            _connections.release()

    def _pause(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            self.feedback.check_cancelled()
            time.sleep(min(left, POLL_SECONDS))


def map_requests(work: Callable[[Given], Result], items: Iterable[Given]) -> list[Result]:
    """`work` on each item, side by side, for work that mostly waits for a server."""
    items = list(items)
    if len(items) < 2:
        return [work(item) for item in items]
    pool = ThreadPoolExecutor(min(len(items), _MOST_THREADS), "unclouded-web")
    try:
        return list(pool.map(work, items))
    finally:
        pool.shutdown(cancel_futures=True)


def join_address(base: str, href: str) -> str:
    """The address that `href` means, relative to `base`.

    One that cannot be parsed stays as it is, and is refused when it is asked for.
    """
    try:
        return urljoin(base, href)
    except ValueError:
        return href


def format_size(size: float) -> str:
    """A number of bytes as text, in MB or GB."""
    if size >= 1e9:
        return f"{size / 1e9:,.1f} GB"
    return f"{size / 1e6:.0f} MB" if size >= 1e7 else f"{size / 1e6:.1f} MB"


def _encode_address(request: Request) -> Request:
    """The request as HTTP wants it: a password in a header, and only ASCII in the path."""
    url, basic = split_password(request.url)
    headers = {**request.headers, "User-Agent": f"Unclouded/{VERSION}"}
    if basic:
        headers["Authorization"] = basic
    parts = urlsplit(url)
    path, query = (quote(part, "%/:=&?~+!$,;'@()*[]") for part in (parts.path, parts.query))
    url = parts._replace(path=path, query=query, fragment="").geturl()
    return request._replace(url=url, headers=headers)


def _read_pause(reply: Reply) -> float:
    asked = reply.headers.get("retry-after", "").strip()
    return min(int(asked), _LONGEST_PAUSE) if re.fullmatch("[0-9]{1,9}", asked) else 0


def _show(url: str) -> str:
    """An address for a message: short and free of markup, as it may come from a catalogue."""
    return re.sub(r"[<>\s]", "_", hide_secrets(url).partition("?")[0])[:200]


def _explain_silence(url: str, error: Unreachable) -> WebError:
    text = tr(
        "“{address}” cannot be reached ({reason}): check the address, your connection and your "
        "proxy, and try again."
    )
    return WebError(text.format(address=_show(url), reason=hide_secrets(str(error))[:160]))


def _explain_status(url: str, status: int) -> WebError:
    if status in DENIED:
        text = tr(
            "“{address}” needs an account, or its link has expired (HTTP {status}): give a login "
            "or a new link, or use an open catalogue."
        )
    elif status == _PAYMENT_REQUIRED:
        text = tr("“{address}” needs a payment (HTTP {status}): use an open catalogue.")
    elif status in (404, 410):
        text = tr("“{address}” is not on the server (HTTP {status}): check the address.")
    elif status in _PASSING_FAULTS or status >= 500:
        text = tr("The server of “{address}” is busy or failing (HTTP {status}): try again later.")
    else:
        text = tr("The server refused the request for “{address}” (HTTP {status}): check it.")
    return WebError(text.format(address=_show(url), status=status), status)
