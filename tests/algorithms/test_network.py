"""Inside QGIS, requests use its proxy, its logins and its certificates."""

import pytest
from local_web import Answer, LocalWeb, write_certificate
from qgis.core import (
    QgsApplication,
    QgsAuthCertUtils,
    QgsAuthConfigSslServer,
    QgsAuthMethodConfig,
    QgsNetworkAccessManager,
    QgsSettings,
)
from qgis.PyQt.QtNetwork import QSslError

from unclouded import jobs
from unclouded.core.base.feedback import LOGGED
from unclouded.rasters.web import client
from unclouded.rasters.web.session import Session, map_requests


@pytest.fixture
def proxy(tmp_path):
    with LocalWeb(tmp_path) as server:
        server.intercept = lambda asked: Answer(body={"by": "proxy"})
        chosen = {
            "Enabled": True,
            "Host": "127.0.0.1",
            "Port": server.server_port,
            "Type": "HttpProxy",
        }
        for name, value in chosen.items():
            QgsSettings().setValue(f"proxy/proxy{name}", value)
        yield server
        QgsSettings().remove("proxy")
        apply_settings()


def apply_settings():
    """As QGIS does when its options are closed."""
    QgsNetworkAccessManager.instance().setupDefaultProxyAndCache()


def test_the_proxy_of_qgis_is_used(provider, web, proxy):
    QgsSettings().setValue("proxy/proxyUser", "me")
    QgsSettings().setValue("proxy/proxyPassword", "hush")
    apply_settings()
    assert Session(LOGGED).read_json(web.url + "/a") == {"by": "proxy"}
    assert proxy.asked[0].headers["Proxy-Authorization"] == "Basic bWU6aHVzaA=="
    assert web.asked == []
    web.intercept = lambda asked: Answer(body={"by": "server"})
    QgsSettings().setValue("proxy/noProxyUrls", [web.url])
    apply_settings()
    assert Session(LOGGED).read_json(web.url + "/a") == {"by": "server"}


def test_a_login_goes_only_to_its_own_server(provider, web, tmp_path):
    logins, login = QgsApplication.authManager(), QgsAuthMethodConfig("Basic")
    assert logins.setMasterPassword("for tests", True)
    login.setName("catalogue")
    login.setConfigMap({"username": "me", "password": "hush"})
    assert logins.storeAuthenticationConfig(login)[0]
    with LocalWeb(tmp_path) as other:
        web.intercept = lambda asked: Answer(307, headers={"Location": other.url})
        other.intercept = lambda asked: Answer(body={})
        Session(LOGGED, login.id(), [web.url]).read_json(web.url)
    assert web.asked[0].headers["Authorization"] == "Basic bWU6aHVzaA=="
    assert "Authorization" not in other.asked[0].headers
    with pytest.raises(jobs.UncloudedError, match="login cannot be used"):
        Session(LOGGED, "unknown", [web.url]).read_json(web.url)


def test_a_certificate_is_trusted_only_once_qgis_trusts_it(provider, tmp_path):
    pem = write_certificate(tmp_path)
    server, logins = LocalWeb(tmp_path, certificate=pem), QgsApplication.authManager()
    server.intercept = lambda asked: Answer(body={})
    url, session = server.url, Session(LOGGED).hasty()
    with server:
        with pytest.raises(jobs.UncloudedError, match=r"cannot be reached.*CERTIFICATE"):
            session.read_json(url)
        (certificate,) = QgsAuthCertUtils.certsFromFile(str(pem))
        exception = QgsAuthConfigSslServer()
        exception.setSslCertificate(certificate)
        exception.setSslHostPort(url.partition("//")[2])
        exception.setSslIgnoredErrorEnums([QSslError.SslError.SelfSignedCertificate])
        assert logins.storeSslCertCustomConfig(exception)
        assert session.read_json(url) == {}


def test_the_usual_roots_are_trusted_beside_those_of_qgis(provider, tmp_path, monkeypatch):
    pem = write_certificate(tmp_path)
    monkeypatch.setenv("SSL_CERT_FILE", str(pem))
    client._share_connections.cache_clear()
    with LocalWeb(tmp_path, certificate=pem) as server:
        server.intercept = lambda asked: Answer(body={})
        assert [Session(LOGGED).read_json(server.url) for _ in range(5)] == [{}] * 5
        assert server.connections == 1
    client._share_connections.cache_clear()


def test_a_trusted_certificate_of_another_name_is_refused(provider, tmp_path, monkeypatch):
    pem = write_certificate(tmp_path, "DNS:example.org")
    monkeypatch.setenv("SSL_CERT_FILE", str(pem))
    client._share_connections.cache_clear()
    with LocalWeb(tmp_path, certificate=pem) as server:
        with pytest.raises(jobs.UncloudedError, match=r"cannot be reached.*match"):
            Session(LOGGED).hasty().read_json(server.url)
        assert server.asked == []
    client._share_connections.cache_clear()


def test_requests_from_many_threads_at_once(provider, web):
    web.intercept = lambda asked: Answer(body={"path": asked.path})
    urls = [f"{web.url}/{number}" for number in range(300)]
    answers = map_requests(Session(LOGGED).read_json, urls)
    assert [web.url + answer["path"] for answer in answers] == urls
