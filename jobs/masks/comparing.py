"""Several masks against one reference: Table 3 of Xie, Ma and Liu (2018) in one run."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...core.base.errors import UncloudedError, concerning
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.detectors.methods import METHODS
from ...core.masks.accuracy import MEASURES, AccuracySettings, Scores
from ...rasters.files import PathLike, short_name
from ...rasters.grids.area import Shapes
from ...rasters.grids.polygons import Polygons
from ...rasters.sources.image import ImageLike, Images, as_image, list_images
from ...rasters.sources.tags import METHOD_KEY
from ...rasters.writing.staging import Stage
from ..guard import guard_outputs
from ..pages import Cell, make_page, make_table, require_csv, tag, write_table
from .accuracy import assess_accuracy, explain_measures, list_measures

_COLUMNS = {"mask": "String", "method": "String", **dict.fromkeys(MEASURES, "Real")}
_DECIMALS = 5


class Comparison(NamedTuple):
    """One mask's `name`, the id of the `method` that made it or "", its `scores` and `pixels`."""

    name: str
    method: str
    scores: Scores
    pixels: int


@guard_outputs(others=["output", "report"])
def compare_masks(
    masks: Images,
    reference: ImageLike | Polygons,
    output: PathLike,
    settings: AccuracySettings | None = None,
    *,
    names: Sequence[str] = (),
    report: PathLike | None = None,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> list[Comparison]:
    """Score each of several masks as `assess_accuracy` does, and write one table.

    Parameters
    ----------
    masks : list of paths or Images
        In Unclouded's codes, or other tools'.
    reference : path, Image or Polygons
        The true mask, or labelled polygons.
    output : path
        Where to write the CSV table.
    settings : AccuracySettings, optional
    names : list of str, optional
        One for each mask. By default they are the files' names.
    report : path, optional
        Where to write the same as a web page.
    extent, clip : Polygons, optional
        The study area. Only pixels inside both count.
    feedback : Feedback, optional

    Returns
    -------
    list of Comparison
        In the order given.
    """
    require_csv(output)
    images, settings = list_images(masks), settings or AccuracySettings()
    if not images or len(names) not in (0, len(images)):
        raise UncloudedError(tr("Give one or more masks, and a name for each or for none."), "mask")
    rows, files = [], []
    notes: list[str] = []
    for place, image in enumerate(images):
        step = replace(feedback.step(place, len(images)).without_info(), warn=notes.append)
        with concerning(short_name(os.fspath(image.path))):
            found = assess_accuracy(
                image, reference, settings, extent=extent, clip=clip, feedback=step
            )
        raster = image.open(as_mask=True, feedback=feedback.progress_only())
        name = names[place] if names else os.path.splitext(raster.name)[0]
        method = raster.metadata.get(METHOD_KEY, "")
        rows.append(Comparison(name, method, found.scores, int(found.confusion.sum())))
        files += raster.files
        measures = (f"{title} {value}" for title, value, _ in list_measures(found.scores))
        feedback.info(f"{name}: {', '.join(measures)}")
    if len({row.pixels for row in rows}) > 1:
        notes.append(tr("The masks have data in different pixels, and each is scored on its own."))
    notes = list(dict.fromkeys(notes))
    for note in notes:
        feedback.warn(note)
    truth = None if isinstance(reference, Polygons) else as_image(reference).open(as_mask=True)
    text = tr("{target}, against “{reference}”.")
    subject = text.format(
        target=settings.target.label, reference=truth.name if truth else tr("polygons")
    )
    with Stage([*files, *(truth.files if truth else ())]) as stage:
        write_table(stage, output, {**_COLUMNS, "pixels": "Integer64"}, map(_list_cells, rows))
        if report:
            stage.write_text(report, _make_report(rows, [subject, *notes]))
    return rows


def _list_cells(row: Comparison) -> list[Cell]:
    values = (getattr(row.scores, key) for key in MEASURES)
    rounded = [None if value is None else round(value, _DECIMALS) for value in values]
    return [row.name, row.method, *rounded, row.pixels]


def _make_report(rows: Sequence[Comparison], notes: Sequence[str]) -> str:
    titles = {key: tr(method.settings.TITLE) for key, method in METHODS.items()}
    heading = [tr("Mask"), tr("Method"), *(tr(name) for name, _ in MEASURES.values()), tr("Pixels")]
    cells = [
        [name, titles.get(method, method), *(m[1] for m in list_measures(scores)), f"{pixels:,}"]
        for name, method, scores, pixels in rows
    ]
    meanings = [(tr(name), tr(meaning)) for name, meaning in MEASURES.values()]
    parts = [*(tag("p", note) for note in notes), make_table(heading, cells)]
    parts += [tag("p", explain_measures()), make_table([tr("Measure"), tr("Meaning")], meanings)]
    return make_page(tr("Masks compared"), parts)
