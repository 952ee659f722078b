"""The first teacher: ukis-csmask's U-Net (DLR, Apache-2.0), which knows cloud and shadow."""

from functools import cache
from itertools import product

import numpy as np
from atmosphere import Bands, add_air
from scipy import ndimage

from unclouded.core.arrays.band import Array
from unclouded.core.unet.model import PIXEL_SIZE, TILE, UNet, name_model

_RIM = 16  # pixels of a tile, which are too near its edge to be believed

_load = cache(UNet)


def ask_unet(bands: Bands, pixel_size: float) -> Array:
    """(2, rows, columns) probabilities of cloud and shadow, for a whole scene."""
    model = _load(name_model(bands, is_surface=False))
    factor, step = max(round(PIXEL_SIZE / pixel_size), 1), TILE - 2 * _RIM
    seen = add_air({role: np.nan_to_num(bands[role]) for role in model.roles})
    middles = np.s_[factor // 2 :: factor, factor // 2 :: factor]
    small = {role: ndimage.uniform_filter(values, factor)[middles] for role, values in seen.items()}
    rows, columns = small["red"].shape
    padded = {role: np.pad(values, (_RIM, TILE), "symmetric") for role, values in small.items()}
    found = np.zeros((2, rows + TILE, columns + TILE), np.float32)
    for top, left in product(range(0, rows, step), range(0, columns, step)):
        place = np.s_[top : top + TILE, left : left + TILE]
        tile = model.predict({role: values[place] for role, values in padded.items()})
        found[:, top : top + step, left : left + step] = tile[:, _RIM:-_RIM, _RIM:-_RIM]
    height, width = bands["red"].shape
    enlarged = found.repeat(factor, 1).repeat(factor, 2)[:, :height, :width]
    return ndimage.uniform_filter(enlarged, (1, factor, factor))
