"""Requests to one catalogue or server: signed, with its login, within limits, and explained."""

from __future__ import annotations

import copy
import json
import re
import threading
from collections.abc import Collection, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Callable, TypeVar
from urllib.parse import urljoin

from ...core.base.addresses import carry_key, find_origin, hide_secrets, is_web_address
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.routes import Route, find_route
from ...core.base.text import tr
from ...core.base.version import VERSION

DENIED = (401, 403)
_PAYMENT_REQUIRED, _NO_ANSWER, _RETRIES = 402, 0, 5
_MOST_JSON_BYTES = 32 << 20
_MOST_THREADS = 12
# The Copernicus Data Space allows each user four, and whole files come no faster over more.
_MANY_CONNECTIONS, _FEW_CONNECTIONS = map(threading.BoundedSemaphore, (32, 4))

Given = TypeVar("Given")
Result = TypeVar("Result")


class WebError(UncloudedError):
    """A request that failed. `status` is HTTP's, or 0 if no answer could be used."""

    def __init__(self, message: str, status: int = _NO_ANSWER) -> None:
        super().__init__(message)
        self.status = status


class Session:
    """Sends the requests of one job. Thread-safe.

    The login goes to `login_origins` alone, and a key or password in `home` to that server alone.
    """

    def __init__(
        self,
        feedback: Feedback,
        login: str = "",
        login_origins: Collection[str] = (),
        home: str = "",
    ) -> None:
        self.feedback = feedback
        # From an address, and the signed one that was just refused or "", to the one to ask for.
        self.sign: Callable[[str, str], str] = lambda url, refused: url
        self._login, self._login_origins, self._home = login, login_origins, home
        self._retries, self._connections = _RETRIES, _MANY_CONNECTIONS

    def hasty(self, retries: int = 0) -> Session:
        """A copy that gives up sooner, for a request that there is a way around."""
        session = copy.copy(self)
        session._retries = retries
        return session

    def for_whole_files(self) -> Session:
        session = copy.copy(self)
        session._connections = _FEW_CONNECTIONS
        return session

    def send(self, url: str, most_bytes: int, headers: Mapping[str, str], body: Any = None) -> Any:
        """The response to a GET, or to a POST of `body` as JSON. An error raises a WebError."""
        signed = self.sign(url, "")
        response = self._send(signed, most_bytes, headers, body)
        if response.status_code in DENIED and signed != url:
            response = self._send(self.sign(url, signed), most_bytes, headers, body)
        if not response.ok:
            raise _explain_status(url, response.status_code)
        return response

    def read_json(
        self, url: str, body: Mapping[str, Any] | None = None, headers: Mapping[str, str] = {}
    ) -> dict[str, Any]:
        """The JSON object at an address, asked for by POST if there is a `body`."""
        headers = {"Accept": "application/geo+json, application/json", **headers}
        response = self.send(url, _MOST_JSON_BYTES, headers, body)
        try:
            answer = json.load(response.body)
        except (ValueError, RecursionError):
            answer = None
        if not isinstance(answer, dict):
            text = tr(
                "The answer from “{address}” is not a catalogue's: check the address, and whether "
                "your network wants you to sign in."
            )
            raise WebError(text.format(address=show_address(url)))
        return answer

    def _route(self, url: str) -> Route:
        if not is_web_address(url):
            text = tr("“{address}” is not followed: only http and https addresses are.")
            raise WebError(text.format(address=show_address(url)))
        url, headers = carry_key(self._home, url)
        route = find_route(url, self._login if find_origin(url) in self._login_origins else "")
        return route._replace(headers={**headers, **route.headers})

    def _send(self, url: str, most_bytes: int, headers: Mapping[str, str], body: Any) -> Any:
        # `requests` is slow to import, and most jobs never ask a server.
        from requests.exceptions import ChunkedEncodingError, TooManyRedirects

        from .client import Exchange, TooLarge

        exchange = Exchange(self._route, self._retries, most_bytes, self.feedback)
        exchange.headers["User-Agent"] = f"Unclouded/{VERSION}"
        method = "GET" if body is None else "POST"
        try:
            with self.feedback.holding(self._connections):
                return exchange.request(method, url, headers=headers, json=body, stream=True)
        except TooLarge:
            text = tr("The answer from “{address}” is past the limit of {size}: check the address.")
            raise WebError(
                text.format(address=show_address(url), size=format_size(most_bytes))
            ) from None
        except TooManyRedirects:
            text = tr("“{address}” redirects without end: it may need a login.")
            raise WebError(text.format(address=show_address(url))) from None
        except (OSError, ValueError) as error:
            # urllib3 tries again only until an answer starts.
            if not (self._retries and isinstance(error, ChunkedEncodingError)):
                raise _explain_silence(url, error) from None
        return self.hasty(self._retries - 1)._send(url, most_bytes, headers, body)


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


def show_address(url: str) -> str:
    """An address for a message: short and free of markup, as it may come from a catalogue."""
    return re.sub(r"[<>\s]", "_", hide_secrets(url).partition("?")[0])[:200]


def _explain_silence(url: str, error: BaseException) -> WebError:
    # The first cause says what went wrong, and the later ones quote the address with its key.
    while (cause := error.__cause__ or error.__context__) and not isinstance(cause, TypeError):
        error = cause
    text = tr(
        "“{address}” cannot be reached ({reason}): check the address, your connection and your "
        "proxy, and try again."
    )
    reason = re.sub(r"[?<]\S*", "", hide_secrets(str(error)))[:160]
    return WebError(text.format(address=show_address(url), reason=reason))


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
    elif status in (408, 429) or status >= 500:
        text = tr("The server of “{address}” is busy or failing (HTTP {status}): try again later.")
    else:
        text = tr("The server refused the request for “{address}” (HTTP {status}): check it.")
    return WebError(text.format(address=show_address(url), status=status), status)
