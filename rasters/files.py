"""Files by their paths: their names, and what to tell the user when one cannot be used."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Union

from ..core.base.addresses import hide_secrets
from ..core.base.errors import UncloudedError
from ..core.base.text import tr
from ..core.base.version import VERSION
from ..core.clouds import network

PathLike = Union[str, "os.PathLike[str]"]
LONGEST_PATH = 260 if os.name == "nt" else 4096  # characters
_STAGING_CHARACTERS = 40  # that an output's path gains while it is written


def file_of(path: str) -> str:
    """The file behind a name such as NETCDF:"scene.nc":red."""
    quoted = re.match(r'[A-Z0-9_]{2,}:(?:\w+:)?"(.+)":', path)
    return quoted.group(1) if quoted else path


def short_name(path: str) -> str:
    return os.path.basename(hide_secrets(file_of(path)).rstrip("/\\"))


def explain_long_path(path: str, spare: int = 0) -> str:
    """The message for a path that is too long, with `spare` more characters, or else "".

    Windows reports such a file as missing.
    """
    length = len(os.path.abspath(path))
    if length + spare < LONGEST_PATH or "://" in path or path.startswith("/vsi"):
        return ""
    return tr(
        "The path of “{name}” is too long for this system, with {length} characters: move it to a "
        "folder with a short name, near the top of the drive.",
        name=short_name(path),
        length=length,
    )


def require_short_path(path: str) -> None:
    if message := explain_long_path(path):
        raise UncloudedError(message)


def refuse_unreadable(path: str, error: OSError) -> UncloudedError:
    if message := explain_long_path(path):
        return UncloudedError(message)
    text = tr("“{path}” cannot be read ({reason}): check the path, or put the file back.")
    return UncloudedError(text.format(path=hide_secrets(path), reason=error.strerror))


def read_start(path: str, size: int = 512) -> bytes:
    if os.path.isdir(path):
        return b""
    try:
        with open(path, "rb") as file:
            return file.read(size)
    except OSError as error:
        raise refuse_unreadable(path, error) from None


def explain_write(path: str, reason: object) -> str:
    return explain_long_path(path, _STAGING_CHARACTERS) or tr(
        "“{path}” cannot be written ({reason}): free some disk space, close any program that has "
        "it open, or choose a folder that you may write to.",
        path=path,
        reason=reason,
    )


@contextmanager
def writing(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise UncloudedError(explain_write(path, error.strerror or error), "output") from None


def stamp_files(files: Iterable[str], *facts: object, with_version: bool = True) -> str:
    """A hash that changes with any of the files, with the `facts`, or with the plugin or weights.

    Files count by name, so that a folder of scenes can be moved along with its results.
    """
    states = []
    for path in map(file_of, files):
        if os.path.isfile(path):
            status = os.stat(path)
            states.append((short_name(path), status.st_size, status.st_mtime_ns, status.st_mode))
    version = [VERSION, _hash_weights()] * with_version
    return hashlib.sha256(ascii([states, facts, *version]).encode()).hexdigest()


@lru_cache(1)
def _hash_weights() -> str:
    files = network.WEIGHTS_FILE, network.COLOUR_WEIGHTS_FILE
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


def require_unicode(path: str) -> None:
    """Refuse a path that is not UTF-8: GDAL cannot be given a name in another encoding."""
    shown = path.encode("utf-8", "replace").decode()
    if shown != path:
        text = tr("The path “{path}” is not in UTF-8, which GDAL needs: rename the file or folder.")
        raise UncloudedError(text.format(path=shown))
