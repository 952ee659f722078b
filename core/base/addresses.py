"""Web addresses. Their queries and passwords are secrets, which no message or name may show."""

from __future__ import annotations

import re
from base64 import b64encode
from urllib.parse import parse_qs, unquote_to_bytes, urlsplit

_WEB = re.compile(r"https?://[^/?#\s]", re.IGNORECASE)
_GDAL_PREFIX = re.compile(r"/vsicurl(_streaming)?/")
_QGIS_LOGIN = re.compile(r" authcfg='?(\w+)'?$")
# People paste passwords that hold @, / or #. After a colon that starts no port, all to @ is one.
_PASSWORD = re.compile(r"(?<=://)([^/\s:\[]*:(?!\d+([/?#]|$))[^\s”]*|[^/\s]*)@")
# A query ends at a space or at the quote that a message puts around its address.
_QUERY = re.compile(r"""(https?://[^\s?#]*)[?#][^\s'"`”]*""", re.IGNORECASE)
_GDAL_OPTIONS = re.compile(r"""/vsicurl\?[^\s'"`”]*""")


def is_web_address(url: str) -> bool:
    try:
        return bool(_WEB.match(url) and urlsplit(url).hostname and urlsplit(url).port != 0)
    except ValueError:
        return False


def find_url(path: str) -> str:
    """The address in a path as GDAL or QGIS writes it, or "" if it is no plain web address."""
    path = _QGIS_LOGIN.sub("", path)
    if path.startswith("/vsicurl?"):
        path = parse_qs(path.partition("?")[2]).get("url", [""])[0]
    elif prefix := _GDAL_PREFIX.match(path):
        path = path[prefix.end() :]
    return path if is_web_address(path) else ""


def find_login(path: str) -> str:
    """The id of the login that QGIS appends to a layer's source."""
    found = _QGIS_LOGIN.search(path)
    return found[1] if found else ""


def find_origin(url: str) -> str:
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}".lower()


def carry_key(home: str, url: str) -> tuple[str, dict[str, str]]:
    """An address and its headers, with the key and password of `home` if both are of one server."""
    ours, theirs = urlsplit(home), urlsplit(url)
    if find_origin(home) != find_origin(url):
        return url, {}
    named = parse_qs(theirs.query, keep_blank_values=True)
    keys = [pair for pair in ours.query.split("&") if pair.partition("=")[0] not in named]
    url = theirs._replace(query="&".join(filter(None, [theirs.query, *keys]))).geturl()
    user = unquote_to_bytes(ours.netloc.rpartition("@")[0])
    return url, {"Authorization": f"Basic {b64encode(user).decode()}"} if user else {}


def list_secrets(url: str) -> list[str]:
    """The password and the keys in an address, which a server's message may repeat."""
    parts = urlsplit(url)
    values = (value for each in parse_qs(parts.query).values() for value in each)
    return list(filter(None, [parts.password, *values]))


def hide_secrets(text: str) -> str:
    """Any text, with the addresses in it cut short of their queries and passwords."""
    text = _PASSWORD.sub("", text)
    if url := find_url(text):
        text = re.split("[?#]", url)[0]
    text = _GDAL_OPTIONS.sub(lambda options: find_url(options[0]), text)
    return _PASSWORD.sub("", _QUERY.sub(r"\1", text))
