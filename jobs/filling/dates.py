"""Opening the dates of a fill: the image, and its references on the image's grid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.clouds.automatic import DetectSettings
from ...core.filling.blend import MAX_REFERENCES
from ...rasters.grids.grid import Grid
from ...rasters.reading.image import Image, ImageLike, as_image
from ...rasters.reading.joining import group_band_files, open_joined
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.pairing import Stack, open_stack, warn_if_same
from ...rasters.reading.raster import Raster
from ...rasters.reading.scene import Scene, require_imagery
from ..detecting.automatic import open_automatic_scene


class Date(NamedTuple):
    image: Image
    stack: Stack  # all its bands, on the grid of the fill
    scene: Scene | None  # its reflectance by role, on its own grid, if bands and units are known
    mask: MaskFile | None = None

    @property
    def name(self) -> str:
        return self.stack.raster.name


def list_rasters(*dates: Date) -> list[Raster]:
    rasters = [date.stack.raster for date in dates]
    rasters += [raster for date in dates if date.scene for raster in date.scene.rasters]
    return rasters + [date.mask.raster for date in dates if date.mask]


def open_date(
    source: ImageLike, feedback: Feedback, *, grid: Grid | None = None, needs_bands: bool = False
) -> Date:
    """With `needs_bands`, an image in which cloud cannot be detected is refused."""
    image = as_image(source)
    try:
        scene = open_automatic_scene(image, DetectSettings(), feedback)
    except UncloudedError as error:
        if needs_bands or not error.field:
            raise
        scene = None
    raster = require_imagery(open_joined(image, scene.raster if scene else None))
    return Date(image, open_stack(image, raster, list(raster.bands), grid or raster.grid), scene)


def open_references(
    images: Sequence[ImageLike], masks: Sequence[ImageLike | None], target: Date, feedback: Feedback
) -> list[Date]:
    sources = [as_image(image) for image in images]
    if len(masks) != len(sources):
        sources = group_band_files(sources)
    if not 0 < len(sources) <= MAX_REFERENCES:
        message = tr("Give from 1 to {most} reference images of other dates.", most=MAX_REFERENCES)
        raise UncloudedError(message, "reference")
    if masks and len(masks) != len(sources):
        message = tr(
            "There are {masks} reference masks for {images} references: give one for each, in "
            "the same order, or none.",
            masks=len(masks),
            images=len(sources),
        )
        raise UncloudedError(message, "reference")
    dates, grid = [], target.stack.raster.grid
    for image, mask in zip(sources, masks or [None] * len(sources)):
        feedback.check_cancelled()
        date = open_date(image, feedback.silent(), grid=grid)
        if not date.scene and target.scene and _list_bands(date) == _list_bands(target):
            date = _borrow_description(date, target, feedback)
        warn_if_same(target.stack.raster, date.stack.raster, feedback)
        dates.append(date if mask is None else date._replace(mask=MaskFile(mask, grid)))
    return dates


def _list_bands(date: Date) -> list[object]:
    return [(band.description, band.dtype) for band in date.stack.raster.bands.values()]


def _borrow_description(date: Date, target: Date, feedback: Feedback) -> Date:
    """A file of the same kind as the image takes the bands and units that the image was given."""
    like = target.image
    numbers = {role: band for role, band in like.bands.items() if isinstance(band, int)}
    bands = {**numbers, **date.image.bands}
    image = replace(date.image, bands=bands, scale=like.scale, offset=like.offset)
    return open_date(image, feedback.silent(), grid=target.stack.raster.grid)


def check_screening(references: Sequence[Date], feedback: Feedback, *, strict: bool) -> None:
    """Say which references can be searched for cloud. With `strict`, all must be."""
    for date in (reference for reference in references if not reference.mask):
        if date.scene:
            feedback.info(
                tr("Cloud and shadow in “{name}” are found and left out.", name=date.name)
            )
        elif strict:
            message = tr(
                "The bands or units of “{name}” are not known, so its cloud cannot be found: "
                "import it as a product, list the layers of each date one after another or, if it "
                "is clear, switch off “Find cloud in the references”.",
                name=date.name,
            )
            raise UncloudedError(message, "reference")
        else:
            text = tr(
                "The bands or units of “{name}” are not known, so it is taken as wholly clear."
            )
            feedback.warn(text.format(name=date.name))
