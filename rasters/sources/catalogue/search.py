"""Searching a STAC API, page by page."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from typing import Any, NamedTuple
from urllib.parse import quote, urlencode

from ....core.base.addresses import find_origin, hide_secrets, is_web_address, list_secrets
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.sensors.catalogues import CATALOGUES, COLLECTION_NAMES, EARTH_SEARCH, SENTINEL_2
from ...grids.grid import Bounds
from ...web.session import Session, WebError, join_address
from .fields import as_list, as_number, as_object, as_text, as_word
from .items import Item, parse_item
from .providers import LOGIN_ORIGINS, PROVIDERS, Provider, Tokens

MOST_ITEMS, _MOST_PAGES = 5000, 600
_PAGE_SIZE, _LEAST_PAGE_SIZE = 100, 10
_PAGE_KEYS = {"features", "links", "numberMatched", "context"}
_ERROR_KEYS = ("description", "message", "detail", "error", "code")
_LIMIT_IN_QUERY = re.compile(r"(?<=[?&]limit=)\d{1,6}")
_HEADER_NAME, _HEADER_VALUE = re.compile(r"[A-Za-z][A-Za-z0-9-]*"), re.compile(r"[ -~]+")


class _Page(NamedTuple):
    """The request for one page of search results."""

    url: str
    body: Mapping[str, Any] | None = None  # which makes it a POST
    headers: Mapping[str, str] = {}

    def halve(self) -> _Page | None:
        """The same request for half as many items, or None if that would be too few."""
        in_query = _LIMIT_IN_QUERY.search(self.url)
        size = int(in_query[0] if in_query else as_number((self.body or {}).get("limit")) or 0) // 2
        if size < _LEAST_PAGE_SIZE:
            return None
        if self.body is None or in_query:
            return self._replace(url=_LIMIT_IN_QUERY.sub(str(size), self.url))
        return self._replace(body={**self.body, "limit": size})


class Catalogue:
    """One or more collections of a STAC API. Making it asks the server how it is searched."""

    def __init__(self, url: str, collection_ids: list[str], login: str, feedback: Feedback) -> None:
        self.url = _look_up(url, CATALOGUES) or EARTH_SEARCH
        if not is_web_address(self.url):
            text = tr(
                "“{address}” is not a catalogue's address: give one that starts with https://."
            )
            raise UncloudedError(text.format(address=hide_secrets(self.url)[:100]), "url")
        origin = find_origin(self.url)
        login_origins = origin, *LOGIN_ORIGINS.get(origin, ())
        self._session = Session(feedback, login, login_origins, self.url)
        landing = self._session.read_json(self.url)
        if "links" not in landing:
            self._refuse_if_error(landing)
        provider = PROVIDERS.get(as_text(landing.get("id")), Provider())
        self._search_url, self._takes_post = self._find_search(landing)
        self.collection_ids = collection_ids
        self._twins = [t for name in self.collection_ids for t in provider.twins.get(name, ())]
        self.file_session = Session(feedback, login, login_origins, self.url)
        if provider.signing_path:
            self.file_session.sign = Tokens(origin + provider.signing_path, self._session).sign

    def _find_search(self, landing: Mapping[str, Any]) -> tuple[str, bool]:
        links = _find_links(landing, "search")
        if not links:
            text = tr(
                "“{address}” cannot be searched: give the first page of a STAC API, not a static "
                "catalogue or a collection."
            )
            raise UncloudedError(text.format(address=hide_secrets(self.url)), "url")
        link = next((each for each in links if each.get("method") == "POST"), links[0])
        return join_address(self.url, link["href"]), link.get("method") == "POST"

    def search(self, bounds: Bounds, start: date, end: date) -> list[Item]:
        """The items within `bounds`, in degrees, from `start` to `end`.

        The period has a day to spare at each end, since local days are not UTC's.
        No filter on cloud is sent: it is of the whole tile, and some servers get it wrong.
        """
        period = f"{start - timedelta(1)}T00:00:00Z/{end + timedelta(1)}T23:59:59Z"
        boxes = _split_at_date_line(bounds)
        found = [
            parse_item(feature, url, self.collection_ids[0], boxes)
            for box in boxes
            for url, feature in self._list_features(self._ask_first(box, period))
        ]
        if undated := found.count(None):
            text = tr("{count} of the catalogue's scenes have no date, and are left out.")
            self._session.feedback.warn(text.format(count=undated))
        return [item for item in found if item is not None]

    def _list_features(self, first: _Page) -> list[tuple[str, Any]]:
        """The features on all the pages of a search, each with its page's address."""
        features: list[tuple[str, Any]] = []
        matched = 0.0
        for url, answer in self._read_pages(first):
            if answer.get("errors") or not answer.get("features"):
                is_lost = "features" not in answer and bool(features)
                self._refuse_if_error(answer, is_sure=is_lost or _PAGE_KEYS.isdisjoint(answer))
            features += [(url, feature) for feature in as_list(answer.get("features"))]
            stated = answer.get("numberMatched"), as_object(answer.get("context")).get("matched")
            matched = max(matched, as_number(*stated) or 0)
            _require_few(max(len(features), matched))
        if len(features) < matched:
            text = tr(
                "The catalogue found {matched:,.0f} scenes, and gave only {count:,}. Some dates "
                "may be missing: search again, with a shorter period."
            )
            self._session.feedback.warn(text.format(matched=matched, count=len(features)))
        return features

    def _refuse_if_error(self, answer: Mapping[str, Any], *, is_sure: bool = False) -> None:
        """Some servers give an error as JSON, with the status of a success."""
        facts = {**answer, **as_object(answer.get("error"))}
        if is_sure or {"code", "error", "errors"} & set(answer):
            said = next(
                filter(None, (as_text(facts.get(key)) for key in _ERROR_KEYS)), "unexplained"
            )
            text = tr("“{address}” answered with an error ({reason}): try again later.")
            for secret in list_secrets(self.url):
                said = said.replace(secret, "")
            reason = " ".join(map(as_word, hide_secrets(said).split()))[:160]
            raise WebError(text.format(address=hide_secrets(self.url), reason=reason))

    def require_collections(self) -> None:
        """Refuse if the catalogue has none of the collections.

        It is for a search that found nothing, which a wrong name would explain.
        """
        root = self._search_url.partition("?")[0].rpartition("/")[0]
        for name in self.collection_ids:
            try:
                self._session.hasty().read_json(f"{root}/collections/{quote(name, '')}")
            except WebError as error:
                if error.status != 404:
                    return
            else:
                return
        text = tr(
            "“{address}” has no collection “{name}”: check the name, or choose another catalogue. "
            "Landsat, HLS and MODIS are open on the Planetary Computer."
        )
        names = ", ".join(self.collection_ids)
        raise UncloudedError(text.format(address=hide_secrets(self.url), name=names), "collection")

    def _ask_first(self, box: Bounds, period: str) -> _Page:
        names, corners = [*self.collection_ids, *self._twins], [round(value, 6) for value in box]
        fields = {"collections": names, "bbox": corners, "datetime": period, "limit": _PAGE_SIZE}
        if self._takes_post:
            return _Page(self._search_url, fields)
        fields.update(collections=",".join(names), bbox=",".join(map(str, corners)))
        separator = "&" if "?" in self._search_url else "?"
        return _Page(self._search_url + separator + urlencode(fields))

    def _read_pages(self, first: _Page) -> Iterator[tuple[str, dict[str, Any]]]:
        page: _Page | None = first
        asked: set[str] = set()
        while page is not None:
            if json.dumps(page) in asked or len(asked) >= _MOST_PAGES:
                text = tr("The pages of “{address}” do not end: try a shorter period.")
                raise UncloudedError(text.format(address=hide_secrets(self.url)), "url")
            asked.add(json.dumps(page))
            page, answer = self._read_page(page)
            yield page.url, answer
            page = _find_next(page, answer)

    def _read_page(self, page: _Page) -> tuple[_Page, dict[str, Any]]:
        """The request that succeeded, and its answer.

        A page can fail for being too heavy, so each server error halves it.
        """
        while smaller := page.halve():
            try:
                return page, self._session.hasty(1).read_json(*page)
            except WebError as error:
                if error.status == 429:
                    break
                if error.status < 500:
                    raise
            page = smaller
        return page, self._session.read_json(*page)


def name_collections(text: str) -> list[str]:
    """The ids in a list of them, or those that a name such as "HLS" stands for."""
    return _look_up(text, COLLECTION_NAMES).replace(",", " ").split() or [SENTINEL_2]


def _look_up(text: str, names: Mapping[str, str]) -> str:
    """What a name such as "earth-search" stands for, or else the text itself."""
    plain = {re.sub(r"\W", "", name).lower(): value for name, value in names.items()}
    return plain.get(re.sub(r"[\W_]", "", text).lower(), text.strip())


def _find_links(answer: Mapping[str, Any], relation: str) -> list[dict[str, Any]]:
    links = map(as_object, as_list(answer.get("links")))
    return [link for link in links if link.get("rel") == relation and as_text(link.get("href"))]


def _find_next(page: _Page, answer: Mapping[str, Any]) -> _Page | None:
    link = next(iter(_find_links(answer, "next")), None)
    if link is None:
        return None
    body, headers = as_object(link.get("body")), as_object(link.get("headers"))
    if link.get("merge") is True:
        body, headers = {**(page.body or {}), **body}, {**page.headers, **headers}
    plain_headers = {
        name: value
        for name, value in headers.items()
        if _HEADER_NAME.fullmatch(name) and _HEADER_VALUE.fullmatch(as_text(value))
    }
    is_post = as_text(link.get("method")).upper() == "POST"
    return _Page(join_address(page.url, link["href"]), body if is_post else None, plain_headers)


def _split_at_date_line(bounds: Bounds) -> list[Bounds]:
    """`bounds` as one box, or as two if they run on past 180°.

    Some servers refuse a box that crosses it.
    """
    west, south, east, north = bounds
    if east <= 180:
        return [bounds]
    return [(west, south, 180, north), (-180, south, east - 360, north)]


def _require_few(count: float) -> None:
    if count > MOST_ITEMS:
        text = tr(
            "The search finds {count:,.0f} scenes or more, past the limit of {most:,}: choose a "
            "shorter period or a smaller area."
        )
        raise UncloudedError(text.format(count=count, most=MOST_ITEMS), "date")
