"""Recognising a stack that names none of its bands, by its name, or their count and spectra."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from .bands import MSI, Sensor


class Layout(NamedTuple):
    """The order of the bands in a known kind of stack: their codes and their roles."""

    sensor: str
    codes: tuple[str, ...]
    roles: tuple[str, ...]


def _lay_out(sensor: Sensor, codes: str) -> Layout:
    return Layout(
        sensor.name, tuple(codes.split()), tuple(map(sensor.bands.__getitem__, codes.split()))
    )


def _number(sensor: str, roles: str) -> Layout:
    """The layout of a sensor whose files have all its bands in order. "-" has no role."""
    listed = tuple(role.strip("-") for role in roles.split())
    return Layout(sensor, tuple(str(number + 1) for number in range(len(listed))), listed)


# Sorting the files by name puts B8A last, and sen2r leaves it out.
_LAYOUTS = [
    _lay_out(MSI, codes)
    for codes in (
        "1 2 3 4 5 6 7 8 8A 9 10 11 12",
        "1 2 3 4 5 6 7 8 9 10 11 12 8A",
        "1 2 3 4 5 6 7 8 8A 9 11 12",
        "1 2 3 4 5 6 7 8 9 11 12 8A",
        "1 2 3 4 5 6 7 8 9 10 11 12",
        "1 2 3 4 5 6 7 8 9 11 12",
        "2 3 4 5 6 7 8 8A 11 12",
        "2 3 4 5 6 7 8 11 12 8A",
    )
]
_FOUR = "blue green red nir"
# By the names that their providers give to the files.
_PROVIDERS = (
    (r"analytic", _number("PlanetScope", _FOUR)),
    (r"analytic", _number("RapidEye", "blue green red rededge1 nir")),
    (r"analytic", _number("SuperDove", "coastal blue - green - red rededge1 nir")),
    (r"^(gf[1267][b-d]?|zy3\d*|hj1[ab])[ _-]", _number("Gaofen", _FOUR)),
    (r"^gf6[ _-]", _number("Gaofen", f"{_FOUR} rededge1 rededge2 coastal -")),
    (r"^hj2[ab][ _-]", _number("HJ-2", f"{_FOUR} rededge1")),
    (r"_lnd0?\d_(boa|toa)", _number("FORCE", f"{_FOUR} swir16 swir22")),
    (r"^s2[a-d](1c|2a)_\d{8}_.*_boa_", _lay_out(MSI, "1 2 3 4 5 6 7 8 9 11 12")),
    (r"^s2[a-d](1c|2a)_\d{8}_.*_toa_", _lay_out(MSI, "1 2 3 4 5 6 7 8 9 10 11 12")),
    (r"_sen2[a-d]_boa", _lay_out(MSI, "2 3 4 5 6 7 8 8A 11 12")),
)
COUNTS = {len(layout.codes) for layout in _LAYOUTS}


def find_by_provider(file_name: str, count: int) -> Layout | None:
    for pattern, layout in _PROVIDERS:
        if len(layout.codes) == count and re.search(pattern, file_name, re.IGNORECASE):
            return layout
    return None


def place_red_edge(layout: Layout, sample: Array) -> Layout:
    """HJ-2's last two bands, by their values: the red edge follows red more closely."""
    if layout.sensor != "HJ-2" or sample.shape[1] < 100 or not np.ptp(sample, axis=1).all():
        return layout
    fourth, fifth = np.corrcoef(sample[2:])[0, 1:]
    return (
        layout._replace(roles=(*layout.roles[:3], "rededge1", "nir")) if fourth > fifth else layout
    )


def find_layout(sample: Array) -> Layout | None:
    """The Sentinel-2 band order that (bands, pixels) values fit. None unless exactly one does."""
    if sample.shape[1] < 100:
        return None
    values = sample.astype(np.float64)
    fitting = [
        layout
        for layout in _LAYOUTS
        if len(layout.codes) == len(values) and _fits(dict(zip(layout.roles, values)))
    ]
    return fitting[0] if len(fitting) == 1 else None


def contradicts(bands: dict[str, Array]) -> bool:
    """Whether pixels cannot be of these roles, as when the bands are shifted by one."""
    if not {"green", "red", "nir"} <= set(bands) or bands["red"].size < 100:
        return False
    green, red, nir = (bands[role].astype(np.float64) for role in ("green", "red", "nir"))
    if "cirrus" in bands and np.median(bands["cirrus"]) > np.median(red):
        return True
    # Red is never far above both of its neighbours, as the near infrared of plants is.
    return bool(np.mean((red > 1.5 * green) & (red > 1.1 * nir)) > 0.05)


def _fits(bands: dict[str, Array]) -> bool:
    bands = {"nir08": bands["nir"], **bands}
    middle = {role: float(np.median(values)) for role, values in bands.items()}
    neighbours = (("rededge2", "rededge3"), ("nir", "nir08"))
    if not all(0.6 * middle[a] < middle[b] < 1.6 * middle[a] + 1e-9 for a, b in neighbours):
        return False
    if "cirrus" in bands:
        # Water vapour darkens both of these, over any ground and under most cloud.
        others = [middle[role] for role in bands if role not in ("cirrus", "swir16", "swir22")]
        is_absorbed = middle["cirrus"] < min(others) and middle["nir09"] < middle["nir08"]
        return is_absorbed and 0.6 * middle["blue"] < middle["green"] < 1.6 * middle["blue"]
    # Without that landmark, only the red edge of plants is proof.
    greenness = bands["nir"] / np.maximum(bands["red"], 1e-9)
    plants = (greenness > max(1.7, np.percentile(greenness, 90))) & (bands["red"] > 0)
    if plants.sum() < 10:
        return False
    leaf = {role: float(np.median(values[plants])) for role, values in bands.items()}
    rises = leaf["red"] < leaf["rededge1"] < leaf["rededge2"] < leaf["rededge3"] < leaf["nir08"]
    return rises and leaf["swir22"] < leaf["swir16"] < leaf["nir08"] < 1.25 * leaf["nir"]
