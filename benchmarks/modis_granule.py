"""Writes real HDF4 files laid out as MOD021KM, HKM, QKM and MOD03, with MODIS's scan geometry."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path

import netCDF4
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
FINE_ARRAYS = {
    2: {"EV_250_Aggr500_RefSB": "1,2", "EV_500_RefSB": "3,4,5,6,7"},
    4: {"EV_250_RefSB": "1,2"},
}
SCALE, OCEAN_OFFSET, RADIANCE_SCALE, RADIANCE_OFFSET = 5e-5, 316.9722, 8.4e-4, 1577.34
_SIZE_LETTERS = {1: "1", 2: "H", 4: "Q"}


def scan_ground(
    lon: float, lat: float, scans: int, heading: float = -12, fineness: int = 1
) -> tuple[Array, Array]:
    """The (longitude, latitude) of each pixel of a swath centred on a place, bow-tie included."""
    across = (np.arange(1354 * fineness) / fineness - 676.5) / HEIGHT
    along = (np.arange(10 * fineness) - (10 * fineness - 1) / 2) / fineness / HEIGHT
    return trace_rays((lon, lat), heading, scans, 10, HEIGHT, along, across)


def trace_rays(
    centre: tuple[float, float],
    heading: float,
    scans: int,
    advance: float,
    height: float,
    along: Array,
    across: Array,
) -> tuple[Array, Array]:
    """`along` and `across` are the angles of a scan's rows and columns, in radians."""
    lon, lat = centre
    lam, phi, turn = np.radians([lon, lat, heading])
    up = np.array([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)])
    east = np.array([-np.sin(lam), np.cos(lam), 0])
    forward = np.cos(turn) * np.cross(up, east) + np.sin(turn) * east
    side = np.cross(forward, up)
    travel = ((np.arange(scans) - (scans - 1) / 2) * advance / RADIUS)[:, None, None, None]
    zenith = np.cos(travel) * up + np.sin(travel) * forward
    ahead = np.cos(travel) * forward - np.sin(travel) * up
    across, along = across[None, None, :, None], along[None, :, None, None]
    ray = np.cos(along) * (np.sin(across) * side - np.cos(across) * zenith) + np.sin(along) * ahead
    satellite = zenith * (RADIUS + height)
    near = -(ray * satellite).sum(-1, keepdims=True)
    distance = near - np.sqrt(near**2 - (RADIUS + height) ** 2 + RADIUS**2)
    x, y, z = (satellite + ray * distance).reshape(-1, across.size, 3).transpose(2, 0, 1)
    return np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y)))


def write_hdf(
    path: Path, arrays: Mapping[str, tuple[Array, Mapping[str, object]]], **texts: str
) -> str:
    file = SD(str(path), SDC.WRITE | SDC.CREATE | SDC.TRUNC)
    for title, text in texts.items():
        setattr(file, f"{title}.0", text)
    for name, (values, attributes) in arrays.items():
        array = file.create(name, getattr(SDC, values.dtype.name.upper()), values.shape)
        array[:] = values
        for key, value in attributes.items():
            setattr(array, key, value)
        array.endaccess()
    file.end()
    return str(path)


def convert_to_collection_7(hdf: str | Path, path: Path, blank: str = " ") -> str:
    """The arrays of an HDF4 swath as netCDF-4, in the groups that Collection 7 has."""
    source = SD(str(hdf))
    swath = "MODIS_Swath_Type_GEO" if "D03" in path.name else "MODIS_SWATH_Type_L1B"
    with netCDF4.Dataset(path, "w") as file:
        for name in source.datasets():
            array, kind = source.select(name), "Geolocation" if name.endswith("itude") else "Data"
            values, tags = array.get(), array.attributes()
            group = file.createGroup(f"HDFEOS/SWATHS/{swath}/{kind}{blank}Fields")
            axes = [
                group.createDimension(f"{name} {n}", size) for n, size in enumerate(values.shape)
            ]
            chunks = (1, *values.shape[1:]) if values.ndim == 3 else None
            fill = tags.pop("_FillValue", None)
            variable = group.createVariable(
                name, values.dtype, axes, zlib=True, complevel=1, chunksizes=chunks, fill_value=fill
            )
            variable.set_auto_maskandscale(False)
            variable[:] = values
            variable.setncatts(tags)
    source.end()
    return str(path)


def write_inventory(product: str, day: str = "2023-01-01", time: str = "03:00:00") -> str:
    groups = {
        "COLLECTIONDESCRIPTIONCLASS": {"SHORTNAME": product},
        "RANGEDATETIME": {
            f"RANGE{end}{part}": value
            for end in ("BEGINNING", "ENDING")
            for part, value in (("DATE", day), ("TIME", f"{time}.000000"))
        },
    }
    lines = ["GROUP = INVENTORYMETADATA"]
    for group, items in groups.items():
        lines.append(f"GROUP = {group}")
        for name, value in items.items():
            lines += [f"OBJECT = {name}", f'VALUE = "{value}"', f"END_OBJECT = {name}"]
        lines.append(f"END_GROUP = {group}")
    return "\n".join([*lines, "END_GROUP = INVENTORYMETADATA", "END"])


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
    fineness: int = 1,
) -> str:
    """`counts` gives a band's stored numbers, `bands` makes a subset, and places are at 1 km."""
    geometry = geometry_arrays(lon, lat, zenith)
    arrays = {name: (v[2::5, 2::5].copy(), tags) for name, (v, tags) in geometry.items()}
    if fineness > 1:
        arrays = {name: geometry[name] for name in ("Longitude", "Latitude")}
    shape = np.multiply(lon.shape, fineness)
    for name, listed in FINE_ARRAYS.get(fineness, ARRAYS).items():
        codes = [code for code in listed.split(",") if bands is None or code in bands]
        kind, scale, offset = "reflectance", SCALE, OCEAN_OFFSET if "1KM" in name else 0.0
        if "Emissive" in name:
            kind, scale, offset = "radiance", RADIANCE_SCALE, RADIANCE_OFFSET
        if codes:
            stack = np.array([np.broadcast_to(counts(code), shape) for code in codes], np.uint16)
            tags = {
                f"{kind}_scales": [scale] * len(codes),
                f"{kind}_offsets": [offset] * len(codes),
            }
            tags.update(band_names=",".join(codes), valid_range=[0, 32767])
            arrays[name] = stack, tags
            arrays[f"{name}_Uncert_Indexes"] = np.zeros(stack.shape, np.uint8), {}
    return write_hdf(
        path, arrays, CoreMetadata=write_inventory(f"MOD02{_SIZE_LETTERS[fineness]}KM")
    )
