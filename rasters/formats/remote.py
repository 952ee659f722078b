"""A raster on a web server. We download its bytes, and GDAL decodes them from a sparse file.

GDAL's own /vsicurl reads a file many times over, hides HTTP's errors, and cannot be cancelled.
"""

from __future__ import annotations

import os
import threading
import time
import uuid
import weakref
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, partial
from html import escape
from typing import Any
from urllib.parse import urlsplit

from osgeo import gdal

from ...core.arrays.windows import Window
from ...core.base.addresses import find_login, find_origin, find_url
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ..gdal_calls import explain_damage, open_dataset
from ..web.remote_file import MOST_WHOLE_BYTES, RemoteFile, Span
from ..web.session import DENIED, Session, WebError, format_size, map_requests
from .raster import Raster
from .side_facts import list_header_names
from .tiff_layout import SIGNATURES, locate_blocks, read_levels

_KEPT_SECONDS = 600  # after it was first opened, for the later steps of a job
_MOST_SIDE_BYTES = 16 << 20
# Only GDAL can use these.
_GDAL_LOGINS = ("USERPWD", "BEARER", "HEADERS", "HEADER_FILE", "COOKIE", "COOKIEFILE")


class Download:
    """What has been downloaded of one raster, and of its side files."""

    def __init__(self, url: str, session: Session) -> None:
        self.file = file = RemoteFile(url, session)
        self.side_files: list[RemoteFile] = []
        self.is_tiff = file.read(0, min(file.size, 4), session) in SIGNATURES
        read = partial(file.read, session=session)
        download = partial(file.download, session=session)
        try:
            self._levels = read_levels(read, download) if self.is_tiff else []
        except ValueError as error:
            raise UncloudedError(explain_damage(file.name, str(error))) from None
        if not self.is_tiff and file.size > MOST_WHOLE_BYTES:
            text = tr("“{name}” has {size}, and cannot be read in parts: download it yourself.")
            raise UncloudedError(text.format(name=file.name, size=format_size(file.size)))

    def locate(self, bands: Sequence[int], window: Window) -> list[Span]:
        """The bytes that a window needs."""
        if not self.is_tiff:
            return [(0, self.file.size)]
        try:
            return locate_blocks(self._levels, bands, window)
        except IndexError:
            raise UncloudedError(explain_damage(self.file.name, "a band is missing")) from None

    def add_side_files(self, session: Session) -> None:
        """Download the side files that give a raster its place or its bands' names, if any."""
        parts = urlsplit(self.file.url)
        stem, ending = os.path.splitext(parts.path)
        paths = [parts.path + ".aux.xml", stem + ending[:2] + ending[-1:] + "w"]
        if not self.is_tiff:
            paths += [stem + ".wld", stem + ".prj", *list_header_names(parts.path)]

        def try_path(path: str) -> None:
            with suppress(WebError):
                file = RemoteFile(parts._replace(path=path).geturl(), session.hasty())
                # Some servers give the one file at any address.
                if file.size <= _MOST_SIDE_BYTES and file.size != self.file.size:
                    file.download([(0, file.size)], session)
                    self.side_files.append(file)

        map_requests(try_path, paths if ending else ())

    def open(self, drivers: list[str] | None) -> Any:
        """A dataset of the bytes that are here now."""
        if not self.is_tiff:
            # Other drivers, as for JPEG 2000, open the file again, so it has to stay.
            return open_dataset(self._whole, drivers=drivers, alone=not self.side_files)
        main, paths = self._describe()
        try:
            dataset = open_dataset(main, drivers=drivers, alone=not self.side_files)
            if self.side_files:
                # The driver puts off reading them, and they are about to go.
                dataset.GetGeoTransform(can_return_null=True)
                dataset.GetMetadata()
            return dataset
        finally:
            _unlink(paths)

    @cached_property
    def _whole(self) -> str:
        main, paths = self._describe()
        # When QGIS ends, GDAL has dropped its files in memory already.
        weakref.finalize(self, _unlink, paths).atexit = False
        return main

    def _describe(self) -> tuple[str, list[str]]:
        """The path by which GDAL opens what is here, and the files in memory that this takes."""
        folder = f"/vsimem/unclouded-{uuid.uuid4().hex}"
        files = {
            f"{folder}/{each.name or 'raster'}": each for each in (self.file, *self.side_files)
        }
        for path, file in files.items():
            gdal.FileFromMemBuffer(path, _describe_sparse(file, f"{folder}/absent").encode())
        return f"/vsisparse/{next(iter(files))}", list(files)


def _unlink(paths: Sequence[str]) -> None:
    for path in paths:
        gdal.Unlink(path)


def _describe_sparse(file: RemoteFile, absent: str) -> str:
    """The XML of a /vsisparse file that maps the pieces downloaded so far.

    The last region is of no file, so a byte that was not downloaded is an error and no 0.
    """
    regions = [(file.spool, *piece) for piece in file.pieces] + [(absent, 0, file.size, 0)]
    listed = "".join(
        f'<SubfileRegion><Filename relative="0">{escape(path)}</Filename>'
        f"<DestinationOffset>{start}</DestinationOffset><SourceOffset>{place}</SourceOffset>"
        f"<RegionLength>{end - start}</RegionLength></SubfileRegion>"
        for path, start, end, place in regions
    )
    return f"<VSISparseFile><Length>{file.size}</Length>{listed}</VSISparseFile>"


class RemoteRaster(Raster):
    """A raster on a web server. Of a TIFF, only the blocks that are read are downloaded."""

    def __init__(self, path: str, download: Download, session: Session, **options: Any) -> None:
        self._download, self._session = download, session
        if not download.is_tiff:
            download.file.download([(0, download.file.size)], session)
        super().__init__(path, **options)
        self.files = [path]
        weakref.finalize(self, _close_first, self._idle, download)

    @property
    def remote_versions(self) -> list[str]:
        return [file.identity for file in (self._download.file, *self._download.side_files)]

    def follow(self, feedback: Feedback) -> None:
        if feedback.is_cancelled is not LOGGED.is_cancelled:
            self._session.feedback = feedback

    def download(self, bands: Sequence[int], window: Window) -> None:
        """Download the bytes that a window needs. A read does this too, but one file at a time."""
        self._download.file.download(self._locate(bands, window), self._session)

    def measure_download(self, bands: Sequence[int], window: Window) -> int:
        """The bytes that reading a window takes."""
        return sum(end - start for start, end in self._locate(bands, window))

    def _locate(self, bands: Sequence[int], window: Window) -> list[Span]:
        is_exact = window.step > 1 and not self.may_use_overviews(
            [n for n in bands if n in self.bands]
        )
        return self._download.locate(bands, window._replace(step=1) if is_exact else window)

    def _open(self) -> Any:
        if self._source != self.path:
            return super()._open()
        return self._download.open(self._drivers)

    def _reach(self, dataset: Any, bands: Sequence[int], window: Window) -> Any:
        if not self._download.is_tiff:
            return dataset
        self.download(bands, window)
        return self._open()


def _close_first(datasets: list[Any], download: Download) -> None:
    """Close a raster's datasets before its download is let go of.

    It keeps `download` alive until then, as Windows cannot remove a spool that is open.
    """
    datasets.clear()


_recent: dict[str, tuple[Download, float]] = {}  # by address, with when it was first opened
_recent_lock = threading.Lock()


def open_raster(path: str, feedback: Feedback = LOGGED, **options: Any) -> Raster:
    """Open a raster from a file or a web address. The options are those of `Raster`."""
    url = find_url(path)
    # A VRT's sources are found from its own address, which only GDAL knows how to do.
    if not url or urlsplit(url).path.lower().endswith(".vrt"):
        return Raster(path, **options)
    session = Session(feedback, find_login(path), [find_origin(url)])
    try:
        return RemoteRaster(path, _share_download(url, session), session, **options)
    except WebError as error:
        if error.status not in DENIED or not _has_gdal_login():
            raise
    return Raster(path, **options)


def _share_download(url: str, session: Session) -> Download:
    with _recent_lock:
        for address, (_, opened) in list(_recent.items()):
            if time.monotonic() - opened > _KEPT_SECONDS:
                del _recent[address]
        download = _recent[url][0] if url in _recent else None
    if download is None or download.file.has_changed(session):
        download = Download(url, session)
        download.add_side_files(session)
        with _recent_lock:
            _recent[url] = download, time.monotonic()
    return download


def forget_unversioned() -> None:
    """Drop the downloads whose servers cannot tell whether they have changed, before a new job."""
    with _recent_lock:
        for address in [a for a, (download, _) in _recent.items() if not download.file.version]:
            del _recent[address]


def _has_gdal_login() -> bool:
    has_file = any(os.path.isfile(os.path.expanduser(f"~/{name}")) for name in (".netrc", "_netrc"))
    return has_file or any(gdal.GetConfigOption(f"GDAL_HTTP_{name}") for name in _GDAL_LOGINS)
