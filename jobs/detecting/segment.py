"""Cutting one band into classes, from file to file."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.masks.codes import LegendEntry
from ...core.published.threshold import order_thresholds, segment_grey
from ...core.scenes.needs import Needs
from ...rasters.files import PathLike
from ...rasters.grids.area import Shapes
from ...rasters.intake.shapes import read_region
from ...rasters.reading.scene import open_scene
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.image import ImageLike
from ...rasters.sources.naming import require_band
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import write_blocks
from ...rasters.writing.output import class_output
from ..guard import guard_outputs

# Dark blue through green to yellow.
_RAMP = np.array([(60, 20, 100), (35, 145, 140), (250, 230, 40)])


@guard_outputs(["output"])
def segment_band(
    image: ImageLike,
    output: PathLike,
    thresholds: Sequence[float],
    *,
    band: int = 1,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> list[int]:
    """Write classes 0, 1, … by equation 4 of Tian et al. (2007).

    Parameters
    ----------
    image : path or Image
        A raster, or a product as it was downloaded.
    output : path
        Where to write the result.
    thresholds : sequence of float
        The grey levels between the classes.
    band : int, optional
        Counted from 1.
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    list of int
        The number of pixels in each class.
    """
    limits = order_thresholds(thresholds)
    region = read_region(extent, clip, feedback)
    spec = describe_scene(image, feedback, Needs(any_raster=True), region=region)
    address = spec.sources[0], require_band(spec.sources[0].open(), band, "band")
    grey = next(facts for facts in spec.bands if facts.address == address)
    text = tr("Grey level is band {band} × {scale:g} + {offset:g}.")
    feedback.info(text.format(band=band, scale=grey.units.scale, offset=grey.units.offset))
    scene = open_scene(spec, spec.area.grid)
    legend = _make_legend(limits)
    metadata = record_method("segment", thresholds=limits)
    counts = write_blocks(
        spec.area,
        {"class": class_output(output, metadata, legend, "class")},
        lambda window: {"class": segment_grey(scene.read_bands([grey], window)[0], limits)},
        feedback,
        inputs=[spec],
        tally=lambda layers: np.bincount(layers["class"].values.ravel(), minlength=256),
    )[: len(legend)]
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
