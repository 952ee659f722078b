"""A file on a server, whose bytes are downloaded when they are first wanted, and only once."""

from __future__ import annotations

import bisect
import os
import re
import shutil
import tempfile
import threading
import uuid
import weakref
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ...core.base.text import tr
from ..files import short_name, writing
from .session import Session, WebError, map_requests

PAGE = 4096  # bytes that are worth a request. The header of most COGs fits.
MOST_WHOLE_BYTES = 4_000_000_000  # of a file that cannot be read in parts
_LONGEST_REQUEST = 8 << 20
_BRIDGED_GAP = 512  # bytes between two ranges, which are read to save a request
_PARTIAL, _NOT_MODIFIED, _EMPTY_FILE = 206, 304, 416
_CONTENT_RANGE = re.compile(r"bytes (\d{1,15})-\d+/(\d{1,15})$")

Span = tuple[int, int]  # from a first byte up to, but not with, a last


class Piece(NamedTuple):
    start: int
    end: int
    place: int  # in the spool


class RemoteFile:
    """A file on a server, downloaded range by range into a spool. Thread-safe.

    The spool is a temporary file that goes when this does.
    """

    def __init__(self, url: str, session: Session) -> None:
        self.url, self.name = url, short_name(url)
        self.pieces: Sequence[Piece] = ()  # in order, and never overlapping
        self._downloading, self._storing = threading.Lock(), threading.Lock()
        with writing(tempfile.gettempdir()):
            handle, self.spool = tempfile.mkstemp(prefix="unclouded-")
        os.close(handle)
        weakref.finalize(self, _remove, self.spool)
        try:
            reply = self._ask((0, PAGE), session)
        except WebError as error:
            raise self._explain_cut() if error.status == _EMPTY_FILE else error from None
        self.size, self.version = self._identify(reply)
        # If its server names no version, it may have changed whenever it is opened anew.
        self.identity = f"{self.size} {self.version or uuid.uuid4()}"
        self._store(reply, (0, min(PAGE, self.size)))
        reply.body.seek(0)
        self._first_page = reply.body.read(PAGE)

    def has_changed(self, session: Session) -> bool:
        """Ask the server whether the file has changed. With no `version`, it cannot tell."""
        if not self.version:
            return False
        condition = "If-None-Match" if '"' in self.version else "If-Modified-Since"
        reply = self._ask((0, 1), session, **{condition: self.version})
        is_same = reply.status_code == _NOT_MODIFIED
        return not (is_same or self._identify(reply) == (self.size, self.version))

    def read(self, start: int, size: int, session: Session) -> bytes:
        """A few bytes of a header. It downloads a page ahead, as others are likely to follow."""
        end = start + size
        if end > self.size:
            raise self._explain_cut()
        if end <= PAGE:
            return self._first_page[start:end]
        if self.find_lacking([(start, end)]):
            self.download([(start, min(max(end, start + PAGE), self.size))], session)
        parts = []
        with open(self.spool, "rb") as spool:
            for piece in self.pieces:
                first, last = max(piece.start, start), min(piece.end, end)
                if first < last:
                    spool.seek(piece.place + first - piece.start)
                    parts.append(spool.read(last - first))
        return b"".join(parts)

    def find_lacking(self, spans: Iterable[Span]) -> list[Span]:
        """The parts of `spans` that are not here yet, joined where they nearly touch."""
        pieces, lacking = self.pieces, []
        ends = [piece.end for piece in pieces]
        for start, end in _join_spans(spans):
            for piece in pieces[bisect.bisect_right(ends, start) :]:
                if piece.start >= end:
                    break
                lacking.append((start, piece.start))
                start = piece.end
            lacking.append((start, end))
        return [(start, end) for start, end in lacking if start < end]

    def download(self, spans: Sequence[Span], session: Session) -> None:
        if any(end > self.size for _, end in spans):
            raise self._explain_cut()
        if not self.find_lacking(spans):
            return
        # A thread that wants the same bytes waits for them, and does not download them too.
        with session.feedback.holding(self._downloading):
            parts = [
                (start, min(start + _LONGEST_REQUEST, end))
                for first, end in self.find_lacking(spans)
                for start in range(first, end, _LONGEST_REQUEST)
            ]
            map_requests(lambda span: self._store(self._ask(span, session), span), parts)

    def _ask(self, span: Span, session: Session, **conditions: str) -> Any:
        headers = {"Range": f"bytes={span[0]}-{span[1] - 1}", "Accept-Encoding": "identity"}
        # A server that knows no ranges sends the whole file.
        return session.send(self.url, MOST_WHOLE_BYTES, {**headers, **conditions})

    def _identify(self, reply: Any) -> tuple[int, str]:
        """The size and the version of the whole file."""
        version = reply.headers.get("etag") or reply.headers.get("last-modified", "")
        return self._locate(reply)[1], version

    def _locate(self, reply: Any) -> tuple[int, int]:
        """Where a reply starts, and the size of the whole file."""
        if reply.status_code != _PARTIAL:
            return 0, reply.size
        if found := _CONTENT_RANGE.match(reply.headers.get("content-range", "")):
            return int(found[1]), int(found[2])
        raise self._explain_cut()

    def _store(self, reply: Any, span: Span) -> None:
        if self._identify(reply) != (self.size, self.version):
            text = tr("“{name}” changed on its server while it was read: try again.")
            raise WebError(text.format(name=self.name))
        start = self._locate(reply)[0]
        is_whole = reply.status_code != _PARTIAL
        if not is_whole and (start, start + reply.size) != span:
            raise self._explain_cut()
        with self._storing, writing(self.spool), open(self.spool, "ab") as spool:
            piece = Piece(start, start + reply.size, spool.tell())
            shutil.copyfileobj(reply.body, spool)
            spool.flush()
            if self.find_lacking([span]):
                self.pieces = [piece] if is_whole else sorted([*self.pieces, piece])

    def _explain_cut(self) -> WebError:
        text = tr("“{name}” is incomplete on its server: try again later, or use another file.")
        return WebError(text.format(name=self.name))


def _join_spans(spans: Iterable[Span]) -> list[Span]:
    joined: list[Span] = []
    for start, end in sorted(spans):
        if joined and start <= joined[-1][1] + _BRIDGED_GAP:
            joined[-1] = joined[-1][0], max(joined[-1][1], end)
        else:
            joined.append((start, end))
    return joined


def _remove(path: str) -> None:
    with suppress(OSError):
        os.remove(path)
