"""Restoration with α, from file to file."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.filling.alpha import Pair
from ...core.published.restore import RestoreSettings, restore_bands
from ...rasters.files import PathLike
from ...rasters.grids.area import Shapes
from ...rasters.intake.dates import describe_pair
from ...rasters.intake.shapes import read_region
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.image import ImageLike
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import Layers, write_blocks
from ...rasters.writing.drivers import require_format_like
from ...rasters.writing.output import output_like
from ..guard import guard_outputs


class Restoration(NamedTuple):
    """The α that was used, and how many pixels it replaced."""

    alphas: list[float]  # one for each band
    replaced: int  # pixels
    unfilled: int  # pixels to replace at which the reference has no data


def format_alphas(alphas: Sequence[float]) -> str:
    return ", ".join(f"{alpha:.4f}" for alpha in alphas)


@guard_outputs(["output"])
def restore_image(
    image: ImageLike,
    mask: ImageLike,
    reference: ImageLike,
    output: PathLike,
    settings: RestoreSettings | None = None,
    *,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> Restoration:
    """Replace masked pixels with α × another date, by Tian et al. (2007).

    Parameters
    ----------
    image : path or Image
        A raster, or a product as it was downloaded.
    mask : path or Image
        A mask in Unclouded's codes, or another tool's.
    reference : path or Image
        Another date, with the same bands.
    output : path
        Where to write the image.
    settings : RestoreSettings, optional
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    Restoration
        The α of each band, and how many pixels were replaced.
    """
    settings = settings or RestoreSettings()
    spec, other = describe_pair(image, reference, feedback, read_region(extent, clip, feedback))
    require_format_like(output, spec)
    pair = Pair(open_scene(spec, spec.area.grid), open_scene(other, spec.area.grid))
    pair = pair.coregister(feedback.part(0, 0), moves=settings.register)
    listed = ", ".join(
        f"{place + 1} ← {counterpart.address[1]}" for place, counterpart in pair.matched.items()
    )
    text = tr("Bands of the image ← bands of {name}: {pairs}")
    feedback.info(text.format(name=other.name, pairs=listed))
    file = MaskFile(mask, spec.area.grid, pair.image, feedback)
    alphas = pair.find_alphas(settings.alpha, file.read, feedback.part(0, 0.2))
    feedback.info(tr("α by band: {values}", values=format_alphas(alphas)))

    def work(window: Window) -> Layers:
        codes = file.read(window)
        restored = restore_bands(*pair.read(window), codes, alphas, replace=settings.replace)
        holes = settings.replace.select(codes)
        return {"image": restored, "holes": holes, "unfilled": holes & restored.gaps().any(axis=0)}

    holes, unfilled = write_blocks(
        spec.area,
        {"image": output_like(output, spec, record_method("restore", settings, alphas=alphas))},
        work,
        feedback.part(0.2, 1),
        inputs=[spec, other, file.raster],
        tally=lambda layers: np.array(
            [np.count_nonzero(layers[k].values) for k in ("holes", "unfilled")]
        ),
    ).tolist()
    feedback.info(tr("Replaced {count:,} pixels.", count=holes - unfilled))
    if unfilled:
        feedback.warn(
            tr("{count:,} pixels are no data, as the reference has none there.", count=unfilled)
        )
    return Restoration(alphas, holes - unfilled, unfilled)
