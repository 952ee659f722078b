"""An image's bands by role, on one grid and in known units."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Callable, NamedTuple

import numpy as np

from ...core.arrays.band import Band
from ...core.arrays.windows import Window, sample_windows
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.sensors.band_names import Naming
from ...core.sensors.bands import LEVEL_KEY, ROLES, SURFACE, UNVALIDATED, VIIRS, is_thermal
from ...core.sensors.dates import ask_for_date
from ...core.sensors.uncalibrated import guess_calibration
from ...core.sensors.units import Units
from ..formats.raster import Raster
from ..grids.align import Readable, align
from ..grids.grid import Grid
from ..sources.image import ImageLike, as_image
from ..sources.naming import list_dates, name_raster_bands
from ..sources.units import Pick, find_reflectance_units, find_temperature_units

_SAMPLE_PIXELS = 200_000


class Channel(NamedTuple):
    raster: Raster
    number: int
    units: Units
    view: Readable  # the raster on the scene's grid


class Sun(NamedTuple):
    azimuth: float
    elevation: float


def read_channels(channels: Sequence[Channel], window: Window) -> list[Band]:
    """Read each file once."""
    bands: dict[int, Band] = {}
    for view in {id(channel.view): channel.view for channel in channels}.values():
        places = [place for place, channel in enumerate(channels) if channel.view is view]
        pixels = view.read([channels[place].number for place in places], window)
        for index, place in enumerate(places):
            raster, number, units, _ = channels[place]
            values = pixels.values[index]
            if view is raster:
                values = values.astype(raster.bands[number].dtype, copy=False)
            missing = None if pixels.missing is None else pixels.missing[index]
            bands[place] = Band(values, units.scale, units.offset, missing)
    return [bands[place] for place in range(len(channels))]


@dataclass(frozen=True)
class Scene:
    raster: Raster
    channels: Mapping[str, Channel]
    _remembered: dict[str, Any] = field(default_factory=dict)

    @property
    def grid(self) -> Grid:
        return self.raster.grid

    @property
    def rasters(self) -> list[Raster]:
        return [self.raster, *(channel.raster for channel in self.channels.values())]

    @cached_property
    def pixel_size(self) -> float:
        """In metres. An image with no place is taken for a MODIS swath or for Landsat."""
        names = " ".join(band.description for band in self.raster.bands.values())
        return self.grid.pixel_size() or (1000 if "MODIS" in names or "mwir" in names else 30)

    @property
    def sun(self) -> Sun | None:
        try:
            sun = Sun(*(float(self.raster.metadata[f"SUN_{k.upper()}"]) for k in Sun._fields))
        except (KeyError, ValueError):
            return None
        return sun if math.isfinite(sun.azimuth) and 0 < sun.elevation <= 90 else None

    def read(self, window: Window) -> dict[str, Band]:
        return dict(zip(self.channels, read_channels(list(self.channels.values()), window)))

    def on(self, grid: Grid) -> Scene:
        """A scene that reads the same bands on another grid."""
        rasters = {id(channel.raster): channel.raster for channel in self.channels.values()}
        views = {key: align(r, grid, r.name, smooth=True) for key, r in rasters.items()}
        channels = {role: c._replace(view=views[id(c.raster)]) for role, c in self.channels.items()}
        return Scene(self.raster, channels)

    def remember(self, name: str, compute: Callable[[], Any]) -> Any:
        """The result of a first pass, which a preview must not repeat at every change."""
        if name not in self._remembered:
            self._remembered[name] = compute()
        return self._remembered[name]

    def remembers(self, name: str) -> bool:
        return name in self._remembered

    def sample(self, feedback: Feedback = LOGGED) -> dict[str, Band]:
        """Pixels from all over the scene, as bands of one row."""
        return self.remember("sample", lambda: self._read_sample(feedback))

    def _read_sample(self, feedback: Feedback) -> dict[str, Band]:
        windows, parts = sample_windows(self.grid.whole), []
        # An odd stride does not fall into step with the columns.
        stride = sum(window.width * window.height for window in windows) // _SAMPLE_PIXELS | 1
        for window in windows:
            feedback.check_cancelled()
            places = np.unravel_index(
                np.arange(0, window.width * window.height, stride), window.shape
            )
            parts.append({role: band[places] for role, band in self.read(window).items()})
        return {role: join_bands([part[role] for part in parts]) for role in self.channels}


def join_bands(parts: Sequence[Band]) -> Band:
    raw = np.concatenate([part.raw.ravel() for part in parts])[None]
    gaps = [part.gaps().ravel() for part in parts]
    return Band(raw, parts[0].scale, parts[0].offset, np.concatenate(gaps)[None])


def open_scene(
    source: ImageLike,
    required: Collection[str],
    optional: Collection[str] = (),
    feedback: Feedback = LOGGED,
    *,
    unnamed: Sequence[str] = (),
    black_is_value: bool = False,
) -> Scene:
    """Find the bands for some roles, and log the choice.

    `unnamed` gives the roles of a file that has just that many bands and names none of them.
    `black_is_value` keeps 0 in 8-bit files from being taken for fill.
    """
    image = as_image(source)
    raster = require_imagery(image.open(feedback=feedback))
    for role in set(image.bands) - set(ROLES):
        message = tr(
            "“{role}” is not a band role: use one of {roles}.", role=role, roles=", ".join(ROLES)
        )
        raise UncloudedError(message)
    naming = name_raster_bands(raster)
    found = _choose_date(raster, naming, image.bands)
    if naming.note:
        feedback.warn(naming.note)
    if len(unnamed) == len(raster.bands) and _is_unnamed(raster, found):
        found = dict(zip(unnamed, raster.bands))
    picks: dict[str, Pick] = {}
    for role in dict.fromkeys(
        (*optional, *required) if set(required) <= set(optional) else (*required, *optional)
    ):
        choice = image.bands.get(role, found.get(role))
        if isinstance(choice, int):
            picks[role] = Pick(raster, require_band(raster, choice, role))
        elif choice is not None:
            other = as_image(choice).open()
            picks[role] = Pick(other, band_for_role(other, role))
        elif role in required:
            raise _explain_missing(raster, role, naming)
    for file, number in picks.values():
        file.zero_is_value = black_is_value and file.bands[number].dtype == np.uint8
    channels = make_channels(picks, raster.grid, image.scale, image.offset, feedback)
    _log_channels(channels, feedback)
    return Scene(raster, channels)


def _choose_date(raster: Raster, naming: Naming, chosen: Mapping[str, object]) -> dict[str, int]:
    """The roles of the one date, or of that from which the user has picked bands."""
    if not naming.dates:
        return naming.roles
    for date in naming.dates:
        if any(number in date.values() for number in chosen.values() if isinstance(number, int)):
            return date
    raise ask_for_date(raster.name, list_dates(raster, naming))


def _is_unnamed(raster: Raster, found: Mapping[str, int]) -> bool:
    """Whether bands can be taken in order: one band, or the three of an 8-bit picture."""
    bands = list(raster.bands.values())
    if len(bands) == 1:
        return not found or not bands[0].description
    return not found and all(band.dtype == np.uint8 for band in bands)


def warn_if_unvalidated(scene: Scene, feedback: Feedback) -> Scene:
    """For the published methods."""
    names = (each.raster.bands[each.number].description for each in scene.channels.values())
    if any(VIIRS.name in name for name in names):
        feedback.warn(tr(UNVALIDATED))
    return scene


def require_imagery(raster: Raster) -> Raster:
    if [band.description for band in raster.bands.values()] == ["mask"]:
        raise UncloudedError(tr("“{name}” is a mask: choose an image here.", name=raster.name))
    return raster


def require_band(raster: Raster, number: int, field: str = "") -> int:
    if number not in raster.bands:
        message = tr(
            "“{name}” has no band {number}: choose one from 1 to {count}.",
            name=raster.name,
            number=number,
            count=len(raster.bands),
        )
        raise UncloudedError(message, field)
    return number


def band_for_role(raster: Raster, role: str) -> int:
    naming = name_raster_bands(raster)
    if role in naming.roles or len(raster.bands) == 1:
        return naming.roles.get(role, next(iter(raster.bands)))
    raise _explain_missing(raster, role, naming)


def _explain_missing(raster: Raster, role: str, naming: Naming) -> UncloudedError:
    bands = list(raster.bands.values())
    is_picture = len(bands) == 3 and all(band.dtype == np.uint8 for band in bands)
    if set(naming.roles) == {"red", "green", "blue"} or (is_picture and not naming.roles):
        text = tr(
            "“{name}” is a plain colour picture, with no “{role}” band: get the scene with its "
            "infrared bands, or use “Detect clouds and shadows by grey level” on one of its "
            "colours. “Fill from other dates (seamless)” can then restore it."
        )
    elif len(naming.sensors) > 1:
        text = tr(
            "The band names of “{name}” fit {sensors} alike, so its “{role}” band is not known: "
            "choose that band yourself."
        )
    elif (
        role in ("cirrus", "swir16")
        and re.search(r"\((MODIS|VIIRS) ", bands[0].description)
        and raster.metadata.get(LEVEL_KEY) != SURFACE
    ):
        text = tr(
            "“{name}” has no “{role}” band: import it again with the granule's MOD021KM or 02MOD "
            "file beside it, or the order's other bands, under NASA's names."
        )
    elif role == "cirrus" and {"red", "nir"} <= set(naming.roles):
        text = tr(
            "“{name}” has no “{role}” band, as Level-2 products and Landsat 4-7 never do: use "
            "“Detect clouds automatically”, which needs none, or choose the band yourself."
        )
    else:
        text = tr("No band of “{name}” is named as “{role}”: choose that band, or a layer for it.")
    sensors = ", ".join(sensor.name for sensor in naming.sensors)
    return UncloudedError(text.format(name=raster.name, role=role, sensors=sensors), role)


def make_channels(
    picks: Mapping[str, Pick],
    grid: Grid,
    scale: float | None,
    offset: float | None,
    feedback: Feedback,
) -> dict[str, Channel]:
    """Give each picked band its units and put it on `grid`. Unreadable thermal bands drop out."""
    units = find_reflectance_units(
        {role: pick for role, pick in picks.items() if not is_thermal(role)}, scale, offset
    )
    warn_of_units(units.values(), feedback)
    rasters = {id(pick.raster): pick.raster for pick in picks.values()}
    views = {key: align(raster, grid, raster.name, smooth=True) for key, raster in rasters.items()}
    channels = {}
    for role, (raster, number) in picks.items():
        found = units.get(role) or find_temperature_units(
            raster, number, may_be_counts=scale is not None
        )
        if found:
            channels[role] = Channel(raster, number, found, views[id(raster)])
        else:
            text = tr("The “{role}” band holds no temperatures, so it is not used.", role=role)
            feedback.warn(text)
    return channels


def calibrate_grey_levels(scene: Scene, feedback: Feedback) -> Scene:
    """With rough reflectance in place of DN / 255, if the scene is 8-bit."""
    if all(channel.units.scale != 1 / 255 for channel in scene.channels.values()):
        return scene
    lines = guess_calibration(scene.sample(feedback))
    if not lines:
        return scene
    note = tr("8-bit numbers, scaled to rough reflectance by the darkest ground")
    channels = {
        role: channel._replace(units=Units(*lines[role], note)) if role in lines else channel
        for role, channel in scene.channels.items()
    }
    feedback.warn(tr("The image is 8-bit with no calibration, so its reflectance is a guess."))
    return Scene(scene.raster, channels)


def warn_of_units(units: Iterable[Units], feedback: Feedback) -> None:
    for warning in dict.fromkeys(found.warning for found in units if found.warning):
        feedback.warn(warning)


def _log_channels(channels: Mapping[str, Channel], feedback: Feedback) -> None:
    for role, (raster, number, units, _) in channels.items():
        feedback.info(
            tr(
                "{role}: band {number} of {name}; {units} (scale {scale:g}, offset {offset:g})",
                role=role,
                number=number,
                name=raster.name,
                units=units.note,
                scale=units.scale,
                offset=units.offset,
            )
        )
