"""Writes real HDF4 files laid out as MOD021KM and MOD03, with MODIS's scan geometry."""

from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np
from pyhdf.SD import SD, SDC

from unclouded.core.arrays.band import Array

RADIUS, HEIGHT = 6371.0, 705.0
ARRAYS = {
    "EV_250_Aggr1km_RefSB": "1,2",
    "EV_500_Aggr1km_RefSB": "3,4,5,6,7",
    "EV_1KM_RefSB": "8,9,10,11,12,13lo,13hi,14lo,14hi,15,16,17,18,19,26",
    "EV_1KM_Emissive": "20,21,22,23,24,25,27,28,29,30,31,32,33,34,35,36",
}
SCALE, OCEAN_OFFSET, RADIANCE_SCALE, RADIANCE_OFFSET = 5e-5, 316.9722, 8.4e-4, 1577.34
_TYPES = {"uint16": SDC.UINT16, "int16": SDC.INT16, "float32": SDC.FLOAT32, "int8": SDC.INT8}


def scan_ground(lon: float, lat: float, scans: int, heading: float = -12) -> tuple[Array, Array]:
    """The (longitude, latitude) of each pixel of a swath centred on a place, bow-tie included."""
    lam, phi, turn = np.radians([lon, lat, heading])
    up = np.array([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)])
    east = np.array([-np.sin(lam), np.cos(lam), 0])
    forward = np.cos(turn) * np.cross(up, east) + np.sin(turn) * east
    side = np.cross(forward, up)
    travel = ((np.arange(scans) - (scans - 1) / 2) * 10 / RADIUS)[:, None, None, None]
    zenith = np.cos(travel) * up + np.sin(travel) * forward
    ahead = np.cos(travel) * forward - np.sin(travel) * up
    across = ((np.arange(1354) - 676.5) / HEIGHT)[None, None, :, None]
    along = ((np.arange(10) - 4.5) / HEIGHT)[None, :, None, None]
    ray = np.cos(along) * (np.sin(across) * side - np.cos(across) * zenith) + np.sin(along) * ahead
    satellite = zenith * (RADIUS + HEIGHT)
    near = -(ray * satellite).sum(-1, keepdims=True)
    distance = near - np.sqrt(near**2 - (RADIUS + HEIGHT) ** 2 + RADIUS**2)
    x, y, z = (satellite + ray * distance).reshape(-1, 1354, 3).transpose(2, 0, 1)
    return np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y)))


def write_hdf(path: Path, arrays: Mapping[str, tuple[Array, Mapping[str, object]]]) -> str:
    file = SD(str(path), SDC.WRITE | SDC.CREATE | SDC.TRUNC)
    for name, (values, attributes) in arrays.items():
        array = file.create(name, _TYPES[values.dtype.name], values.shape)
        array[:] = values
        for key, value in attributes.items():
            setattr(array, key, value)
        array.endaccess()
    file.end()
    return str(path)


def geometry_arrays(lon: Array, lat: Array, zenith: float | Array = 60.0) -> dict:
    angles = {"SolarZenith": zenith, "SolarAzimuth": 150.0}
    return {
        "Longitude": (lon.astype(np.float32), {}),
        "Latitude": (lat.astype(np.float32), {}),
        **{
            name: (
                np.rint(np.broadcast_to(angle, lon.shape) * 100).astype(np.int16),
                {"scale_factor": 0.01},
            )
            for name, angle in angles.items()
        },
    }


def write_level1b(
    path: Path,
    lon: Array,
    lat: Array,
    counts: Callable[[str], Array | int],
    *,
    zenith: float | Array = 60.0,
    bands: tuple[str, ...] | None = None,
) -> str:
    """`counts` gives the stored numbers of a band. `bands` makes a subset file."""
    geometry = geometry_arrays(lon, lat, zenith)
    arrays = {name: (v[2::5, 2::5].copy(), tags) for name, (v, tags) in geometry.items()}
    for name, listed in ARRAYS.items():
        codes = [code for code in listed.split(",") if bands is None or code in bands]
        kind, scale, offset = "reflectance", SCALE, OCEAN_OFFSET if "1KM" in name else 0.0
        if "Emissive" in name:
            kind, scale, offset = "radiance", RADIANCE_SCALE, RADIANCE_OFFSET
        if codes:
            stack = np.array(
                [np.broadcast_to(counts(code), lon.shape) for code in codes], np.uint16
            )
            tags = {
                f"{kind}_scales": [scale] * len(codes),
                f"{kind}_offsets": [offset] * len(codes),
            }
            arrays[name] = stack, {"band_names": ",".join(codes), **tags}
    return write_hdf(path, arrays)
