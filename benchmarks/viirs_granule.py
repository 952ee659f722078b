"""Writes netCDF-4 files laid out as VNP02 and VNP03, with VIIRS's scan geometry."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import numpy as np
from modis_granule import trace_rays
from netCDF4 import Dataset

from unclouded.core.arrays.band import Array

HEIGHT, ADVANCE = 829.0, 11.87
SCALE, DELETED = 2e-5, 65533
KELVIN = (150 + np.arange(2**16) / 250).astype(np.float32)
FINENESS = {"MOD": 1, "IMG": 2}
BANDS = {"MOD": [f"M{n:02}" for n in range(1, 17)], "IMG": [f"I{n:02}" for n in range(1, 6)]}
THERMAL = ("M12", "M13", "M14", "M15", "M16", "I04", "I05")
# From the swath's edge inwards: columns, the samples that each one joins, and rows deleted.
_ZONES = np.array([(640, 1, 2), (368, 2, 1), (592, 3, 0)])
_SAMPLE = np.radians(56.06) / 3152


def _spread_zones(kind: str, fact: int) -> Array:
    half = np.repeat(_ZONES[:, fact], _ZONES[:, 0] * FINENESS[kind])
    return np.concatenate([half, half[::-1]])


def scan_ground(lon: float, lat: float, scans: int, kind: str = "MOD") -> tuple[Array, Array]:
    widths, rows = _spread_zones(kind, 1) * _SAMPLE / FINENESS[kind], 16 * FINENESS[kind]
    across = np.cumsum(widths) - widths / 2 - widths.sum() / 2
    along = (np.arange(rows) - (rows - 1) / 2) * ADVANCE / rows / HEIGHT
    return trace_rays((lon, lat), -12, scans, ADVANCE, HEIGHT, along, across)


def find_deleted(kind: str, scans: int) -> Array:
    rows = np.arange(16 * FINENESS[kind])
    from_edge = np.minimum(rows, rows[::-1])[:, None]
    return np.tile(from_edge < _spread_zones(kind, 2) * FINENESS[kind], (scans, 1))


def _create(folder: Path, product: str, shape: tuple[int, ...], time: str) -> Dataset:
    file = Dataset(folder / f"{product}.A2023001.{time.replace(':', '')}.002.2023001101010.nc", "w")
    file.setncatts({f"time_coverage_{e}": f"2023-01-01T{time}:00.000Z" for e in ("start", "end")})
    file.setncatts({f"{end}Direction": "Ascending" for end in ("start", "end")})
    platform = "Suomi-NPP" if product.startswith("VNP") else "JPSS-1"
    file.setncatts({"instrument": "VIIRS", "platform": platform, "DayNightFlag": "Day"})
    file.orbit_number = 57900
    scans = shape[0] // (16 * FINENESS[product[-3:]])
    for name, size in zip(("lines", "pixels", "scans", "LUT_values"), (*shape, scans, 2**16)):
        file.createDimension(f"number_of_{name}", size)
    return file


def _add(group: Dataset, name: str, values: Array, fill: float, **attributes: object) -> None:
    axes = (
        ("number_of_lines", "number_of_pixels") if values.ndim == 2 else ("number_of_LUT_values",)
    )
    chunks = (min(len(values), 256), values.shape[1]) if values.ndim == 2 else None
    variable = group.createVariable(
        name, values.dtype, axes, zlib=True, complevel=1, fill_value=fill, chunksizes=chunks
    )
    variable.setncatts(attributes)
    variable.set_auto_maskandscale(False)
    variable[:] = values


def write_geolocation(
    folder: Path,
    kind: str,
    lon: Array,
    lat: Array,
    *,
    zenith: float | Array = 60.0,
    craft: str = "VNP",
    time: str = "05:00",
) -> str:
    with _create(folder, f"{craft}03{kind}", lon.shape, time) as file:
        group = file.createGroup("geolocation_data")
        for name, values in (("longitude", lon), ("latitude", lat)):
            _add(group, name, values.astype(np.float32), -999.9, units="degrees")
        for name, angle in (("solar_zenith", zenith), ("solar_azimuth", -170.0)):
            stored = np.rint(np.broadcast_to(angle, lon.shape) * 100).astype(np.int16)
            scale = {"scale_factor": np.float32(0.01), "add_offset": np.float32(0)}
            _add(group, name, stored, -32768, units="degrees", **scale)
        return file.filepath()


def write_level1b(
    folder: Path,
    kind: str,
    scans: int,
    counts: Callable[[str], Array | int | None],
    *,
    craft: str = "VNP",
) -> str:
    """`counts` gives a band's stored numbers, or None to leave it out."""
    deleted = find_deleted(kind, scans)
    limits = {"valid_min": np.uint16(0), "valid_max": np.uint16(65527)}
    with _create(folder, f"{craft}02{kind}", deleted.shape, "05:00") as file:
        group = file.createGroup("observation_data")
        for name in BANDS[kind]:
            if (values := counts(name)) is not None:
                stored = np.where(deleted, DELETED, values).astype(np.uint16)
                scale = {"scale_factor": np.float32(SCALE), "add_offset": np.float32(0)}
                _add(group, name, stored, 65535, **limits, **scale)
                if name in THERMAL:
                    table = np.where(np.arange(2**16) > 65527, np.float32(-999.9), KELVIN)
                    bounds = {"valid_min": table[0], "valid_max": table.max(), "units": "K"}
                    _add(group, f"{name}_brightness_temperature_lut", table, -999.9, **bounds)
        return file.filepath()
