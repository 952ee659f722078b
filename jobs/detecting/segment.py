"""Cutting one band into classes, from file to file."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.masks.codes import LegendEntry
from ...core.published.threshold import order_thresholds, segment_grey
from ...rasters.files import PathLike
from ...rasters.reading.pairing import open_stack
from ...rasters.reading.scene import require_band
from ...rasters.sources.image import ImageLike, as_image
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import write_blocks
from ...rasters.writing.output import class_output

# Dark blue through green to yellow.
_RAMP = np.array([(60, 20, 100), (35, 145, 140), (250, 230, 40)])


def segment_band(
    image: ImageLike,
    output: PathLike,
    thresholds: Sequence[float],
    *,
    band: int = 1,
    feedback: Feedback = LOGGED,
) -> list[int]:
    """Write classes 0, 1, … by equation 4 of Tian et al. (2007), and return their pixel counts."""
    limits, image = order_thresholds(thresholds), as_image(image)
    raster = image.open()
    stack = open_stack(image, raster, [require_band(raster, band, "band")], raster.grid)
    units = stack.channels[0].units
    feedback.info(
        tr(
            "Grey level is band {band} × {scale:g} + {offset:g}.",
            band=band,
            scale=units.scale,
            offset=units.offset,
        )
    )
    legend = _make_legend(limits)
    counts = write_blocks(
        raster.grid,
        {
            "class": class_output(
                output, record_method("segment", thresholds=limits), legend, "class"
            )
        },
        lambda window: {"class": segment_grey(stack.read(window)[0], limits)},
        feedback,
        inputs=[raster],
        tally=lambda layers: np.bincount(layers["class"].values.ravel(), minlength=256)[
            : len(legend)
        ],
    )
    for entry, count in zip(legend.values(), counts):
        feedback.info(f"{entry.name}: {count / max(counts.sum(), 1):.2%}")
    if np.count_nonzero(counts) == 1:
        feedback.warn(
            tr("All pixels fall in one class: give the thresholds as grey levels, from 0 to 1.")
        )
    return [int(count) for count in counts]


def _make_legend(limits: Sequence[float]) -> dict[int, LegendEntry]:
    between = [f"{low:g} … {high:g}" for low, high in zip(limits, limits[1:])]
    names = [f"≤ {limits[0]:g}", *between, f"> {limits[-1]:g}"]
    legend = {}
    for code, name in enumerate(names):
        red, green, blue = (int(np.interp(code / len(limits), (0, 0.5, 1), c)) for c in _RAMP.T)
        legend[code] = LegendEntry(name, (red, green, blue, 255))
    return legend
