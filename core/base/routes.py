"""How a request reaches its server. QGIS hands in its own proxy, certificates and logins."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Callable, NamedTuple


class Route(NamedTuple):
    """The address, headers, proxy and certificates with which to send one request."""

    url: str  # to which a login may have added a key
    headers: Mapping[str, str] = {}  # of the login
    proxy: str | None = None  # its address with any login, "" for none, or None for the system's
    certificates: str = ""  # as PEM, to trust beside the usual roots
    is_excepted: bool = False  # so that `certificates` is the server's own, whatever name it has


# From an address and a login, which is "" for none.
Router = Callable[[str, str], Route]


def route_plainly(url: str, login: str) -> Route:
    """The route outside QGIS, where a login is a bearer token."""
    return Route(url, {"Authorization": f"Bearer {login}"} if login else {})


_router: Router = route_plainly


def set_router(router: Router) -> None:
    global _router
    _router = router


def find_route(url: str, login: str) -> Route:
    return _router(url, login)
