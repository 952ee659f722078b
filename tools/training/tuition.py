"""Labels for whole scenes from both teachers, wherever nobody has labelled them."""

from collections.abc import Sequence

import numpy as np
from dino import Probe
from scipy import ndimage
from sources import Scene
from unet import ask_unet

from unclouded.core.arrays.band import Array

_PROBED = ("biome", "six-band", "tropics", "dates", "open water", "hard-ground")
_CLEAR_SHEETS = 3  # of which the probe learns from one
# The probe has seen no such coarse pixels as Ireland's, and no open sea.
_ASKED = ("dates", "products", "alberta")
_DOUBTFUL, _SURE = 0.4, 0.8  # of the probe, which has false alarms on bright, bare fields
_SMOOTHING = 3  # pixels


def teach(scenes: Sequence[Scene]) -> list[Scene]:
    clear = [scene for scene in scenes if scene.source == "clear-land"][::_CLEAR_SHEETS]
    probe = Probe([*(scene for scene in scenes if scene.source in _PROBED), *clear])
    taught = []
    for scene in scenes:
        if np.isnan(scene.cloud + scene.shadow).any():
            is_asked = scene.source in _ASKED and np.isnan(scene.cloud).any()
            probed = probe.find_cloud(scene) if is_asked else None
            scene = join_opinions(scene, ask_unet(scene.bands, scene.pixel_size), probed)
        taught.append(scene)
    return taught


def join_opinions(scene: Scene, by_unet: Array, probed: Array | None) -> Scene:
    """Cloud is what either teacher is sure of. Only the U-Net knows shadows, and only on land."""
    cloud, shadow = by_unet
    if probed is not None:
        smooth = ndimage.gaussian_filter(probed, _SMOOTHING)
        cloud = np.maximum(cloud, np.clip((smooth - _DOUBTFUL) / (_SURE - _DOUBTFUL), 0, 1))
    shadow = np.where(scene.bands["nir"] < scene.bands["red"], np.float32(np.nan), shadow)
    cloud, shadow = (
        np.where(np.isnan(own), taught, own) for own, taught in zip(scene[2:4], (cloud, shadow))
    )
    # Ground that a teacher all but calls clear may have simulated weather laid over it.
    return scene._replace(cloud=cloud * (cloud > 0.05), shadow=shadow * (shadow > 0.05))
