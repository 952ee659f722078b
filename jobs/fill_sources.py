"""The references of a fill, each with its own cloud left out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Callable, NamedTuple

import numpy as np

from ..core.band import Array, Band, Pixels, any_of
from ..core.clouds import DetectSettings
from ..core.errors import UncloudedError
from ..core.feedback import Feedback
from ..core.fill import MAX_REFERENCES
from ..core.filters import grow_flags
from ..core.masks import CLOUD, NO_DATA, SHADOW, SNOW, compose_mask, shows_ground
from ..core.text import tr
from ..rasters.align import align, find_overlap
from ..rasters.coarse import CoarseGrid
from ..rasters.grid import Grid, Window
from ..rasters.image import Image, ImageLike, as_image
from ..rasters.mask_file import MaskFile, read_codes
from ..rasters.pairing import Stack, open_stack, warn_if_same
from ..rasters.raster import Raster
from ..rasters.scene import Scene, name_raster_bands, require_imagery
from .automatic import open_automatic_scene, prepare_automatic
from .detection import Detector

ReadMask = Callable[[Window], Array]

# These bands show the air of their own day more than they show the ground.
_ATMOSPHERIC = ("coastal", "nir09", "cirrus")
# Metres over which cloud and shadow fade out, and the least and most pixels to take for that.
_SOFT_EDGE, _GROWTH = 120, (2, 12)
_HELD_PIXELS = 4_000_000


class GrownMask(NamedTuple):
    """A detector's mask, grown over the soft edges of cloud and shadow."""

    detector: Detector

    @property
    def grid(self) -> Grid:
        return self.detector.scene.grid

    def read(self, bands: Sequence[int], window: Window) -> Pixels:
        pixels = min(max(_SOFT_EDGE / self.detector.scene.pixel_size, _GROWTH[0]), _GROWTH[1])
        distance = pixels / window.step
        padded = window.grow(math.ceil(distance)).clip(self.grid.whole)
        codes = self.detector.read_mask(padded)
        cloud, shadow = (grow_flags(codes == code, distance) for code in (CLOUD, SHADOW))
        grown = compose_mask(cloud, shadow=shadow, snow=codes == SNOW, missing=codes == NO_DATA)
        return Pixels(grown[None][window.within(padded)])

    def on(self, grid: Grid, feedback: Feedback) -> ReadMask:
        view = align(self, grid, self.detector.scene.raster.name, smooth=False)
        return hold_if_small(partial(read_codes, view), grid, feedback)


def hold_if_small(read: ReadMask, grid: Grid, feedback: Feedback) -> ReadMask:
    """The first passes go over all of a small scene several times, so its mask is made once."""
    if grid.width * grid.height > _HELD_PIXELS:
        return read
    (codes,) = CoarseGrid(grid, 1).gather(
        lambda window: [read(window)], feedback.quiet(), heavy=True
    )
    return lambda window: codes[window.within(grid.whole)] if window.step == 1 else read(window)


class Reference(NamedTuple):
    stack: Stack  # all its bands, on the image's grid
    telling: list[int]  # the places in the stack of those to learn from
    read_mask: ReadMask | None
    rasters: list[Raster]
    extent: Window  # the part of the image that it can cover

    @property
    def name(self) -> str:
        return self.stack.raster.name

    def read(self, window: Window, places: Sequence[int] | None = None) -> tuple[Array, Array]:
        """Values, and where they show the ground."""
        channels = [self.stack.channels[place] for place in places or self.telling]
        bands = replace(self.stack, channels=channels).read(window)
        usable = find_valid(bands)
        if self.read_mask and usable.any():
            usable &= shows_ground(self.read_mask(window))
        return stack_values(bands, usable), usable


def find_valid(bands: Sequence[Band]) -> Array:
    gaps = any_of(band.missing for band in bands)
    return np.ones(bands[0].raw.shape, bool) if gaps is None else ~gaps


def stack_values(bands: Sequence[Band], valid: Array) -> Array:
    """Stored values as float32, with 0 in place of those that are not valid."""
    stored = np.stack([band.raw for band in bands])
    return (stored if valid.all() else np.where(valid, stored, 0)).astype(np.float32)


def open_references(
    images: Sequence[ImageLike],
    masks: Sequence[ImageLike | None],
    target: Raster,
    screen: DetectSettings | None,
    feedback: Feedback,
    *,
    like: Image | None = None,
) -> list[Reference]:
    """`screen` finds the cloud of those that have no mask.

    With `like`, the image's own description, one that cannot be screened borrows its bands and
    units if it is a file of the same kind, and is refused otherwise.
    """
    if not 0 < len(images) <= MAX_REFERENCES:
        message = tr("Give from 1 to {most} reference images of other dates.", most=MAX_REFERENCES)
        raise UncloudedError(message, "reference")
    if masks and len(masks) != len(images):
        message = tr(
            "There are {masks} reference masks for {images} references: give one for each, in "
            "the same order, or none.",
            masks=len(masks),
            images=len(images),
        )
        raise UncloudedError(message, "reference")
    references = []
    for index, (image, mask) in enumerate(
        zip(map(as_image, images), masks or [None] * len(images))
    ):
        reference = _open_reference(image, target.grid)
        raster, part = reference.stack.raster, feedback.step(index, len(images))
        warn_if_same(target, raster, feedback)
        if mask is not None:
            file = MaskFile(mask, target.grid)
            reference = reference._replace(read_mask=file.read, rasters=[raster, file.raster])
        elif screen and (scene := _open_to_screen(image, raster, target, like, screen, part)):
            grown = GrownMask(prepare_automatic(scene, screen, part.silent()))
            feedback.info(
                tr("Cloud and shadow in “{name}” are found and left out.", name=raster.name)
            )
            reference = reference._replace(
                read_mask=grown.on(target.grid, part), rasters=[raster, *scene.rasters]
            )
        references.append(reference)
    return references


def _open_reference(image: Image, grid: Grid) -> Reference:
    raster = require_imagery(image.open())
    stack, roles = (
        open_stack(image, raster, list(raster.bands), grid),
        name_raster_bands(raster).roles,
    )
    skipped = [roles[role] for role in _ATMOSPHERIC if role in roles]
    places = [
        i for i, number in enumerate(raster.bands) if number not in skipped and not stack.empty[i]
    ]
    return Reference(stack, places or [0], None, [raster], find_overlap(raster.grid, grid))


def _open_to_screen(
    image: Image,
    raster: Raster,
    target: Raster,
    like: Image | None,
    screen: DetectSettings,
    feedback: Feedback,
) -> Scene | None:
    attempts = [image]
    kinds = [
        [(band.description, band.dtype) for band in r.bands.values()] for r in (raster, target)
    ]
    if like and kinds[0] == kinds[1]:
        bands = {role: band for role, band in like.bands.items() if isinstance(band, int)}
        attempts.append(replace(image, bands=bands, scale=like.scale, offset=like.offset))
    for attempt in attempts:
        try:
            return open_automatic_scene(attempt, screen, feedback.silent())
        except UncloudedError as error:
            if not error.field:
                raise
    if like:
        message = tr(
            "The bands or units of “{name}” are not known, so its cloud cannot be found: import it "
            "as a product or, if it is clear, switch off “Find cloud in the references”.",
            name=raster.name,
        )
        raise UncloudedError(message, "reference")
    text = tr("The bands or units of “{name}” are not known, so it is taken as wholly clear.")
    feedback.warn(text.format(name=raster.name))
    return None
