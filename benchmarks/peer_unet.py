"""ukis-csmask's U-Net as its own documentation has it run, for the benchmarks to compare with."""

from __future__ import annotations

import os
import warnings
from pathlib import Path

import numpy as np
from datasets import read_roles

from unclouded.core.arrays.band import Array, Pixels
from unclouded.core.arrays.resample import shrink_pixels
from unclouded.core.unet.model import FOUR_BANDS, SIX_BANDS
from unclouded.rasters.sources.describe import describe_scene

# The set-up keeps them out of .venv, so that the tests can also run without them.
UNET_PACKAGES = Path(os.environ.get("UNCLOUDED_UNET", Path(__file__).parents[1] / "build/unet"))
_FINEST = 15  # metres: finer pixels are averaged three by three


def run_unet(image: Path, *, is_surface: bool) -> Array | None:
    """Its mask, whose codes are ours. None if the image lacks its bands."""
    from ukis_csmask.mask import CSmask

    bands = read_roles(image, SIX_BANDS)
    if not set(FOUR_BANDS) <= set(bands):
        return None
    values = np.array(list(bands.values()))
    rows, columns = values.shape[1:]
    factor = 3 if 0 < (describe_scene(image).grid.pixel_size() or 0) < _FINEST else 1
    if factor > 1:
        values = shrink_pixels(Pixels(values, np.isnan(values)), factor).values
    with warnings.catch_warnings():
        # It warns of images that are smaller than its tile.
        warnings.simplefilter("ignore", UserWarning)
        found = CSmask(
            np.nan_to_num(np.moveaxis(values, 0, -1)), list(bands), "l2a" if is_surface else "l1c"
        )
    return found.csm[..., 0].repeat(factor, 0).repeat(factor, 1)[:rows, :columns]
