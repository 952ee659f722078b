"""Inside QGIS, requests use its proxy, its logins and its certificates."""

import ssl
import subprocess

import pytest
from local_web import Answer, LocalWeb
from qgis.core import (
    QgsApplication,
    QgsAuthCertUtils,
    QgsAuthConfigSslServer,
    QgsAuthMethodConfig,
    QgsSettings,
)
from qgis.PyQt.QtNetwork import QSslError

from unclouded import jobs
from unclouded.core.base.feedback import LOGGED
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


def test_the_proxy_of_qgis_is_used(provider, web, proxy):
    QgsSettings().setValue("proxy/proxyUser", "me")
    QgsSettings().setValue("proxy/proxyPassword", "hush")
    assert Session(LOGGED).read_json(web.url + "/a") == {"by": "proxy"}
    assert proxy.asked[0].headers["Proxy-Authorization"] == "Basic bWU6aHVzaA=="
    assert web.asked == []
    web.intercept = lambda asked: Answer(body={"by": "server"})
    QgsSettings().setValue("proxy/noProxyUrls", [web.url])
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
    key, pem = str(tmp_path / "key.pem"), str(tmp_path / "certificate.pem")
    command = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext"
    subprocess.run(
        [*command.split(), "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", pem], check=True
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(pem, key)
    server, logins = LocalWeb(tmp_path), QgsApplication.authManager()
    server.socket = context.wrap_socket(
        server.socket, server_side=True, do_handshake_on_connect=False
    )
    server.intercept = lambda asked: Answer(body={})
    url, session = server.url.replace("http", "https"), Session(LOGGED).hasty()
    with server:
        with pytest.raises(jobs.UncloudedError, match=r"cannot be reached.*CERTIFICATE"):
            session.read_json(url)
        (certificate,) = QgsAuthCertUtils.certsFromFile(pem)
        exception = QgsAuthConfigSslServer()
        exception.setSslCertificate(certificate)
        exception.setSslHostPort(url.partition("//")[2])
        exception.setSslIgnoredErrorEnums([QSslError.SslError.SelfSignedCertificate])
        assert logins.storeSslCertCustomConfig(exception)
        assert session.read_json(url) == {}


def test_requests_from_many_threads_at_once(provider, web):
    web.intercept = lambda asked: Answer(body={"path": asked.path})
    urls = [f"{web.url}/{number}" for number in range(300)]
    answers = map_requests(Session(LOGGED).read_json, urls)
    assert [web.url + answer["path"] for answer in answers] == urls
