"""The HTTP client inside QGIS, which has the user's proxy, certificates and logins."""

from __future__ import annotations

import time
from typing import Any

from qgis.core import QgsApplication, QgsNetworkAccessManager
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEventLoop, QTimer, QUrl
from qgis.PyQt.QtNetwork import (
    QNetworkAccessManager,
    QNetworkProxyQuery,
    QNetworkReply,
    QNetworkRequest,
    QSslError,
)

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...rasters.web import client
from ...rasters.web.client import Reply, Request, Unreachable, explain_stall

_Attribute = QNetworkRequest.Attribute
# Qt's errors from here on stand for an HTTP status, which the session deals with.
_FIRST_STATUS_ERROR = QNetworkReply.NetworkError.ContentAccessDenied
_BROKEN_PROTOCOL = QNetworkReply.NetworkError.ProtocolFailure
_HTTPS_PORT = 443


def send_by_qgis(request: Request, feedback: Feedback) -> Reply:
    # On a bad certificate, a manager of QGIS's waits for a dialog, and cannot be cancelled.
    message, manager = _make_message(request), QNetworkAccessManager()
    proxies = QgsNetworkAccessManager.instance().proxyFactory()
    manager.setProxy(proxies.queryProxy(QNetworkProxyQuery(message.url()))[0])
    pending = manager.get(message) if request.body is None else manager.post(message, request.body)
    try:
        if request.login:
            QgsApplication.authManager().updateNetworkReply(pending, request.login)
        if message.url().scheme() == "https":
            _allow_known_faults(pending)
        reply = Reply(request)
        _receive(pending, reply, feedback)
        _read_head(pending, reply)
        return reply
    finally:
        pending.abort()
        # Here, and not by the garbage collector on some other thread.
        sip.delete(manager)


def _read_head(pending: Any, reply: Reply) -> None:
    reply.status = pending.attribute(_Attribute.HttpStatusCodeAttribute) or 0
    error = pending.error()
    is_whole = error == QNetworkReply.NetworkError.NoError or error >= _FIRST_STATUS_ERROR
    if not reply.status or not is_whole or error == _BROKEN_PROTOCOL:
        raise Unreachable(pending.errorString())
    for name, value in pending.rawHeaderPairs():
        reply.headers[bytes(name).decode("latin-1").lower()] = bytes(value).decode("latin-1")


def _make_message(request: Request) -> Any:
    message = QNetworkRequest(QUrl.fromEncoded(request.url.encode()))
    manual = QNetworkRequest.RedirectPolicy.ManualRedirectPolicy
    message.setAttribute(_Attribute.RedirectPolicyAttribute, manual)
    for name, value in request.headers.items():
        message.setRawHeader(name.encode(), value.encode("latin-1", "replace"))
    if message.url().scheme() == "https":
        secure = message.sslConfiguration()
        secure.setCaCertificates(QgsApplication.authManager().trustedCaCertsCache())
        message.setSslConfiguration(secure)
    if request.login:
        logins = QgsApplication.authManager()
        is_known = request.login in logins.configIds()
        if not (is_known and logins.updateNetworkRequest(message, request.login)[0]):
            text = tr(
                "The login cannot be used: check it under Settings → Options → Authentication."
            )
            raise UncloudedError(text, "login")
    return message


def _allow_known_faults(pending: Any) -> None:
    """Those of a server's certificate that the user has told QGIS to ignore."""
    url = pending.url()
    server = f"{url.host()}:{url.port(_HTTPS_PORT)}"
    known = QgsApplication.authManager().sslCertCustomConfigByHost(server)
    if not known.isNull():
        certificate = known.sslCertificate()
        faults = [QSslError(fault, certificate) for fault in known.sslIgnoredErrorEnums()]
        pending.ignoreSslErrors(faults)


def _receive(pending: Any, reply: Reply, feedback: Feedback) -> None:
    loop, timer = QEventLoop(), QTimer()
    for signal in (pending.readyRead, pending.finished, timer.timeout):
        signal.connect(loop.quit)
    timer.start(round(1000 * client.POLL_SECONDS))
    heard = time.monotonic()
    try:
        while True:
            is_finished = pending.isFinished()
            if pending.bytesAvailable():
                reply.add(bytes(pending.readAll()))
                heard = time.monotonic()
            if is_finished:
                return
            feedback.check_cancelled()
            if time.monotonic() - heard > client.STALL_SECONDS:
                raise explain_stall()
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    finally:
        sip.delete(timer)
        sip.delete(loop)
