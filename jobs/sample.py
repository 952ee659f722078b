"""Writing the synthetic sample scene."""

from __future__ import annotations

import os
from typing import NamedTuple

import numpy as np

from ..core import sample_scene
from ..core.base.feedback import LOGGED, Feedback
from ..core.base.text import tr
from ..rasters.files import PathLike
from ..rasters.grids.crs import to_wkt
from ..rasters.grids.grid import Grid
from ..rasters.sources.tags import record_sun
from ..rasters.writing.blocks import write_blocks
from ..rasters.writing.output import Output, OutputBand, class_output

SYNTHETIC_KEY = "UNCLOUDED_SYNTHETIC"
_CORNER = (300_000.0, 4_500_000.0)  # in UTM zone 51N, on the Bohai Sea


class SampleFiles(NamedTuple):
    """The paths of the synthetic scene."""

    cloudy: str
    clear: str
    truth: str


def write_sample(folder: PathLike, *, feedback: Feedback = LOGGED) -> SampleFiles:
    """Write a synthetic cloudy date, a clear date and the true mask.

    Parameters
    ----------
    folder : path
    feedback : Feedback, optional

    Returns
    -------
    SampleFiles
        Their paths.
    """
    files = SampleFiles(
        *(os.path.join(folder, f"synthetic_{name}.tif") for name in SampleFiles._fields)
    )
    size, pixel = sample_scene.SIZE, sample_scene.PIXEL_SIZE
    grid = Grid(size, size, (_CORNER[0], pixel, 0, _CORNER[1], 0, -pixel), to_wkt("EPSG:32651"))
    notice = tr("This scene is synthetic. It is for trying things out, not for measuring accuracy.")
    metadata = {
        SYNTHETIC_KEY: notice,
        **record_sun(sample_scene.SUN_AZIMUTH, sample_scene.SUN_ELEVATION),
    }
    bands = [OutputBand(f"{role} (synthetic)") for role in sample_scene.ROLES]
    outputs = {
        "cloudy": Output(files.cloudy, np.float32, bands, np.nan, metadata),
        "clear": Output(files.clear, np.float32, bands, np.nan, metadata),
        "mask": class_output(files.truth, metadata),
    }
    layers = sample_scene.make_sample_scene()._asdict()
    write_blocks(
        grid,
        outputs,
        lambda window: {key: layer[window.within(grid.whole)] for key, layer in layers.items()},
        feedback,
    )
    feedback.info(notice)
    return files
