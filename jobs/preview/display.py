"""Choosing how to show a raster: its legend, or its colour bands and their stretch."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from osgeo import gdal

from ...core.arrays.band import Array
from ...core.base.feedback import LOGGED
from ...core.base.text import tr
from ...core.masks.codes import LEGEND, LegendEntry
from ...core.scenes.needs import Needs
from ...rasters.formats.band_info import BandInfo
from ...rasters.formats.raster import Raster
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.spec import SceneSpec
from ...rasters.sources.tags import DATE_KEY, METHOD_KEY

# The day on which a date of a series gives way to the next.
UNTIL_KEY = "UNCLOUDED_UNTIL"
COMPOSITES = (("red", "green", "blue"), ("swir16", "nir", "red"), ("nir", "red", "green"))
# A picture whose own white is under this share of a stretch's looks black in it.
_TOO_DARK = 0.4
_MOST_HAZE = 0.08  # the reflectance that a black point may take off
# Land that plants or soil make brighter in the near infrared than in the red, as no cloud is.
_BRIGHTEST_LAND, _DARKEST_LAND, _LAND_RATIO = (
    0.2,
    0.1,
    1.6,
)  # in the red, in that band, and their ratio
_LEAST_LAND, _ROOM_ABOVE_LAND = 0.02, 1.6  # share of an image, and times the bright land


class Display(NamedTuple):
    """How to show a raster: by a legend, or by some bands and their stretch.

    `ranges` are the values, with the file's scale applied, of black and full brightness.
    """

    legend: Mapping[int, LegendEntry] = {}
    bands: Sequence[int] = ()
    ranges: Sequence[tuple[float, float]] = ()
    period: tuple[str, str] | None = None  # first and last day, for the time slider


class Shown(NamedTuple):
    """A display, for the bands of one scene."""

    display: Display
    places: list[int]
    tags: list[BandInfo]


def _describe(path: str) -> SceneSpec:
    return describe_scene(path, LOGGED.progress_only(), Needs(any_raster=True))


def choose_display(path: str) -> Display:
    spec = _describe(path)
    raster = spec.sources[0].open()
    if raster.bands[1].description in ("mask", "class", "tests", "source"):
        return Display(legend=_read_legend(raster))
    display, tags = choose_colours(spec), spec.metadata
    if tags.get(METHOD_KEY) in ("fillseries", "periodmosaics") and {DATE_KEY, UNTIL_KEY} <= set(
        tags
    ):
        return display._replace(period=(tags[DATE_KEY], tags[UNTIL_KEY]))
    return display


def _read_legend(raster: Raster) -> dict[int, LegendEntry]:
    if raster.bands[1].description == "mask":
        return {code: entry._replace(name=tr(entry.name)) for code, entry in LEGEND.items()}
    dataset = raster.open_header()
    colours = dataset.GetRasterBand(1).GetColorTable()
    names = {
        int(key[6:]): name
        for key, name in raster.bands[1].metadata.items()
        if key.startswith("CLASS_") and key[6:].isdigit()
    }
    if colours is None:
        return {}
    legend = {code: LegendEntry(names[code], colours.GetColorEntry(code)) for code in sorted(names)}
    if raster.bands[1].description != "class":
        # GeoTIFF keeps no transparency, and most combinations of tests never occur.
        seen = {0, *np.unique(raster.sample_values(1)).tolist()}
        if 0 in legend:
            legend[0] = legend[0]._replace(colour=(0, 0, 0, 0))
        whole = raster.grid.width * raster.grid.height <= 60_000
        legend = {code: entry for code, entry in legend.items() if code in seen or not whole}
    return legend


def choose_colours(spec: SceneSpec) -> Display:
    """Natural colour if the bands allow it, else the first three, or the first one in grey."""
    numbers = [tags.number for tags in spec.tags]
    if spec.tags[0].colour == gdal.GCI_RedBand and spec.tags[0].dtype == np.uint8:
        return Display(bands=numbers[:3], ranges=[(0, 255)] * 3)
    by_address = {band.address: number for band, number in zip(spec.bands, numbers)}
    roles = {role: by_address[band.address] for role, band in spec.roles.items()}
    trio = next((list(trio) for trio in COMPOSITES if set(trio) <= set(roles)), [])
    bands = [roles[role] for role in trio] or numbers[: 3 if len(numbers) >= 3 else 1]
    is_colour = bool(trio) and spec.roles[trio[0]].dtype != np.uint8
    whitest = _find_land_white(spec, bands) if is_colour else np.inf
    return Display(bands=bands, ranges=_fit_ranges(_sample(spec, bands), is_colour, whitest))


def _find_land_white(spec: SceneSpec, bands: Sequence[int]) -> float:
    """The white point that suits the land between the clouds, or infinity if little shows."""
    red, nir = spec.roles.get("red"), spec.roles.get("nir")
    if not (red and nir and red.is_reflectance and len(spec.sources) == 1):
        return np.inf
    raster = spec.sources[0].open()
    stored = dict(zip(raster.bands, raster.sample.values[:, ~raster.sample.gaps().any(axis=0)]))
    reds, nirs = (stored[b.address[1]] * b.units.scale + b.units.offset for b in (red, nir))
    is_land = (reds < _BRIGHTEST_LAND) & (nirs > _LAND_RATIO * reds) & (nirs > _DARKEST_LAND)
    if is_land.sum() <= _LEAST_LAND * is_land.size:
        return np.inf
    tags = (raster.bands[number] for number in bands)
    levels = (np.percentile(stored[t.number][is_land], 90) * t.scale + t.offset for t in tags)
    return _ROOM_ABOVE_LAND * float(max(levels))


def _sample(spec: SceneSpec, bands: Sequence[int]) -> list[Array]:
    numbers = [tags.number for tags in spec.tags]
    return [spec.sample_values(numbers.index(number)) for number in bands]


def _fit_ranges(
    values: Sequence[Array], is_colour: bool, whitest: float = np.inf
) -> list[tuple[float, float]]:
    ranges = list(map(_choose_range, values))
    if not is_colour:
        return ranges
    # One white point keeps cloud white. Each band's own black point takes off the haze.
    white = min(max(high for _, high in ranges), whitest)
    darkest = [_find_darkest(band) for band in values]
    if darkest[2] > 1.4 * darkest[0] > 0:
        # Dark ground under blue haze, which needs room above its black point.
        white = max(white, 2.4 * darkest[2])
    # Over ice, the darkest thing can be cloud.
    most = min(0.3 * white, _MOST_HAZE if white < 2 else np.inf)
    return [(min(0.7 * dark, most), white) for dark in darkest]


def _measure_white(look: Display, values: Sequence[Array]) -> float:
    """Where the values' own white falls in a stretch, from 0 to 1."""
    whites = (_choose_range(band)[1] for band in values)
    return min(max((w - low) / (high - low) for w, (low, high) in zip(whites, look.ranges)), 1)


def refit_if_dark(look: Display, values: Sequence[Array], white: float = 1) -> Display:
    """The display, stretched anew if it would leave `values` nearly black.

    The stretch of an overcast does that to its ground. `white` is the overcast's white in it.
    """
    if _measure_white(look, values) >= _TOO_DARK * white:
        return look
    return look._replace(ranges=_fit_ranges(values, len(values) == 3))


def adapt_rendering(look: Display, source: str, result: str) -> Display:
    """The display of `source`, for a `result` with the same bands, stretched anew if too dark."""
    # The least value may be blanked cloud.
    after = [
        band[band > band.min(initial=np.inf)] for band in _sample(_describe(result), look.bands)
    ]
    if _measure_white(look, after) >= _TOO_DARK:
        return look
    return refit_if_dark(look, after, _measure_white(look, _sample(_describe(source), look.bands)))


def _find_darkest(values: Array) -> float:
    return float(np.percentile(values, 0.5)) if values.size else 0


def _choose_range(values: Array) -> tuple[float, float]:
    if not values.size:
        return 0, 1
    quartile, median, bright = map(float, np.percentile(values, [25, 50, 99.5]))
    # Let cloud burn out rather than leave the ground black, but keep snow fields white.
    high = min(bright, max(3 * quartile, 2 * median))
    low = min(0.7 * _find_darkest(values), 0.3 * high)
    return low, max(high, low + 1e-6)


def choose_rendering(spec: SceneSpec, given: Display | None = None) -> Shown:
    """The given display if the scene has its bands, or else its natural one."""
    numbers = [tags.number for tags in spec.tags]
    display = given if given and set(given.bands) <= set(numbers) else choose_colours(spec)
    places = [numbers.index(number) for number in display.bands]
    return Shown(display, places, [spec.tags[place] for place in places])
