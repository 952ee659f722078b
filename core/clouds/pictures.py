"""Images that the detector reads by colour and texture: plain pictures, and raw counts.

Comparing dates and mapping haze still need reflectance, so they get a rough one.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, Band, any_of
from ..arrays.windows import Window
from ..base.feedback import Feedback
from ..scenes.scene import BandFacts, ReadBands, Scene
from ..sensors.bands import COLOURS
from ..sensors.uncalibrated import estimate_nir, guess_picture_units
from ..sensors.units import Units
from .colours import Tones, measure_tones

_PROXY_NIR = BandFacts(None, "nir", Units(1, 0, "proxy"), np.dtype(np.float32))
_WHITE_REFLECTANCE = 0.6
# White is at most so many times the brightest ground, since deep numbers seldom fill their range.
_MOST_HEADROOM, _BRIGHT_PERCENTILE = 2, 99.9


class Palette(NamedTuple):
    """How a picture's rough reflectance is shown to the network."""

    display: Mapping[str, tuple[float, float]]  # by role: the reflectance of black and of white
    tones: Tones

    def show(self, planes: Mapping[str, Array]) -> dict[str, Array]:
        """The planes from 0 to 1. A name such as "least red" ends in its role."""
        shown = {}
        for name, values in planes.items():
            if ends := self.display.get(name.rpartition(" ")[2]):
                shown[name] = np.clip((values - ends[0]) / np.float32(ends[1] - ends[0]), 0, 1)
        return shown


def is_picture(scene: Scene) -> bool:
    """Whether it has red, green and blue, and lacks either near infrared or a calibration."""
    roles = scene.select([*COLOURS, "nir"]).roles
    lacks_nir = "nir" not in roles or roles["nir"].is_empty
    return bool(scene.display) or (
        set(COLOURS) <= set(roles) and (lacks_nir or roles["red"].units.is_relative)
    )


def has_proxy_nir(view: Scene) -> bool:
    return view.roles.get("nir") == _PROXY_NIR


def view_picture(scene: Scene, feedback: Feedback) -> Scene:
    """A picture's colours and near infrared, or a proxy for that, as rough reflectance."""
    own = scene.select([*COLOURS, "nir"])
    if "nir" in own.roles and own.roles["nir"].is_empty:
        own = own.select(COLOURS)
    sample = {role: band.raw[~band.gaps()] for role, band in own.borrow().sample(feedback).items()}
    whites = {role: _find_white(band, sample[role]) for role, band in own.roles.items()}
    whites.update(dict.fromkeys(COLOURS, max(whites[role] for role in COLOURS)))
    units = {role: guess_picture_units(role, sample[role], whites[role]) for role in own.roles}
    roles = {role: band._replace(units=units[role]) for role, band in own.roles.items()}
    by_address = {band.address: band for band in roles.values()}
    view = replace(
        scene,
        bands=[by_address.get(band.address, band) for band in scene.bands],
        roles=roles,
        is_surface=False,
        display={r: (u.offset, u.offset + u.scale * whites[r]) for r, u in units.items()},
    )
    if "nir" in roles:
        return view
    colours = [roles[role] for role in COLOURS]
    return replace(
        view,
        roles={**roles, "nir": _PROXY_NIR},
        read_bands=_add_proxy(scene.read_bands, colours),
        read_nearest=scene.read_nearest and _add_proxy(scene.read_nearest, colours),
    )


def find_palette(view: Scene, feedback: Feedback) -> Palette | None:
    """The palette of a scene that `view_picture` gave, and None for any other."""
    if not view.display:
        return None
    palette = Palette(view.display, Tones({}, {}, {}))
    sample = {role: band.values() for role, band in view.sample(feedback).items()}
    return palette._replace(tones=measure_tones(palette.show(sample)))


def _find_white(band: BandFacts, sample: Array) -> float:
    """The stored number that is shown as white."""
    scale, offset = band.units[:2]
    white = (1 if band.units.is_uncalibrated else _WHITE_REFLECTANCE - offset) / scale
    if band.units.is_grey_level or not sample.size:
        return white
    bright = float(np.percentile(sample, _BRIGHT_PERCENTILE))
    is_clipped = bright == sample.max()
    return min(white, bright * (1 if is_clipped else _MOST_HEADROOM)) or white


def _add_proxy(read_bands: ReadBands, colours: Sequence[BandFacts]) -> ReadBands:
    def read(bands: Sequence[BandFacts], window: Window) -> list[Band]:
        if _PROXY_NIR not in bands:
            return read_bands(bands, window)
        stored = [band for band in dict.fromkeys([*colours, *bands]) if band != _PROXY_NIR]
        found = dict(zip(stored, read_bands(stored, window)))
        nir = estimate_nir({band.role: found[band].values() for band in colours})
        found[_PROXY_NIR] = Band(nir, missing=any_of(found[band].missing for band in colours))
        return [found[band] for band in bands]

    return read
