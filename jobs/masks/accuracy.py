"""Scoring a mask against a reference raster or polygons."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.threads import map_blocks
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.masks.accuracy import MEASURES, AccuracySettings, Scores, count_confusion
from ...core.masks.codes import CLEAR, LEGEND, NO_DATA
from ...core.scenes.scene import Scene
from ...rasters.files import PathLike
from ...rasters.grids.area import Area, Shapes
from ...rasters.grids.grid import Grid
from ...rasters.grids.polygons import PolygonMask, Polygons
from ...rasters.intake.shapes import read_region, read_shapes
from ...rasters.reading.mask_file import MaskFile
from ...rasters.sources.image import ImageLike
from ...rasters.writing.blocks import plan_blocks
from ...rasters.writing.staging import Stage
from ..guard import guard_outputs
from ..pages import make_page, make_table, tag
from ..sample import SYNTHETIC_KEY


class Assessment(NamedTuple):
    """How well a mask agrees with the truth."""

    scores: Scores
    confusion: Array  # pixels, indexed [reference code, mask code]


def open_reference(
    reference: ImageLike | Polygons, grid: Grid, image: Scene | None, feedback: Feedback
) -> MaskFile | PolygonMask:
    """A reference raster or polygons, as a mask on `grid`.

    Polygons that mark clear ground are samples. Otherwise all outside them is clear.
    """
    if not isinstance(reference, Polygons):
        return MaskFile(reference, grid, image, feedback)
    marks_clear = any(code == CLEAR for _, code in reference.shapes)
    return PolygonMask(
        read_shapes(reference, feedback), grid, NO_DATA if marks_clear else CLEAR
    ).require_overlap()


@guard_outputs(others=["report"])
def assess_accuracy(
    mask: ImageLike,
    reference: ImageLike | Polygons,
    settings: AccuracySettings | None = None,
    *,
    report: PathLike | None = None,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> Assessment:
    """Compare a mask with the truth, on the mask's grid and where both have data.

    Parameters
    ----------
    mask : path or Image
        A mask in Unclouded's codes, or another tool's.
    reference : path, Image or Polygons
        The true mask, or labelled polygons.
    settings : AccuracySettings, optional
    report : path, optional
        Where to write an HTML report.
    extent, clip : Polygons, optional
        The study area. Only pixels inside both count.
    feedback : Feedback, optional

    Returns
    -------
    Assessment
        The scores and the confusion matrix.
    """
    target = (settings or AccuracySettings()).target
    ours = MaskFile(mask, feedback=feedback)
    theirs = open_reference(reference, ours.grid, None, feedback)
    rasters = [ours.raster, *([theirs.raster] if isinstance(theirs, MaskFile) else [])]
    area = Area.within(ours.grid, read_region(extent, clip, feedback))

    def count(window: Window) -> Array:
        return count_confusion(area.blank_outside(ours.read(window), window), theirs.read(window))

    counts = map_blocks(plan_blocks(area.window), count, feedback)
    confusion = sum(counts, np.zeros((len(LEGEND),) * 2, np.int64))
    if not confusion.any():
        raise UncloudedError(
            tr("No pixel has data in both the mask and the reference: choose two of one scene.")
        )
    result = Assessment(Scores.from_confusion(confusion, target.code), confusion)
    for name, value, _ in list_measures(result.scores):
        feedback.info(f"{name}: {value}")
    names = [raster.name for raster in rasters] + [tr("polygons")]
    text = tr("{target}: “{mask}” against “{reference}”, on {pixels:,} pixels.")
    notes = [
        text.format(target=target.label, mask=names[0], reference=names[1], pixels=confusion.sum())
    ]
    if any(SYNTHETIC_KEY in raster.metadata for raster in rasters):
        notes.append(tr("The scene is synthetic, so these figures say nothing about real imagery."))
        feedback.warn(notes[-1])
    if report:
        with Stage(path for raster in rasters for path in raster.files) as stage:
            stage.write_text(report, _make_report(result, notes))
    return result


def list_measures(scores: Scores) -> list[tuple[str, str, str]]:
    values = {key: getattr(scores, key) for key in MEASURES}
    return [
        (tr(name), tr("undefined") if values[key] is None else f"{values[key]:.2%}", tr(meaning))
        for key, (name, meaning) in MEASURES.items()
    ]


def explain_measures() -> str:
    return tr(
        "False alarms raise Pt and never lower Pa, so a mask that flags too much can look good by "
        "both. Read them beside precision."
    )


def _make_report(result: Assessment, notes: list[str]) -> str:
    classes = [tr(entry.name) for entry in LEGEND.values()]
    rows = [
        [name, *(f"{count:,}" for count in row)] for name, row in zip(classes, result.confusion)
    ]
    return make_page(
        tr("Mask accuracy"),
        [
            *(tag("p", note) for note in notes),
            make_table([tr("Measure"), tr("Value"), tr("Meaning")], list_measures(result.scores)),
            tag("p", explain_measures()),
            tag("h2", tr("Confusion matrix, in pixels")),
            make_table([tr("Reference ↓, mask →"), *classes], rows),
        ],
    )
