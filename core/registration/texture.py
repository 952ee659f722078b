"""The fine texture of a date's clear land, which stays in place from one date to the next."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import average_known, grow_flags, high_pass
from ..arrays.threads import map_blocks
from ..arrays.windows import Window
from ..base.feedback import Feedback
from ..clouds import rules
from ..clouds.fitting import find_levels, has_reflectance, view_reflectance
from ..clouds.settings import DetectSettings
from ..masks.codes import CLEAR
from ..scenes.scene import Scene

_PATCH = 128  # pixels
_LEAST_ACROSS, _MOST_ACROSS = 2, 4  # patches along each side of a scene
_PATCHES_OF_ALL_DATES = 600  # which keeps a long season within the memory budget
_DETAIL, _CONTRAST = 5, 9  # pixels: windows for the high-pass filter, and for its normalisation
_FLAT = 0.3  # of the usual contrast: flatter ground is mostly noise, and counts for less
_DARKEST_LAND = 0.06  # near infrared
_PLANTS_SHOW = 1.3  # near infrared over red, above which a cloud is only a veil
_CLOUD_RIM = 2  # pixels


class Texture(NamedTuple):
    """A date's high-pass texture in sample patches. Arrays are (patches, ..., rows, columns)."""

    planes: Array  # two bands, of about unit variance, and 0 where it is not `clear`
    clear: Array
    unveiled: Array  # the part of that which has not even thin cloud
    sky: Array  # one such plane of its thick cloud


def lay_patches(pixels: Window, dates: int = 2) -> list[Window]:
    """Squares of one size from all over a window, and fewer if many `dates` are held at once."""
    across = int(np.clip(np.sqrt(_PATCHES_OF_ALL_DATES / dates), _LEAST_ACROSS, _MOST_ACROSS))
    width, height = min(pixels.width, _PATCH), min(pixels.height, _PATCH)

    def spread(length: int, size: int) -> list[int]:
        count = min(round(length / size), across)
        starts = (np.arange(count) + 0.5) * length / count - size / 2
        return np.clip(starts, 0, length - size).astype(int).tolist()

    return [
        Window(pixels.x + x, pixels.y + y, width, height)
        for y in spread(pixels.height, height)
        for x in spread(pixels.width, width)
    ]


def read_texture(scene: Scene, patches: Sequence[Window], feedback: Feedback) -> Texture:
    """Read the texture of a date's clear land in some patches.

    Water, ice and cloud move, so they are left out wherever the bands can tell them.
    """
    is_known = has_reflectance(scene)
    view = view_reflectance(scene, feedback) if is_known else scene
    levels = find_levels(view, feedback) if is_known else None

    def read(patch: Window) -> tuple[Array, ...]:
        if levels is None:
            measured = [band for band in scene.bands if band.is_measured]
            chosen = [measured[len(measured) // 2], measured[-1]]
            values = np.array([band.values() for band in scene.read_bands(chosen, patch)])
            clear = np.isfinite(values).all(axis=0)
            cloud = covered = np.zeros_like(clear)
        else:
            bands = rules.add_blue(view.read(patch))
            values = np.array([bands["red"].values(), bands["nir"].values()])
            evidence = rules.weigh_evidence(bands, levels, scene.site.pixel_size)
            red, nir = np.nan_to_num(values)
            cloud = evidence.cloud(DetectSettings.sensitivity)
            covered = cloud & (nir < _PLANTS_SHOW * red)
            is_land = (nir > red) & (nir > _DARKEST_LAND) & np.isfinite(values).all(axis=0)
            clear = is_land & ~grow_flags(covered | evidence.snow, _CLOUD_RIM)
        if scene.read_mask:
            clear &= scene.read_mask(patch) == CLEAR
        planes = np.array([_normalise(plane, clear) for plane in values])
        sky = _normalise(values[0], covered & np.isfinite(values[0]))
        return planes.astype(np.float16), clear, clear & ~cloud & is_known, sky.astype(np.float16)

    return Texture(*map(np.array, zip(*map_blocks(patches, read, feedback))))


def _normalise(values: Array, clear: Array) -> Array:
    """Local contrast normalisation, so that a few bright roofs do not outweigh the fields."""
    if not clear.any():
        return np.zeros(clear.shape, np.float32)

    detail = np.where(clear, high_pass(values, clear, _DETAIL), 0)
    contrast = np.sqrt(np.maximum(average_known(detail**2, clear, _CONTRAST), 0))
    scale = np.hypot(contrast, _FLAT * np.median(contrast[clear]))
    return (detail / np.where(scale > 0, scale, 1)).astype(np.float32)
