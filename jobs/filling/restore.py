"""Restoration with α, from file to file."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable, NamedTuple

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window, sample_windows
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.published.restore import RestoreSettings, restore_bands, sum_clear_ground
from ...rasters.files import PathLike
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.pairing import Stack, open_pair
from ...rasters.sources.image import ImageLike, as_image
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import Layers, map_blocks, write_blocks
from ...rasters.writing.output import output_like


class Restoration(NamedTuple):
    alphas: list[float]  # one for each band
    replaced: int  # pixels
    unfilled: int  # pixels to replace at which the reference has no data


def compute_alphas(
    image: Stack, reference: Stack, read_mask: Callable[[Window], Array], feedback: Feedback
) -> list[float]:
    def add_up(window: Window) -> Array:
        return sum_clear_ground(image.read(window), reference.read(window), read_mask(window))

    windows = sample_windows(image.raster.grid.whole, patches=16)
    return divide_sums(sum(map_blocks(windows, add_up, feedback), np.zeros(2)), feedback)


def divide_sums(sums: Array, feedback: Feedback) -> list[float]:
    """α for each band, from the totals of `sum_clear_ground`."""
    usable: Array = np.asarray((sums > 0).all(axis=1))
    if not usable.any():
        message = tr(
            "No pixel is clear in the image and valid in the reference, so α cannot be computed: "
            "set α yourself, or check the mask."
        )
        raise UncloudedError(message, "alpha")
    if not usable.all():
        feedback.warn(tr("α is 1 for bands whose clear pixels have no positive mean."))
    return [float(ours / theirs) if ok else 1.0 for (ours, theirs), ok in zip(sums, usable)]


def keep_quality_bands(image: Stack, alphas: Sequence[float]) -> list[float]:
    imagery = image.raster.imagery
    return [alpha if c.number in imagery else 1.0 for alpha, c in zip(alphas, image.channels)]


def format_alphas(alphas: Sequence[float]) -> str:
    return ", ".join(f"{alpha:.4f}" for alpha in alphas)


def restore_image(
    image: ImageLike,
    mask: ImageLike,
    reference: ImageLike,
    output: PathLike,
    settings: RestoreSettings | None = None,
    *,
    feedback: Feedback = LOGGED,
) -> Restoration:
    """Replace masked pixels with α × another date, by Tian et al. (2007)."""
    settings = settings or RestoreSettings()
    replace = settings.replace
    ours, theirs = open_pair(as_image(image), as_image(reference), feedback)
    mask_file = MaskFile(mask, ours.raster.grid, ours.raster, feedback)
    if settings.alpha is None:
        alphas = compute_alphas(ours, theirs, mask_file.read, feedback.part(0, 0.2))
    else:
        alphas = [settings.alpha] * len(ours.channels)
    alphas = keep_quality_bands(ours, alphas)
    feedback.info(tr("α by band: {values}", values=format_alphas(alphas)))

    def work(window: Window) -> Layers:
        codes = mask_file.read(window)
        restored = restore_bands(
            ours.read(window), theirs.read(window), codes, alphas, replace=replace
        )
        holes = replace.select(codes)
        return {"image": restored, "holes": holes, "unfilled": holes & restored.gaps().any(axis=0)}

    holes, unfilled = write_blocks(
        ours.raster.grid,
        {
            "image": output_like(
                output, ours.raster, record_method("restore", settings, alphas=alphas)
            )
        },
        work,
        feedback.part(0.2, 1),
        inputs=[ours.raster, theirs.raster, mask_file.raster],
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
