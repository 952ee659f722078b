"""What can be done with no other date: taking out haze, and interpolating across small clouds."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, Pixels, cast_values, stack_bands
from ..arrays.resample import fill_smoothly
from ..arrays.windows import ReadMask, Window, crop_layer
from ..base.feedback import Feedback
from ..base.lazy import ndimage
from ..clouds.settings import DetectSettings
from ..haze.lifting import Haze, require_haze, without_haze
from ..masks.codes import CLOUD, NO_DATA
from ..scenes.scene import Scene
from .blend import CORRECTED, INTERPOLATED, KEPT, ORIGINAL
from .settings import SingleDateSettings

_RIM = 2  # pixels around a hole, from which it is interpolated
_WIDEST_HOLE = 200  # pixels, which bounds a block's overlap


class SingleDate(NamedTuple):
    """An image that is cleaned as it is read. Only what its mask flags can change."""

    scene: Scene
    read_mask: ReadMask
    settings: SingleDateSettings
    haze: Haze | None

    def read(self, window: Window) -> tuple[Pixels, Array, Array]:
        """A window's stored values, the source of each pixel, and the mask."""
        metres = self.scene.site.pixel_size * window.step
        widest = min(math.floor(self.settings.hole_size / metres), _WIDEST_HOLE)
        padded = window.grow(widest + _RIM).clip(self.scene.site.pixels)
        scene = without_haze(self.scene, self.haze) if self.haze else self.scene
        values, missing = stack_bands(scene.read_all(padded))
        mask, places = self.read_mask(padded), scene.places_with_data
        sources = np.where(self.settings.replace.select(mask), KEPT, ORIGINAL).astype(np.uint8)
        if self.haze:
            sources[self.haze.read_corrected(padded)] = CORRECTED
        sources[missing[places].any(axis=0) | (mask == NO_DATA)] = NO_DATA
        for box, hole in _list_small_holes(sources == KEPT, widest):
            known = np.isin(sources[box], (ORIGINAL, CORRECTED))
            if known.any():
                smooth = fill_smoothly(values[places, box[0], box[1]].astype(np.float32), known)
                for place, plane in zip(places, cast_values(smooth, values.dtype)):
                    values[place][box][hole] = plane[hole]
                sources[box][hole] = INTERPOLATED
        inner = window.within(padded)
        return crop_layer(Pixels(values, missing), window, padded), sources[inner], mask[inner]


def _list_small_holes(holes: Array, widest: int) -> list[tuple[tuple[slice, ...], Array]]:
    """The box around each hole that is at most `widest` pixels each way, and its flags there."""
    labels, _ = ndimage.label(holes, np.ones((3, 3)))
    found = []
    for number, spans in enumerate(ndimage.find_objects(labels), 1):
        if max(span.stop - span.start for span in spans) <= widest:
            box = tuple(slice(max(span.start - _RIM, 0), span.stop + _RIM) for span in spans)
            found.append((box, labels[box] == number))
    return found


def prepare_single_date(
    scene: Scene, read_mask: ReadMask, settings: SingleDateSettings, feedback: Feedback
) -> SingleDate:
    haze = None
    if settings.correct_haze:
        haze = require_haze(scene, [], DetectSettings(), feedback)

        def read_cloud(window: Window) -> Array:
            # A shadow has lost light, so there is none to take out.
            return (read_mask(window) == CLOUD).view(np.uint8)

        # A puff would stay white, though marked as corrected.
        haze = haze.keep_thin(math.inf)._replace(read_mask=read_cloud)
    return SingleDate(scene, read_mask, settings, haze)
