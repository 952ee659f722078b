"""Labels from ukis-csmask's U-Net (DLR, Apache-2.0), for what nobody has labelled."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from atmosphere import Bands, add_air

from unclouded.core.arrays.band import Array
from unclouded.core.unet.model import TILE, UNet, name_model

# A call costs the same for any size, so views are laid side by side on one tile.
VIEW, _ACROSS = 80, 3
VIEWS = _ACROSS**2
_SLOT = TILE // _ACROSS
_RIM = (_SLOT - VIEW) // 2

_load = cache(UNet)


def ask_teacher(views: Sequence[Bands]) -> list[Array]:
    """(2, VIEW, VIEW) probabilities of cloud and shadow, for VIEWS views with the same bands."""
    model = _load(name_model(views[0], is_surface=False))
    slots = [_SLOT * np.array(divmod(index, _ACROSS)) for index in range(VIEWS)]
    tile = {role: np.zeros((TILE, TILE), np.float32) for role in model.roles}
    for view, (top, left) in zip(map(add_air, views), slots):
        for role, plane in tile.items():
            padded = np.pad(view[role], (_RIM, _SLOT + 1 - VIEW - _RIM), "symmetric")
            plane[top : top + _SLOT + 1, left : left + _SLOT + 1] = padded
    found = model.predict(tile)[:, _RIM:, _RIM:]
    return [found[:, top : top + VIEW, left : left + VIEW] for top, left in slots]
