"""Where a TIFF keeps each block, so that only those that a window needs are downloaded.

GDAL does the decoding. See TIFF 6.0, sections 2 and 15, and the BigTIFF design.
"""

from __future__ import annotations

import math
import struct
from collections.abc import Sequence
from typing import Callable, NamedTuple

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ..web.remote_file import PAGE, Span
from .thinning import choose_overview

SIGNATURES = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")

_SUBFILE_TYPE, _WIDTH, _HEIGHT, _ROWS_PER_STRIP, _PLANAR = 254, 256, 257, 278, 284
_STRIP_OFFSETS, _STRIP_SIZES = 273, 279
_TILE_WIDTH, _TILE_HEIGHT, _TILE_OFFSETS, _TILE_SIZES = 322, 323, 324, 325
_IS_OVERVIEW, _IS_MASK, _SEPARATE_PLANES = 1, 4, 2
# Bytes in one value, by the number of its type.
_VALUE_SIZES = dict(enumerate((1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8), 1))
_MOST_DIRECTORIES, _MOST_TAGS, _MOST_HEADER_BYTES = 128, 1000, 64 << 20

ReadBytes = Callable[[int, int], bytes]


class Level(NamedTuple):
    """The full image, an overview, or the mask of either."""

    width: int
    height: int
    block_width: int
    block_height: int
    offsets: Array  # (planes, rows, columns) of blocks
    sizes: Array
    is_mask: bool

    def locate(self, planes: Sequence[int], window: Window, full: Level) -> list[Span]:
        """The byte ranges of this level's blocks under `window`, given in pixels of `full`."""
        rows = _cover(window.y, window.height, self.height / full.height, self.block_height)
        columns = _cover(window.x, window.width, self.width / full.width, self.block_width)
        blocks = list(planes) if len(self.offsets) > 1 else [0], rows, columns
        pairs = zip(self.offsets[blocks].ravel().tolist(), self.sizes[blocks].ravel().tolist())
        return [(offset, offset + size) for offset, size in pairs if size]


def _cover(start: int, length: int, scale: float, block: int) -> slice:
    first, last = math.floor(start * scale), math.ceil((start + length) * scale) - 1
    return slice(first // block, last // block + 1)


def locate_blocks(levels: Sequence[Level], bands: Sequence[int], window: Window) -> list[Span]:
    """The bytes that are read for a window of some bands, and for its mask."""
    full, spans = levels[0], []
    for alike in ([each for each in levels if each.is_mask == kind] for kind in (False, True)):
        if alike:
            place = choose_overview(full.width, [each.width for each in alike], window.step)
            spans += alike[place or 0].locate([number - 1 for number in bands], window, full)
    return sorted(set(spans))


class _Tag(NamedTuple):
    value_size: int
    span: Span


def read_levels(read: ReadBytes, download: Callable[[Sequence[Span]], None]) -> list[Level]:
    """A TIFF's image, overviews and masks. ValueError means that the file is damaged.

    It also downloads all that GDAL needs to open the file.
    """
    order = "<" if read(0, 2) == b"II" else ">"
    directories = _read_directories(read, order)
    spans = [tag.span for tags in directories for tag in tags.values()]
    if sum(end - start for start, end in spans) > _MOST_HEADER_BYTES:
        raise ValueError("its header is too large")
    # libtiff reads a table of blocks from the start of its page.
    download([(start - start % PAGE, end) for start, end in spans])

    def read_values(tag: _Tag) -> Array:
        start, end = tag.span
        values = np.frombuffer(read(start, end - start), f"{order}u{tag.value_size}")
        return values.astype(np.uint64)

    levels: list[Level] = []
    for tags in directories:
        values = {number: read_values(tag) for number, tag in tags.items() if number <= _TILE_SIZES}
        kind = int(values.get(_SUBFILE_TYPE, [0])[0])
        # Further pages are not the image's.
        if not levels or kind & (_IS_OVERVIEW | _IS_MASK):
            levels.append(_describe_level(values, bool(kind & _IS_MASK)))
    return levels


def _read_directories(read: ReadBytes, order: str) -> list[dict[int, _Tag]]:
    is_big = b"+" in read(0, 4)
    pointer = struct.Struct(order + ("Q" if is_big else "I"))
    counter = struct.Struct(order + ("Q" if is_big else "H"))
    entry = struct.Struct(order + ("HHQQ" if is_big else "HHII"))
    directories: list[dict[int, _Tag]] = []
    (place,) = pointer.unpack(read(pointer.size, pointer.size))
    while place and len(directories) < _MOST_DIRECTORIES:
        (count,) = counter.unpack(read(place, counter.size))
        if count > _MOST_TAGS:
            raise ValueError("its header is not a TIFF's")
        first = place + counter.size
        table = read(first, count * entry.size + pointer.size)
        tags = {}
        for index, fields in enumerate(entry.iter_unpack(table[: -pointer.size])):
            number, kind, length, start = fields
            if size := length * _VALUE_SIZES.get(kind, 0):
                if size <= pointer.size:
                    # A short value stands in place of its address.
                    start = first + (index + 1) * entry.size - pointer.size
                tags[number] = _Tag(_VALUE_SIZES[kind], (start, start + size))
        directories.append(tags)
        (place,) = pointer.unpack(table[-pointer.size :])
    if not directories:
        raise ValueError("it holds no image")
    return directories


def _describe_level(values: dict[int, Array], is_mask: bool) -> Level:
    try:
        width, height = int(values[_WIDTH][0]), int(values[_HEIGHT][0])
        if _TILE_WIDTH in values:
            block = int(values[_TILE_WIDTH][0]), int(values[_TILE_HEIGHT][0])
            offsets, sizes = values[_TILE_OFFSETS], values[_TILE_SIZES]
        else:
            block = width, int(values.get(_ROWS_PER_STRIP, [height])[0])
            offsets, sizes = values[_STRIP_OFFSETS], values[_STRIP_SIZES]
        planes = -1 if values.get(_PLANAR, [0])[0] == _SEPARATE_PLANES else 1
        shape = planes, -(-height // block[1]), -(-width // block[0])
        return Level(width, height, *block, offsets.reshape(shape), sizes.reshape(shape), is_mask)
    except (KeyError, ValueError, ZeroDivisionError):
        raise ValueError("its table of blocks is wrong") from None
