"""The ways of particular catalogues."""

from __future__ import annotations

import re
import threading
import time
from collections.abc import Mapping
from datetime import datetime, timezone
from typing import NamedTuple
from urllib.parse import urlsplit

from ....core.base.addresses import find_origin
from ....core.base.text import tr
from ...web.session import Session, WebError
from .fields import parse_time

_BLOB_HOST = re.compile(r"(\w+)\.blob\.core\.windows\.net")
_TOKEN = re.compile(r"[\w%=&.:+/~-]{1,4000}", re.ASCII)
_RENEW_BEFORE = 60  # seconds before a token ends
_LEAST_LIFE = 20  # seconds, since our clock may be ahead. A refused token is renewed at once.


class Provider(NamedTuple):
    """What one catalogue needs beyond plain STAC."""

    # Other collections that are searched with one, since each has gaps.
    twins: Mapping[str, tuple[str, ...]] = {}
    signing_path: str = ""  # on its own server, if its files must be signed


# By the id of the landing page, which a mirror has too.
PROVIDERS = {
    "earth-search-aws": Provider(twins={"sentinel-2-l2a": ("sentinel-2-c1-l2a",)}),
    "microsoft-pc": Provider(signing_path="/api/sas/v1/token"),
}
# A login is sent only to the catalogue's own server, and to these servers of its files.
LOGIN_ORIGINS = {
    "https://stac.dataspace.copernicus.eu": (
        "https://download.dataspace.copernicus.eu",
        "https://zipper.dataspace.copernicus.eu",
    ),
    "https://cmr.earthdata.nasa.gov": (
        "https://data.lpdaac.earthdatacloud.nasa.gov",
        "https://urs.earthdata.nasa.gov",
    ),
}


class _Token(NamedTuple):
    query: str
    renew_at: float  # on the monotonic clock


class Tokens:
    """The Planetary Computer's SAS tokens, one for each container, kept in memory only."""

    def __init__(self, service: str, session: Session) -> None:
        """Ask for tokens at `service`, through a `session` that signs nothing."""
        self._service, self._session = service, session
        self._tokens: dict[str, _Token] = {}
        self._lock = threading.Lock()

    def sign(self, url: str, refused: str) -> str:
        container = self._find_container(url)
        if not container:
            return url
        with self._session.feedback.holding(self._lock):
            token = self._tokens.get(container)
            if not token or time.monotonic() > token.renew_at or refused.endswith(token.query):
                token = self._tokens[container] = self._ask(container)
        return f"{url}?{token.query}"

    def _find_container(self, url: str) -> str:
        """An address's storage container as account/container, or "" if it needs no token."""
        parts = urlsplit(url)
        folders = parts.path.split("/")[1:-1]
        if account := _BLOB_HOST.fullmatch(parts.hostname or ""):
            folders.insert(0, account[1])
        elif parts.hostname != urlsplit(self._service).hostname:
            return ""
        # Otherwise the storage is on the catalogue's own host, with the account in the path.
        container = "/".join(folders[:2])
        is_plain = re.fullmatch(r"\w+/[\w-]+", container) and not parts.query
        return container if is_plain else ""

    def _ask(self, container: str) -> _Token:
        answer = self._session.read_json(f"{self._service}/{container}")
        query, expiry = answer.get("token"), parse_time(answer.get("msft:expiry"))
        if not (isinstance(query, str) and _TOKEN.fullmatch(query) and expiry):
            text = tr("“{address}” gave no token for its files: try again later.")
            raise WebError(text.format(address=find_origin(self._service)))
        left = (expiry.replace(tzinfo=timezone.utc) - datetime.now(timezone.utc)).total_seconds()
        return _Token(query, time.monotonic() + max(left - _RENEW_BEFORE, _LEAST_LIFE))
