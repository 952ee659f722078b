"""A small picture of a scene under its mask."""

from __future__ import annotations

import math

import numpy as np

from ...core.arrays.band import Array, Pixels, stack_bands
from ...core.arrays.coarse import CoarseGrid
from ...core.arrays.windows import Window
from ...core.base.feedback import Feedback
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.spec import SceneSpec
from ...rasters.writing.png import encode_png
from ...rasters.writing.staging import Stage
from ..preview.display import choose_rendering
from ..preview.painting import paint_mask, paint_stored

_SIZE = 256


def write_thumbnail(spec: SceneSpec, mask: MaskFile, path: str, feedback: Feedback) -> None:
    scene = open_scene(spec, mask.grid)
    look = choose_rendering(spec)

    def read(window: Window) -> list[Array]:
        bands = scene.read_bands([spec.bands[place] for place in look.places], window)
        return [paint_stored(Pixels(*stack_bands(bands)), look), paint_mask(mask.read(window))]

    pixels = mask.grid.whole
    coarse = CoarseGrid(pixels, math.ceil(max(pixels.shape) / _SIZE))
    image, classes = (
        (picture[..., None] >> np.array([16, 8, 0, 24], np.uint32)) & 255
        for picture in coarse.gather(read, feedback, striped=spec.is_striped)
    )
    spec.close()
    tinted = np.where(classes[..., 3:] > 0, (image + classes) // 2, image)
    with Stage() as stage:
        stage.write_bytes(path, encode_png(tinted.astype(np.uint8)))
