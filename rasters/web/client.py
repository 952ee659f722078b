"""HTTP by `requests`, on connections that are kept, with QGIS's proxy, certificates and logins."""

from __future__ import annotations

import ssl
import tempfile
import threading
import weakref
from concurrent.futures import Future, wait
from functools import lru_cache
from typing import Any, Callable

import requests
import urllib3
from requests.adapters import HTTPAdapter

from ...core.base.feedback import POLL_SECONDS, Feedback
from ...core.base.routes import Route
from ..files import writing

STALL_SECONDS = 30  # without a byte, after which a server is given up
PAUSE = 0.25  # seconds before a new try, doubled each time
_PASSING_FAULTS = (408, 429, 500, 502, 503, 504)
_RETRIES_WITHOUT_ANSWER = 2  # since each can take as long as a stall
_LONGEST_PAUSE = 60  # seconds that a server may ask for
_IN_MEMORY, _PIECE = 8 << 20, 256 << 10
_MOST_REDIRECTS, _KEPT_CONNECTIONS = 8, 32
# `requests` would repeat a search without its body.
_KEEPING_BODY = {301: 308, 302: 307}
# OpenSSL's flag that trusts a certificate with no root. Python names it only from 3.10.
_PARTIAL_CHAIN: Any = 0x80000


class TooLarge(Exception):
    """The answer is longer than the request allows."""


class _Retry(urllib3.Retry):
    def parse_retry_after(self, retry_after: str) -> float:
        return min(int(retry_after), _LONGEST_PAUSE) if retry_after.isdecimal() else 0


class Exchange(requests.Session):
    """One request, with its redirects and new tries. Each address gets its own `route`.

    The response has its content in `body`, a temporary file of `size` bytes.
    """

    def __init__(
        self, route: Callable[[str], Route], retries: int, most_bytes: int, feedback: Feedback
    ) -> None:
        super().__init__()
        self.trust_env, self.max_redirects = False, _MOST_REDIRECTS
        self.route, self.most_bytes, self.feedback = route, most_bytes, feedback
        silent = min(retries, _RETRIES_WITHOUT_ANSWER)
        self.retry = _Retry(
            total=retries,
            connect=silent,
            read=silent,
            other=0,
            allowed_methods=None,
            status_forcelist=_PASSING_FAULTS,
            backoff_factor=PAUSE,
            raise_on_status=False,
        )

    def get_adapter(self, url: str) -> HTTPAdapter:
        return _Adapter(self, self.route(url))


class _Adapter(HTTPAdapter):
    """Sends to one address, so that a login never follows a redirect."""

    def __init__(self, exchange: Exchange, route: Route) -> None:
        super().__init__(max_retries=exchange.retry)
        self._exchange, self._route = exchange, route
        self._proxy = route.proxy
        if self._proxy is None:
            system = requests.utils.get_environ_proxies(route.url)
            self._proxy = requests.utils.select_proxy(route.url, system)

    def get_connection(self, *details: Any, **more: Any) -> Any:
        trust = (
            (self._route.certificates, self._route.is_excepted)
            if self._route.url.lower().startswith("https")
            else None
        )
        return _share_connections(self._proxy, trust).connection_from_url(self._route.url)

    get_connection_with_tls_context = get_connection

    def cert_verify(self, pool: Any, *details: Any) -> None:
        """The connections have their certificates, which are slow to load again."""
        # Debian's urllib3 would load the system's once more for each connection.
        pool.ca_certs = None

    def send(self, request: Any, *details: Any, **options: Any) -> Any:
        answer: Future[Any] = Future()

        def exchange() -> None:
            try:
                answer.set_result(self._send(request.copy()))
            except Exception as error:  # noqa: BLE001
                answer.set_exception(error)

        # A socket that waits cannot be interrupted, so it is left behind on a thread of its own.
        threading.Thread(target=exchange, name="unclouded-http", daemon=True).start()
        while not wait([answer], POLL_SECONDS).done:
            self._exchange.feedback.check_cancelled()
        response = answer.result()
        response.request, response.url = request, request.url
        return response

    def _send(self, request: Any) -> Any:
        request.url = self._route.url
        request.headers.update(self._route.headers)
        proxies = {"all": self._proxy} if self._proxy else {}
        response: Any = super().send(request, True, STALL_SECONDS, proxies=proxies)
        response.status_code = _KEEPING_BODY.get(response.status_code, response.status_code)
        response.raw.enforce_content_length = True
        response.size, response.body = 0, tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(response, response.body.close)
        with response:
            for piece in response.iter_content(_PIECE):
                self._exchange.feedback.check_cancelled()
                response.size += len(piece)
                if response.size > self._exchange.most_bytes:
                    raise TooLarge
                with writing(tempfile.gettempdir()):
                    response.body.write(piece)
        response.body.seek(0)
        return response


@lru_cache(8)
def _share_connections(proxy: str | None, trust: tuple[str, bool] | None) -> Any:
    options: dict[str, Any] = {"maxsize": _KEPT_CONNECTIONS}
    if trust:
        certificates, is_excepted = trust
        context = options["ssl_context"] = ssl.create_default_context(cadata=certificates or None)
        context.check_hostname = False  # urllib3 does that itself, for bare IP addresses too
        # Python 3.13 would refuse the certificates of many companies' proxies.
        context.verify_flags &= ~ssl.VERIFY_X509_STRICT
        if is_excepted:
            context.verify_flags = _PARTIAL_CHAIN
            options["assert_hostname"] = False
        else:
            # Windows fetches a root only once it is needed, so QGIS's list can lack it.
            context.load_default_certs()
            context.load_verify_locations(requests.utils.DEFAULT_CA_BUNDLE_PATH)
    if not proxy:
        return urllib3.PoolManager(**options)
    proxy = requests.utils.prepend_scheme_if_needed(proxy, "http")
    return urllib3.ProxyManager(proxy, proxy_headers=HTTPAdapter().proxy_headers(proxy), **options)
