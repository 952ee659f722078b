"""How much ground a date shows, by a quick run of the detector on a small copy."""

from __future__ import annotations

import numpy as np

from ...core.arrays.band import Band
from ...core.base.feedback import Feedback
from ...core.clouds.settings import REQUIRED_ROLES, DetectSettings
from ...core.detectors.automatic import prepare
from ...core.masks.codes import NO_DATA, shows_ground
from ...core.memory.image import Image
from ...core.memory.scenes import ArrayScene
from ..sources.spec import SceneSpec

_SIDE = 512  # pixels


def measure_seen(spec: SceneSpec, offset: float, feedback: Feedback) -> float:
    """The share that is clear once `offset` is added. It is 1 if that cannot be told."""
    source = spec.sources[0]
    bands = {r: b for r, b in spec.roles.items() if b.is_reflectance and b.address[0] == source}
    if not set(REQUIRED_ROLES) <= set(bands):
        return 1
    window = (spec.region.find_window(spec.grid) or spec.grid.whole).thin_to(_SIDE)
    pixels = source.open().read([band.address[1] for band in bands.values()], window)
    spec.close()
    planes = {
        role: Band(raw, band.units.scale, band.units.offset + offset, gaps).values()
        for (role, band), raw, gaps in zip(bands.items(), pixels.values, pixels.gaps())
    }
    size = spec.pixel_size * window.step
    image = Image(planes, scale=1, offset=0, pixel_size=size, is_surface=spec.is_surface)
    scene = ArrayScene(image, feedback).scene
    codes = prepare(scene, DetectSettings(shadows=False), feedback).read_mask(scene.site.pixels)
    return np.count_nonzero(shows_ground(codes)) / max(np.count_nonzero(codes != NO_DATA), 1)
