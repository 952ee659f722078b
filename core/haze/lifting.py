"""Taking a veil out of a date, so that its ground stays a measurement of that day."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, Band
from ..arrays.coarse import CoarseGrid
from ..arrays.filters import blur_boxes, grow_flags
from ..arrays.windows import ReadMask, Window
from ..base.errors import UncloudedError
from ..base.feedback import Feedback
from ..base.text import tr
from ..changes.detail import measure_detail
from ..changes.new_ground import NewGround, find_new_ground
from ..changes.outlines import Scale
from ..changes.pictures import CoarseDate
from ..clouds.automatic import Model, needs_network, to_probability
from ..clouds.context import find_context, lay_cells, read_cells
from ..clouds.features import summarise_cells
from ..clouds.fitting import find_levels, has_reflectance, view_reflectance
from ..clouds.pictures import find_palette, is_picture
from ..clouds.proxy_bands import with_blue
from ..clouds.regions import LevelMap
from ..clouds.rules import add_blue
from ..clouds.settings import DetectSettings
from ..masks.codes import Classes, compose_mask
from ..registration.coregistration import coregister
from ..scenes.scene import BandFacts, Scene
from ..sensors.units import Units
from ..unet.opinion import add_second_opinion, share_time
from .mapping import HazeMap, find_dim_sheet, find_shares, map_haze
from .veil import lift_veil

LEAST_HAZE = 0.002  # in blue. Less is left alone.
_THIN = 0.06  # in blue. Under more, another date gives the better ground.
_WISP = 4  # cells from its edge to its middle
# With this share of thick cloud within so many cells, a low veil is too uneven to take out.
_BROKEN, _AROUND = 0.01, 21
_AIR_BLUE = 0.06  # by which clear ground is darker in surface reflectance
_MOST_HELPING = 3  # references, each of which costs a run of the detector
_SURELY_CLEAR = 0.3  # probability of cloud
_WHITE = 0.85  # of a picture's range
_DETAIL = "detail"
# The roles whose share of the haze is measured. Any other has that of the near infrared.
_MEASURED = ("coastal", "blue", "green", "red", "nir", "swir12", "swir16", "swir22")


class _Cells(NamedTuple):
    planes: Mapping[str, Array]  # reflectance, by role
    cloud: Array  # its probability
    snow: Array
    is_surface: bool
    detail: Array

    def as_date(self) -> CoarseDate:
        return CoarseDate(self.planes, self.detail, compose_mask(self.cloud > 0.5, snow=self.snow))


class Haze(NamedTuple):
    """One date's haze, mapped by cell, with the share of it that each band has."""

    grid: CoarseGrid
    found: HazeMap
    shares: Mapping[str, tuple[float, float]]  # by role
    is_surface: bool
    broken: Array  # by cell
    dim_sheet: Array  # cells whose veil can be taken out, but leaves no ground worth keeping
    overall: float  # how badly the whole date is veiled
    guessed: Mapping[str, Units]  # by role, the units in which a picture's haze was measured
    read_mask: ReadMask | None = None  # if it may be lifted only under this one's cloud and shadow

    def read(self, window: Window) -> Array:
        """(2, rows, columns) of cirrus and low haze, with none under thick cloud."""
        veil = np.array([self.grid.interpolate(part, *window.centres()) for part in self.found[:2]])
        thin = ~self.read_thick(window) & (veil.sum(axis=0) > LEAST_HAZE)
        if self.read_mask and thin.any():
            thin &= Classes.BOTH.select(self.read_mask(window))
        return veil * thin

    def read_broken(self, window: Window) -> Array:
        """The share of opaque cloud around. Beside it, a veil is uneven and has shadows."""
        return self.grid.interpolate(self.broken, *window.centres())

    def read_corrected(self, window: Window) -> Array:
        return np.asarray(self.read(window).any(axis=0))

    def keep_thin(self, densest: float = _THIN) -> Haze:
        """This haze, cut back to the broad, thin veil that is worth correcting.

        Another date gives the better ground under a dense veil, a wisp or a cloud's fringe.
        """
        cirrus, low, thick = self.found
        thick = thick | self.dim_sheet | (cirrus + low > densest)
        edges = grow_flags(thick | (cirrus + low <= LEAST_HAZE), _WISP)
        middles = ~edges & (self.broken < _BROKEN)
        return self._replace(found=HazeMap(cirrus, low * grow_flags(middles, 2 * _WISP), thick))

    def read_thick(self, window: Window) -> Array:
        return self.grid.read_flags(self.found.thick)(window)

    def lift(self, band: Band, role: str, veil: Array) -> Band:
        if not veil.any():
            return band
        values = band.values()
        if role == "cirrus":
            clear = np.where(veil[0] > 0, np.minimum(values, LEAST_HAZE), values)
        else:
            cirrus, low = self.shares.get(role, self.shares["nir"])
            added = np.float32(cirrus) * veil[0] + np.float32(low) * veil[1]
            clear = lift_veil(values, added, is_surface=self.is_surface)
        return band.with_values(clear, np.asarray(veil.any(axis=0)))


def _summarise(bands: Mapping[str, Band], step: int) -> dict[str, Array]:
    detail = measure_detail(add_blue(bands)["blue"], bands["nir"], step)
    return {**summarise_cells(bands, step), _DETAIL: detail}


def _read_overview(
    scene: Scene, grid: CoarseGrid, detection: DetectSettings, feedback: Feedback
) -> _Cells:
    own, unets = share_time(feedback, detection)
    stored = read_cells(grid, scene.read, own.part(0, 0.7), summarise=_summarise)
    detail = stored.pop(_DETAIL)
    cells = {role: stored[role].astype(np.float32) for role in scene.roles}
    levels = LevelMap(find_levels(scene, feedback), grid, [])
    context = None
    palette = find_palette(scene, feedback)
    if palette or needs_network(cells, scene.site.pixel_size):
        context = find_context(grid, stored, levels, palette, own.part(0.7, 1))
    bands = {role: Band(values, missing=np.isnan(values)) for role, values in cells.items()}
    model = Model(levels, scene.site.pixel_size, context)
    model = add_second_opinion(model, scene, detection, unets)
    odds = model.weigh(bands, grid.whole)
    snow = odds.snow & (odds.cloud < 0)
    cloud = to_probability(odds.cloud)
    return _Cells(with_blue(cells), cloud, snow, levels.overall.is_surface, detail)


def measure_haze(
    image: Scene, references: Sequence[Scene], detection: DetectSettings, feedback: Feedback
) -> Haze | None:
    """Map an image's haze, helped by the clearest `references`. None if reflectance is unknown."""
    # 8-bit numbers with no calibration give a reflectance that the stored bands do not share.
    is_grey = any(band.units.is_grey_level for band in image.bands) and not is_picture(image)
    if is_grey or not has_reflectance(image):
        return None
    others = [view_reflectance(other, feedback) for other in references if has_reflectance(other)]
    others = sorted(others, key=lambda o: (find_levels(o, feedback).haze, o.name))[:_MOST_HELPING]
    grid = lay_cells(image.site)
    view = view_reflectance(image, feedback)
    ours = _read_overview(view, grid, detection, feedback.step(0, len(others) + 1))
    expected, past = None, []
    for number, other in enumerate(others, 1):
        theirs = _read_overview(other, grid, detection, feedback.step(number, len(others) + 1))
        blue = theirs.planes["blue"] + _AIR_BLUE * (theirs.is_surface - ours.is_surface)
        blue = np.where((theirs.cloud < _SURELY_CLEAR) & ~theirs.snow, blue, np.nan)
        expected = blue if expected is None else np.where(np.isnan(expected), blue, expected)
        past.append(theirs.as_date())
    size = image.site.pixel_size * grid.step
    new = NewGround.nowhere(ours.cloud.shape)
    if (ours.cloud > _SURELY_CLEAR).any():
        scale = Scale(size, grid.step)
        new = find_new_ground(ours.as_date(), past, scale, is_surface=ours.is_surface)
    # A veil over snow cannot be measured, and neither can one over ground that is as white.
    plain = new.unveiled & ~new.find_engulfed((ours.cloud > 0.5) & ~new.acquitted)
    found = map_haze(
        ours.planes,
        ours.cloud * ~(plain | (new.acquitted & ~new.found)),
        ours.snow | plain,
        size,
        is_surface=ours.is_surface,
        expected=expected,
        changed=new.found,
    )
    if view.display:
        # A picture is cut off at white, where no measure of haze can rise any further.
        tops = [ours.planes[r] > lo + _WHITE * (hi - lo) for r, (lo, hi) in view.display.items()]
        found = found._replace(thick=found.thick | (np.all(tops[:3], axis=0) & (ours.cloud > 0.5)))
    # A picture's contrast is that of its stretch.
    dim_sheet = find_dim_sheet(found, ours.detail, ours.cloud) & (not view.display)
    absent = np.full(ours.cloud.shape, np.nan, np.float32)
    shares = {role: find_shares(role, ours.planes.get(role, absent), found) for role in _MEASURED}
    return Haze(
        grid,
        HazeMap(found.cirrus.astype(np.float16), found.low.astype(np.float16), found.thick),
        shares,
        ours.is_surface,
        blur_boxes(found.thick | dim_sheet, _AROUND).astype(np.float16),
        dim_sheet,
        float(np.where(found.thick, 1, found.cirrus + found.low).mean()),
        {role: view.roles[role].units for role in view.display},
    )


def require_haze(
    image: Scene, references: Sequence[Scene], detection: DetectSettings, feedback: Feedback
) -> Haze:
    """Map an image's haze for dehazing, or raise. Warns of any band that will keep its haze."""
    references = coregister(image, references, feedback.part(0, 0))
    haze = measure_haze(image, references, detection, feedback)
    if haze is None:
        message = tr(
            "Haze is measured in reflectance, and this image is 8-bit with no calibration: import "
            "it as a product, or set its scale and offset."
        )
        raise UncloudedError(message, "scale")
    bands = enumerate(image.bands, 1)
    if unknown := [str(number) for number, band in bands if band.is_measured and not band.role]:
        text = tr(
            "Bands {numbers} keep their haze: name or choose them, so that their roles are known."
        )
        feedback.warn(text.format(numbers=", ".join(unknown)))
    return haze


def without_haze(scene: Scene, haze: Haze) -> Scene:
    """A scene that reads as it would with no veil. Bands of no known role stay as they are."""

    def lift(band: Band, role: str, veil: Array) -> Band:
        if not haze.guessed:
            return haze.lift(band, role, veil)
        if role not in haze.guessed:
            return band
        scale, offset = haze.guessed[role][:2]
        lifted = haze.lift(replace(band, scale=scale, offset=offset), role, veil)
        return replace(lifted, scale=band.scale, offset=band.offset)

    def read_bands(facts: Sequence[BandFacts], window: Window) -> list[Band]:
        veil = haze.read(window)
        return [
            lift(band, fact.role, veil) if fact.is_reflectance else band
            for band, fact in zip(scene.read_bands(facts, window), facts)
        ]

    return replace(scene, read_bands=read_bands, read_nearest=None)
