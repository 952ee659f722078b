"""The named arrays of an HDF4 file."""

from __future__ import annotations

import math
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ....core.arrays.band import Array, Pixels
from ....core.arrays.windows import Window
from ....core.base.errors import UncloudedError
from ....core.base.text import tr
from ...files import refuse_unreadable, short_name
from ...gdal_calls import guarded
from ...grids.grid import Grid
from ..spool import Bytes, Spool, read_window
from . import eos
from .driver import read_with_driver
from .elements import CORRUPT, SIGNATURE, TOO_LARGE, Cursor, Damaged, Elements
from .records import GROUP_TAG, Group, find_type, read_attributes, read_group
from .storage import DATA_TAG, MAX_BYTES, Unsupported, measure_data, open_data

_DIMENSIONS_TAG = 701
_MAX_RANK, _INTEL_ORDER = 32, 4


class _Facts(NamedTuple):
    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    attributes: dict[str, Any]


def _default_fill(dtype: np.dtype[Any]) -> Array:
    """The HDF4 library's fill value, for an array that names none."""
    value = 9.969209968386869e36 if dtype.kind == "f" else 1 - 2 ** (8 * dtype.itemsize - 1)
    return np.array([value]).astype(dtype)


class HdfFile:
    """A reader of an HDF4 file's arrays and attributes.

    Arrays are found by name in any group, since direct-broadcast files have no groups.
    The file is open only during a call, and any thread may call.
    """

    def __init__(self, path: str) -> None:
        self.path, self.name = path, short_name(path)
        self._lock = threading.Lock()
        self._facts: dict[str, _Facts] = {}
        self._data: dict[str, tuple[Bytes, np.dtype[Any]]] = {}
        with self._opened(is_first=True) as elements:
            self._groups = {ref: read_group(elements, ref) for ref in elements.list_refs(GROUP_TAG)}
            root = next((g for g in self._groups.values() if g.kind == "CDF0.0"), None)
            self.file_attributes = read_attributes(elements, root) if root else {}
        self._arrays: dict[str, Group] = {}
        for group in self._groups.values():
            if group.kind == "Var0.0":
                self._arrays.setdefault(group.name, group)
        self.metadata = eos.read_inventory(self.file_attributes)

    @contextmanager
    def _opened(self, *, is_first: bool = False) -> Iterator[Elements]:
        try:
            with self._lock, open(self.path, "rb", buffering=0) as file:
                if is_first:
                    if file.read(len(SIGNATURE)) != SIGNATURE:
                        raise Damaged(CORRUPT)
                    self._elements = Elements(file)
                self._elements.attach(file)
                yield self._elements
        except Damaged as error:
            raise self._refuse(tr(str(error))) from None
        except OSError as error:
            raise refuse_unreadable(self.path, error) from None

    def _refuse(self, reason: str) -> UncloudedError:
        message = tr(
            "“{name}” is damaged, incomplete or not an HDF4 file ({reason}): download it again.",
            name=self.name,
            reason=reason,
        )
        return UncloudedError(message)

    def __contains__(self, name: str) -> bool:
        return name in self._arrays

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def _describe(self, name: str) -> _Facts:
        if name not in self._facts:
            with self._opened() as elements:
                if name not in self._arrays:
                    raise Damaged(CORRUPT)
                self._facts[name] = self._read_facts(elements, self._arrays[name])
        return self._facts[name]

    def _read_facts(self, elements: Elements, group: Group) -> _Facts:
        record = Cursor(elements.read(_DIMENSIONS_TAG, group.find(_DIMENSIONS_TAG) or 0))
        (rank,) = record.unpack("H")
        if not 0 < rank <= _MAX_RANK:
            raise Damaged(CORRUPT)
        shape = record.unpack(f"{rank}I")
        _, code, _, order = Cursor(elements.read(*record.unpack("HH"))).unpack("4B")
        dtype = find_type(code, little_endian=order == _INTEL_ORDER)
        axis, data = self._groups.get(group.find(GROUP_TAG) or 0), group.find(DATA_TAG)
        if axis and axis.kind == "UDim0.0" and data and all(shape[1:]):
            # Rows that were appended later are not in the stated length.
            rows = measure_data(elements, data) // (dtype.itemsize * math.prod(shape[1:]))
            shape = rows or shape[0], *shape[1:]
        if math.prod(max(length, 1) for length in shape) * dtype.itemsize >= 2**31:
            # The format itself cannot address more.
            raise Damaged(TOO_LARGE)
        return _Facts(shape, dtype, read_attributes(elements, group))

    def shape(self, name: str) -> tuple[int, ...]:
        return self._describe(name).shape

    def attributes(self, name: str) -> dict[str, Any]:
        return self._describe(name).attributes

    def _open_data(self, name: str, facts: _Facts) -> tuple[Bytes, np.dtype[Any]]:
        if name not in self._data:
            fill, ref = _default_fill(facts.dtype), self._arrays[name].find(DATA_TAG)
            if isinstance(value := facts.attributes.get("_FillValue"), (int, float)):
                with np.errstate(all="ignore"):
                    fill = np.array([value]).astype(facts.dtype)
            try:
                self._data[name] = open_data(self._elements, ref, facts.shape, fill), facts.dtype
            except Unsupported as error:
                size = math.prod(facts.shape) * fill.itemsize
                data = read_with_driver(self.path, name, str(error)) if size <= MAX_BYTES else b""
                if len(data) != size:
                    raise Damaged(TOO_LARGE) from None
                self._data[name] = Spool(size, [data]), facts.dtype.newbyteorder("=")
        return self._data[name]

    def read_window(self, name: str, plane: int, window: Window) -> Array:
        """A window of an array's last two axes, at one `plane` along those before them."""
        facts = self._describe(name)
        *_, height, width = 1, *facts.shape
        top = plane * height + window.y
        with self._opened():
            if window.x + window.width > width or top + window.height > math.prod(facts.shape[:-1]):
                raise Damaged(CORRUPT)
            if math.prod(window.shape) * facts.dtype.itemsize > MAX_BYTES:
                raise Damaged(TOO_LARGE)
            values = read_window(*self._open_data(name, facts), width, window._replace(y=top))
        if not values.dtype.isnative:
            values = values.byteswap(inplace=True).view(values.dtype.newbyteorder("="))
        return values

    def read(self, name: str, plane: int | None = None) -> Array:
        """A whole array, or one plane of its first axis."""
        shape = self.shape(name)[plane is not None :] or (0,)
        if not all(shape):
            return np.empty(shape, self._describe(name).dtype.newbyteorder("="))
        rows = math.prod(shape[:-1])
        return self.read_window(name, 0, Window(0, (plane or 0) * rows, shape[-1], rows)).reshape(
            shape
        )

    @cached_property
    def _grids(self) -> dict[str, dict[str, str]]:
        return eos.describe_grids(self.file_attributes)

    def is_on_map(self, name: str) -> bool:
        return name in self._grids and name in self

    def grid(self, name: str) -> Grid:
        items = self._grids.get(name, {})
        message = tr(
            "The map grid of “{name}” ({projection}) is damaged or not known here: order it again "
            "in geographic, UTM, sinusoidal or polar stereographic coordinates.",
            name=self.name,
            projection=items.get("Projection", "?")[:20],
        )
        try:
            with guarded(lambda reason: message):
                grid = eos.make_grid(items)
        except (LookupError, ValueError):
            raise UncloudedError(message) from None
        if self.shape(name)[-2:] != (grid.height, grid.width):
            raise self._refuse(tr(CORRUPT))
        return grid


class HdfRaster:
    """An array on a map, whose planes are bands."""

    def __init__(self, file: HdfFile, array: str) -> None:
        self._file, self._array = file, array
        self.grid = file.grid(array)
        self.count = math.prod(file.shape(array)[:-2])

    def read(self, bands: Sequence[int], window: Window) -> Pixels:
        planes = [self._file.read_window(self._array, number - 1, window) for number in bands]
        return Pixels(planes[0][None] if len(planes) == 1 else np.array(planes))
