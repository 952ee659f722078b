"""A product's files, whether in a folder or in an archive.

Files are found by listing, never through a name that metadata gives, and an archive's members
are unpacked without their folders. So a product cannot lead us outside itself.
"""

from __future__ import annotations

import os
import re
import tarfile
import tempfile
import weakref
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import IO, Callable

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ..files import read_start, require_short_path, short_name, writing
from .cresda import SATELLITE
from .open_files import remove_folder

MAX_UNPACKED_BYTES = 20 * 10**9
MAX_MEMBERS = 10_000
_MAX_TEXT_BYTES = 20 * 10**6
_MAX_DEPTH = 5
_CHUNK = 1 << 22
_WANTED = re.compile(r"(\.tiff?|\.jp2|_mtl\.(txt|xml|json)|mtd_[^/]*\.xml)$", re.IGNORECASE)
# The files of these scenes are of use only side by side.
_TOGETHER = re.compile(rf"(^|/){SATELLITE}[^/]*(\.tiff?|\.xml|\.rpb|_rpc\.txt)$", re.IGNORECASE)
_RASTERS = (".tif", ".tiff", ".jp2")
_PLAIN_RASTER = re.compile(r"(\w[\w.-]*/)*\w[\w.-]*\.(tiff?|jp2)", re.IGNORECASE | re.ASCII)

Member = tuple[str, Callable[[], "IO[bytes] | None"]]


class Bundle(ExitStack):
    """The files of one product. Closing it removes any that were unpacked.

    `files` maps names within the product, in lower case with / between folders, to paths.
    """

    def __init__(self, path: str) -> None:
        super().__init__()
        self.path = path
        self.files: dict[str, str] = {}

    def find(self, pattern: str) -> list[str]:
        return sorted(name for name in self.files if re.search(pattern, name))

    def read_text(self, name: str) -> str:
        return read_start(self.files[name], _MAX_TEXT_BYTES).decode("utf-8-sig", "replace")


def is_archive(start: bytes) -> bool:
    return start.startswith((b"PK\x03\x04", b"\x1f\x8b", b"BZh")) or start[257:262] == b"ustar"


def list_folder(folder: str, depth: int = _MAX_DEPTH) -> Bundle:
    bundle = Bundle(folder)
    for parent, folders, names in os.walk(folder, onerror=lambda e: require_short_path(e.filename)):
        parts = [part for part in os.path.relpath(parent, folder).split(os.sep) if part != "."]
        if len(parts) >= depth or len(bundle.files) > MAX_MEMBERS:
            folders.clear()
        # An ENVI file is of no use without its header, so only a folder's are listed.
        for name in (name for name in names if _is_wanted(re.sub(r"\.img$", ".tif", name))):
            if os.path.isfile(os.path.join(parent, name)):
                bundle.files["/".join([*parts, name]).lower()] = os.path.join(parent, name)
            else:
                require_short_path(os.path.join(parent, name))
    return bundle


def _is_wanted(name: str) -> bool:
    # macOS adds a "._" twin of each file to archives and shared disks.
    return bool(_WANTED.search(name) or _TOGETHER.search(name)) and not name.rpartition("/")[
        2
    ].startswith(".")


def unpack_archive(path: str, feedback: Feedback, in_place: bool = False) -> Bundle:
    """Unpack what we read into a temporary folder, which goes when the bundle is closed.

    `in_place` leaves a zip's rasters in it. Their checksums then go unchecked.
    """
    with ExitStack() as on_failure:
        bundle = on_failure.enter_context(Bundle(path))
        with writing(tempfile.gettempdir()):
            folder = tempfile.mkdtemp(prefix="unclouded-")
        # A bundle that is never closed still frees the disk when it is collected.
        bundle.callback(weakref.finalize(bundle, remove_folder, folder))
        is_zip = read_start(path).startswith(b"PK")
        members = _list_zip(path) if is_zip else _list_tar(path)
        with _explaining_damage(path):
            for number, (name, open_member) in enumerate(members):
                feedback.check_cancelled()
                name = name.replace("\\", "/")
                is_together = bool(_TOGETHER.search(name))
                is_plain = _is_wanted(name) and _PLAIN_RASTER.fullmatch(name) and not is_together
                if is_zip and in_place and is_plain:
                    bundle.files[name.lower()] = locate_member(path, name)
                    continue
                source = open_member() if _is_wanted(name) else None
                if source is not None:
                    plain = re.sub(r"[^\w.-]", "_", name.rpartition("/")[2], flags=re.ASCII)[-120:]
                    target = os.path.join(folder, "scene" if is_together else str(number), plain)
                    _copy(source, target, feedback)
                    bundle.files[name.lower()] = target
        on_failure.pop_all()
    return bundle


@contextmanager
def _explaining_damage(path: str) -> Iterator[None]:
    try:
        yield
    except (
        EOFError,
        OSError,
        RuntimeError,  # an encrypted member, or an unknown kind of compression
        ValueError,
        tarfile.TarError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        message = tr(
            "“{name}” is a damaged or incomplete archive ({reason}): download it again.",
            name=short_name(path),
            reason=str(error).partition("\n")[0].rstrip(":")[:80],
        )
        raise UncloudedError(message) from None


def check_zip(path: str, feedback: Feedback) -> None:
    """Verify the checksums of a zip's wanted files, which reading it in place does not."""
    with _explaining_damage(path):
        for name, open_member in _list_zip(path):
            source = open_member() if _is_wanted(name) else None
            while source and source.read(_CHUNK):
                feedback.check_cancelled()


def has_plain_members(path: str) -> bool:
    """Whether all of a zip's rasters can be read in place."""
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        rasters = [n for n in archive.namelist() if _is_wanted(n) and n.lower().endswith(_RASTERS)]
        return all(_PLAIN_RASTER.fullmatch(n) and not _TOGETHER.search(n) for n in rasters)
    return False


def locate_member(archive: str, name: str) -> str:
    """The path by which GDAL reads a file inside a zip."""
    return f"/vsizip/{{{os.path.abspath(archive)}}}/{name}"


def _copy(source: IO[bytes], target: str, feedback: Feedback) -> None:
    with writing(target):
        os.makedirs(os.path.dirname(target), exist_ok=True)
        open(target, "wb").close()
    while chunk := source.read(_CHUNK):
        feedback.check_cancelled()
        with writing(target), open(target, "ab") as file:
            file.write(chunk)


def _list_zip(path: str) -> Iterator[Member]:
    with zipfile.ZipFile(path) as archive:
        members = archive.infolist()
        _require_within_limits(path, len(members), sum(member.file_size for member in members))
        for member in members:
            yield member.filename, partial(archive.open, member)


def _list_tar(path: str) -> Iterator[Member]:
    """The regular files of a tar. It has no index, so each is measured before it is read."""
    with tarfile.open(path) as archive:
        total = 0
        for count, member in enumerate(archive, 1):
            total += max(member.size, 0)
            _require_within_limits(path, count, total)
            if member.isreg():
                yield member.name, partial(archive.extractfile, member)
        # The checksum of a compressed file is only compared at its end.
        if archive.fileobj is not None:
            archive.fileobj.read(_CHUNK)


def _require_within_limits(path: str, count: int, size: int) -> None:
    if count > MAX_MEMBERS or size > MAX_UNPACKED_BYTES:
        message = tr(
            "“{name}” holds more than the limit of {size:g} GB or {count:,} files, which no "
            "single scene does: unpack it yourself and choose one product.",
            name=short_name(path),
            size=MAX_UNPACKED_BYTES / 1e9,
            count=MAX_MEMBERS,
        )
        raise UncloudedError(message)
