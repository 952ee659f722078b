"""QGIS's proxy, certificates and logins, for our own requests.

Qt does not send them: PyQt's replies are not safe on several threads at once, and on a bad
certificate QGIS's manager waits for a dialog, which no cancel can end.
"""

from __future__ import annotations

from typing import Any
from urllib.parse import quote

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtNetwork import (
    QNetworkProxy,
    QNetworkProxyFactory,
    QNetworkProxyQuery,
    QNetworkRequest,
)

from ...core.base.errors import UncloudedError
from ...core.base.routes import Route
from ...core.base.text import tr

_HTTPS_PORT = 443
_Kind = QNetworkProxy.ProxyType


def route_by_qgis(manager: Any, url: str, login: str) -> Route:
    """The route by the settings of a `QgsNetworkAccessManager`, which itself sends nothing."""
    address = QUrl.fromEncoded(url.encode())
    route = _log_in(address, login) if login else Route(url)
    route = route._replace(proxy=_write_proxy(_find_proxy(manager, url)))
    if address.scheme() != "https":
        return route
    logins = QgsApplication.authManager()
    known = logins.sslCertCustomConfigByHost(f"{address.host()}:{address.port(_HTTPS_PORT)}")
    if not known.isNull() and known.sslIgnoredErrorEnums():
        own = bytes(known.sslCertificate().toPem()).decode()
        return route._replace(certificates=own, is_excepted=True)
    return route._replace(certificates=bytes(logins.trustedCaCertsPemText()).decode())


def _log_in(address: Any, login: str) -> Route:
    logins, message = QgsApplication.authManager(), QNetworkRequest(address)
    is_used = False
    if login in logins.configIds():
        is_used, message = logins.updateNetworkRequest(message, login)
    if not is_used:
        text = tr("The login cannot be used: check it under Settings → Options → Authentication.")
        raise UncloudedError(text, "login")
    headers = {
        bytes(name).decode(): bytes(message.rawHeader(name)).decode("latin-1")
        for name in message.rawHeaderList()
    }
    return Route(bytes(message.url().toEncoded()).decode(), headers)


def _find_proxy(manager: Any, url: str) -> Any:
    """The proxy for an address, as under Settings → Options → Network, or None if none is set."""

    def is_listed(starts: list[str]) -> bool:
        return any(url.startswith(start) for start in filter(str.strip, starts))

    if is_listed(manager.noProxyList()):
        return QNetworkProxy(_Kind.NoProxy)
    if is_listed(manager.excludeList()):
        return None
    if manager.useSystemProxy():
        return QNetworkProxyFactory.systemProxyForQuery(QNetworkProxyQuery(QUrl(url)))[0]
    proxy = manager.fallbackProxy()
    return proxy if proxy.hostName() else None


def _write_proxy(proxy: Any) -> str | None:
    if proxy is None:
        return None
    if proxy.type() == _Kind.NoProxy:
        return ""
    if proxy.type() not in (_Kind.HttpProxy, _Kind.HttpCachingProxy):
        text = tr("Only an HTTP proxy can be used: choose one under Settings → Options → Network.")
        raise UncloudedError(text, "url")
    user = f"{quote(proxy.user(), '')}:{quote(proxy.password(), '')}@" if proxy.user() else ""
    return f"http://{user}{proxy.hostName()}:{proxy.port()}"
