"""Calling GDAL so that it fails the same way whether or not its exceptions are switched on."""

from __future__ import annotations

import os
import re
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, Callable

import numpy as np
from osgeo import gdal

from ..core.base.addresses import find_url, hide_secrets
from ..core.base.errors import UncloudedError
from ..core.base.feedback import Feedback
from ..core.base.text import tr
from .files import explain_long_path, file_of, require_unicode, short_name

# What GDAL says when it reads from a server by itself, as it does for a VRT.
_WEB_FAULT = re.compile(r"HTTP (response|error) code|CURL error|/vsicurl", re.IGNORECASE)
_MISSING_FILE = re.compile("does not exist in the file system|No such file")
_OPTION_LOCK = threading.Lock()
_SPARSE_FOLDER = re.compile(r"/vsisparse//vsimem/[\w-]+/")


@contextmanager
def guarded(explain: Callable[[str], str], field: str = "") -> Iterator[None]:
    """Turn any GDAL failure inside into an UncloudedError, worded by `explain(reason)`."""
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    gdal.ErrorReset()
    try:
        yield
        if gdal.GetLastErrorType() >= gdal.CE_Failure:
            raise RuntimeError(gdal.GetLastErrorMsg())
    except RuntimeError as error:
        raise UncloudedError(
            explain(str(error).strip().partition("\n")[0].rstrip(".")), field
        ) from None
    finally:
        gdal.PopErrorHandler()


def report_to(feedback: Feedback) -> Callable[..., int]:
    """A callback by which GDAL shows its progress, and stops if the user cancels."""

    def report(done: float, *details: object) -> int:
        feedback.progress(done)
        return int(not feedback.is_cancelled())

    return report


def checked(result: Any) -> Any:
    """Raise where GDAL, with its exceptions off, returns None or an error code."""
    if result is None or (type(result) is int and result >= gdal.CE_Failure):
        raise RuntimeError(gdal.GetLastErrorMsg())
    return result


@contextmanager
def option_on(name: str) -> Iterator[None]:
    """Switch a GDAL configuration option on, within the block.

    It holds for this thread alone, except in GDAL 3.3, whose Python cannot do that.
    """
    scope = "ThreadLocal" if hasattr(gdal, "SetThreadLocalConfigOption") else ""
    read, write = (getattr(gdal, f"{verb}{scope}ConfigOption") for verb in ("Get", "Set"))
    with _OPTION_LOCK:
        before = read(name)
        write(name, "YES")
        try:
            yield
        finally:
            write(name, before)


def close_dataset(dataset: Any) -> None:
    """Finish writing, inside a guard. Drop the last reference there too, for GDAL before 3.8.

    With exceptions on, an error that is left to the destructor is lost.
    """
    if not hasattr(dataset, "Close"):
        dataset.FlushCache()
        return
    try:
        checked(dataset.Close() or 0)
    finally:
        # After a failed close GDAL 3.10 still owns the freed dataset, and would free it again.
        if dataset.this is not None:
            dataset.thisown = False


def reading(path: str) -> Any:
    """A guard for calls that read `path`."""

    def explain(reason: str) -> str:
        name = short_name(path)
        if _WEB_FAULT.search(reason):
            text = tr(
                "“{name}” cannot be read from its server ({reason}): check the address and your "
                "connection, and try again."
            )
            return text.format(name=name, reason=hide_secrets(reason)[:200])
        if not (path.startswith("/vsi") or find_url(path) or os.path.exists(file_of(path))):
            return explain_long_path(path) or tr(
                "“{path}” does not exist: check the path, or put the file back.", path=path
            )
        if path.lower().endswith(".vrt") and _MISSING_FILE.search(reason):
            text = tr("“{name}” reads a file that is gone ({reason}): put the file back.")
            return text.format(name=name, reason=hide_secrets(reason)[:200])
        return explain_damage(name, reason)

    return guarded(explain)


def explain_damage(name: str, reason: str) -> str:
    return tr(
        "“{name}” is damaged, incomplete or not a raster ({reason}): download or export it again.",
        name=name,
        reason=_SPARSE_FOLDER.sub("", hide_secrets(reason))[:200],
    )


def open_dataset(
    path: str,
    *,
    drivers: list[str] | None = None,
    arrays: bool = False,
    alone: bool = False,
    options: Sequence[str] = (),
) -> Any:
    """Open for reading.

    `drivers` limits the formats, `arrays` opens named arrays, and `alone` hides side files.
    """
    require_unicode(path)
    flags = gdal.OF_VERBOSE_ERROR | (gdal.OF_MULTIDIM_RASTER if arrays else gdal.OF_RASTER)
    with reading(path):
        siblings = {"sibling_files": [os.path.basename(path)]} if alone else {}
        dataset = checked(gdal.OpenEx(path, flags, drivers or [], list(options), **siblings))
        # Drivers report optional parts that they could not load, and still open the file.
        gdal.ErrorReset()
    return dataset


def numpy_type(gdal_type: int) -> np.dtype[Any] | None:
    """The numpy type of a GDAL data type, or None for complex numbers."""
    name = gdal.GetDataTypeName(gdal_type).lower()
    return None if name.startswith("c") else np.dtype("uint8" if name == "byte" else name)


def gdal_type(dtype: Any) -> int:
    name = np.dtype(dtype).name
    return int(gdal.GetDataTypeByName("Byte" if name == "uint8" else name))


def list_files(dataset: Any, path: str) -> list[str]:
    """All the files that a dataset reads, through VRTs of VRTs too."""
    files = list(dataset.GetFileList() or [path])
    for file in files:
        if file != path and file.lower().endswith(".vrt"):
            with suppress(UncloudedError):
                files += [
                    more for more in open_dataset(file).GetFileList() or () if more not in files
                ]
    return files
