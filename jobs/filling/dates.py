"""Opening the dates of a fill: the image, and its references on the image's grid."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...core.arrays.band import Band
from ...core.arrays.windows import Window
from ...core.base.errors import Answer, UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.clouds.settings import DetectSettings
from ...core.dates.date import BandFacts, Date, Reflectance, Site, Twin
from ...core.dates.veil import Optics, describe_optics
from ...core.filling.blend import MAX_REFERENCES
from ...core.sensors.bands import is_thermal
from ...rasters.formats.raster import Raster
from ...rasters.grids.align import find_overlap
from ...rasters.grids.grid import Grid
from ...rasters.reading.joining import group_band_files, open_joined
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.pairing import Stack, in_like_units, match_bands, open_stack, warn_if_same
from ...rasters.reading.scene import Scene, read_channels, require_imagery, warn_of_units
from ...rasters.sources.image import Image, ImageLike, open_once
from ...rasters.sources.naming import name_raster_bands
from ...rasters.writing.blocks import map_blocks
from ..detecting.automatic import find_levels, open_automatic_scene
from ..detecting.places import offset_per_metre


class DateFiles(NamedTuple):
    """A date as `core` reads it, with the files behind it."""

    date: Date
    image: Image
    stack: Stack  # all its bands, on the grid of the fill
    rasters: list[Raster]
    site: Site
    question: UncloudedError | None  # why its reflectance is not known

    @property
    def grid(self) -> Grid:
        return self.stack.raster.grid


def list_rasters(*dates: DateFiles) -> list[Raster]:
    return [raster for date in dates for raster in date.rasters]


def open_date(
    source: ImageLike, feedback: Feedback, *, grid: Grid | None = None, needs_bands: bool = False
) -> DateFiles:
    """With `needs_bands`, an image in which cloud cannot be detected is refused."""
    image, question = open_once(source, feedback), None
    try:
        scene = open_automatic_scene(image, DetectSettings(), feedback)
    except UncloudedError as error:
        if needs_bands or error.field in ("", "date"):
            raise
        scene, question = None, error
    raster = require_imagery(open_joined(image, scene.raster if scene else None))
    grid = grid or raster.grid
    stack = open_stack(image, raster, list(raster.bands), grid)
    roles = {number: role for role, number in name_raster_bands(raster).roles.items()}
    empty = raster.empty_bands
    bands = [
        BandFacts(
            roles.get(channel.number, ""),
            *channel.units[:2],
            channel.number in empty,
            channel.number not in raster.imagery,
        )
        for channel in stack.channels
    ]

    def read_bands(places: Sequence[int], window: Window) -> list[Band]:
        return read_channels([stack.channels[place] for place in places], window)

    reflectance = None
    if scene:
        reflectance = Reflectance(
            list(scene.channels),
            scene.on(grid).read,
            find_levels(scene, feedback),
            _describe_optics(raster, roles, scene),
            offset_per_metre(grid, scene.sun),
        )
    date = Date(raster.name, bands, read_bands, find_overlap(raster.grid, grid), reflectance)
    site = Site(grid.whole, scene.pixel_size if scene else grid.pixel_size() or 30, map_blocks)
    return DateFiles(
        date, image, stack, [raster, *(scene.rasters if scene else ())], site, question
    )


def _describe_optics(raster: Raster, named: Mapping[int, str], scene: Scene) -> Optics:
    channels = scene.channels
    roles = {**named, **{c.number: role for role, c in channels.items() if c.raster is raster}}
    return describe_optics(
        [
            None if is_thermal(role) else (role, *channels.get(role, channels["nir"]).units[:2])
            for role in (roles.get(number, "") for number in raster.bands)
        ]
    )


def open_references(
    images: Sequence[ImageLike],
    masks: Sequence[ImageLike | None],
    target: DateFiles,
    feedback: Feedback,
) -> list[DateFiles]:
    sources = [open_once(image, feedback.quiet()) for image in images]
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
    dates = []
    for image, mask in zip(sources, masks or [None] * len(sources)):
        feedback.check_cancelled()
        files = open_date(image, feedback.silent(), grid=target.grid)
        if files.question and files.question.answers and target.image.scale is None:
            files = _take_likeliest_units(files, files.question.answers[0], target.grid, feedback)
        is_alike = _list_bands(files) == _list_bands(target)
        if not files.date.reflectance and target.date.reflectance and is_alike:
            files = _borrow_description(files, target, feedback)
        warn_of_units((channel.units for channel in files.stack.channels), feedback)
        warn_if_same(target.stack.raster, files.stack.raster, feedback)
        date = replace(files.date, twins=_find_twins(target.stack, files.stack))
        if mask is not None:
            file = MaskFile(mask, target.grid, files.stack.raster, feedback)
            date = replace(date, read_mask=file.read)
            files.rasters.append(file.raster)
        dates.append(files._replace(date=date))
    return dates


def _take_likeliest_units(
    date: DateFiles, answer: Answer, grid: Grid, feedback: Feedback
) -> DateFiles:
    """A reference has no fields for its units, and the regression makes up for a wrong guess."""
    text = tr("The units of the reference “{name}” are in doubt. It is read with: {answer}.")
    feedback.warn(text.format(name=date.date.name, answer=answer.label))
    scale, offset = (answer.parameters[key] for key in ("SCALE", "OFFSET"))
    return open_date(replace(date.image, scale=scale, offset=offset), feedback.silent(), grid=grid)


def _find_twins(image: Stack, reference: Stack) -> list[Twin] | None:
    pairs = match_bands(image.raster, reference.raster)
    if len(pairs) < len(image.raster.imagery):
        return None
    # A quality band is never filled, so any twin will do for it.
    numbers = list(reference.raster.bands)
    places = [numbers.index(pairs.get(c.number, pairs[min(pairs)])) for c in image.channels]
    matched = in_like_units(image, Stack(reference.raster, [reference.channels[p] for p in places]))
    return [Twin(place, *channel.units[:2]) for place, channel in zip(places, matched.channels)]


def _list_bands(date: DateFiles) -> list[object]:
    return [(band.description, band.dtype) for band in date.stack.raster.bands.values()]


def _borrow_description(date: DateFiles, target: DateFiles, feedback: Feedback) -> DateFiles:
    """A file of the same kind as the image takes the bands and units that the image was given."""
    like = target.image
    numbers = {role: band for role, band in like.bands.items() if isinstance(band, int)}
    bands = {**numbers, **date.image.bands}
    image = replace(date.image, bands=bands, scale=like.scale, offset=like.offset)
    return open_date(image, feedback.silent(), grid=target.grid)


def check_screening(references: Sequence[Date], feedback: Feedback, *, strict: bool) -> None:
    """Say which references can be searched for cloud. With `strict`, all must be."""
    for date in (reference for reference in references if not reference.read_mask):
        if date.reflectance:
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
