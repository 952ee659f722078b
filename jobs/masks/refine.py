"""Cleaning a mask, from file to file."""

from __future__ import annotations

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.masks.codes import Cover
from ...core.masks.refine import Distance, RefineSettings, refine_codes
from ...core.scenes.needs import Needs
from ...rasters.files import PathLike
from ...rasters.grids.area import Area, Shapes
from ...rasters.grids.polygons import Polygons
from ...rasters.intake.shapes import read_region
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.image import ImageLike
from ...rasters.sources.tags import record_method
from ..guard import guard_outputs
from .edits import Edits
from .writing import write_mask

_MAX_GROWTH = 500  # pixels


@guard_outputs(["output"])
def refine_mask(
    mask: ImageLike,
    output: PathLike,
    settings: RefineSettings | None = None,
    *,
    edits: Polygons | None = None,
    image: ImageLike | None = None,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Smooth a mask, drop its specks, fill its holes and grow it, in that order.

    Parameters
    ----------
    mask : path or Image
        A mask in Unclouded's codes, or another tool's.
    output : path
        Where to write the mask.
    settings : RefineSettings, optional
    edits : Polygons, optional
        Corrections, which overrule the mask.
    image : path or Image, optional
        The mask is first put on its grid.
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    Cover
        The mask's shares of cloud, shadow and snow.
    """
    chosen = settings or RefineSettings()
    like = describe_scene(image, feedback, Needs(any_raster=True)) if image else None
    scene = open_scene(like, like.grid) if like else None
    file = MaskFile(mask, like.grid if like else None, scene, feedback)
    area = Area.within(file.grid, read_region(extent, clip, feedback))
    drawn = Edits(edits, file.grid, feedback)
    spacing = (1.0, 1.0)
    if chosen.distance_unit is Distance.METRES:
        steps = file.grid.ground_steps()
        if steps is None:
            message = tr("The mask has no CRS to measure metres in: give the growth in pixels.")
            raise UncloudedError(message, "distance_unit")
        # Rounded, so that 60 m is two 30 m pixels despite the projection's scale.
        across, down = (float(f"{size:.2g}") for size in np.hypot(*steps))
        spacing = down, across
    if chosen.growth(spacing) > _MAX_GROWTH:
        message = tr(
            "The growth is past the limit of {limit} pixels: lower it, or check its unit.",
            limit=_MAX_GROWTH,
        )
        raise UncloudedError(message, "grow_cloud")

    def read_mask(window: Window) -> Array:
        return drawn.apply(refine_codes(file.read(window), chosen, spacing=spacing), window)

    metadata = record_method("refinemask", chosen)
    inputs = [file.raster, like] if like else [file.raster]
    reach = chosen.reach(spacing)
    return write_mask(output, read_mask, area, metadata, feedback, inputs=inputs, overlap=reach)
