"""Telling our own results from the user's files, which a tool must not replace unasked."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable

from ..core.base.errors import UncloudedError
from ..core.base.text import tr
from ..rasters.files import read_start
from ..rasters.gdal_calls import open_dataset
from ..rasters.sources.tags import METHOD_KEY
from ..rasters.writing.databases import read_method
from .batch import Record
from .pages import PAGE_SIGN

_START = 4096  # bytes, within which our tables and pages show what they are


def is_written(path: str) -> bool:
    return os.path.isfile(path) and os.path.getsize(path) > 0


def are_written(paths: Iterable[str]) -> bool:
    return all(map(is_written, paths))


def is_earlier_result(path: str, mark: str) -> bool:
    """Whether it is a page of ours, or bears the `mark`: a raster's method or a table's heading.

    With no `mark`, any raster of ours will do.
    """
    if method := read_method(path):
        return mark in ("", method)
    start = read_start(path, _START).decode("utf-8-sig", "replace")
    return PAGE_SIGN in start or (bool(mark) and start.startswith(mark))


def require_own_rasters(paths: Iterable[str], methods: Collection[str], record: str) -> None:
    """Refuse to replace a raster that none of `methods` made.

    A damaged one is known by its `record`.
    """
    for path in filter(is_written, paths):
        try:
            is_ours = open_dataset(path).GetMetadataItem(METHOD_KEY) in methods
        except UncloudedError:
            is_ours = os.path.exists(record)
        if not (is_ours or Record(record, "").lists(path)):
            raise refuse_foreign(path)


def require_own_text(path: str, *signs: str) -> None:
    if is_written(path) and not any(sign.encode() in read_start(path, _START) for sign in signs):
        raise refuse_foreign(path)


def refuse_foreign(path: str) -> UncloudedError:
    text = tr(
        "“{path}” was not written by this tool, and would be replaced: choose another folder for "
        "the results, or move it."
    )
    return UncloudedError(text.format(path=path), "output")
