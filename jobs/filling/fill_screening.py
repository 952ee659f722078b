"""From the opened dates of a fill to its masks: survey each, and let them judge each other."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import Enum
from functools import partial
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.coarse import CoarseGrid
from ...core.arrays.windows import Window
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.clouds.automatic import DetectSettings
from ...core.dates.footprint import find_footprint
from ...core.dates.screening import GivenMask, Verdict, screen_dates
from ...core.dates.survey import Survey, choose_cell
from ...core.dates.veil import describe_optics, find_usable_veil, map_veil
from ...core.filling.blend import FillSettings
from ...core.masks.codes import CLOUD, NO_DATA, SHADOW, SNOW, Classes, compose_mask, shows_ground
from ...core.sensors.bands import is_thermal
from ...rasters.grids.align import find_overlap
from ...rasters.reading.pairing import match_bands
from ...rasters.reading.scene import name_raster_bands
from ...rasters.writing.blocks import map_blocks
from .dates import Date
from .fill_sources import ReadMask, Reference, Target, Veil
from .fill_survey import Surveyed, survey_date

# These bands show the air of their own day more than they show the ground.
_ATMOSPHERIC = ("coastal", "nir09", "cirrus")
# Landsat 7's stripes are up to 420 m wide. Test patterns have them at any pixel size.
_STRIPE_METRES, _STRIPE_PIXELS = 500, 16
# A mask is too tight if it misses this share of the image, and of what it holds.
_MISSED_OF_IMAGE, _MISSED_OF_MASK = 0.002, 0.05


class Authority(Enum):
    """How far the first mask of the image binds."""

    EXACT = "only its pixels are replaced"
    AT_LEAST = "its pixels are replaced, and whatever it missed"
    ADVISORY = "the dates may also overrule it"


class FirstMask(NamedTuple):
    authority: Authority
    read: ReadMask | None = None  # None for the automatic detector's

    @classmethod
    def from_mask(cls, read: ReadMask, settings: FillSettings) -> FirstMask:
        return cls(Authority.AT_LEAST if settings.widen else Authority.EXACT, read)


def screen(
    image: Date,
    references: Sequence[Date],
    first: FirstMask,
    detection: DetectSettings,
    feedback: Feedback,
    *,
    screen_references: bool = True,
    keep_breaks: bool = False,
) -> tuple[Target, list[Reference]]:
    """`keep_breaks` spares the last clear ground of an overcast image, however murky it is."""
    dates, grid = [image, *references], image.stack.raster.grid
    pixel_size = image.scene.pixel_size if image.scene else grid.pixel_size() or 30
    cells = CoarseGrid(
        grid.whole, choose_cell(grid.whole.shape, pixel_size, len(dates)), map_blocks
    )
    trusted = [
        index
        for index, date in enumerate(references, 1)
        if date.mask or not (date.scene and screen_references)
    ]
    readers = [first.read, *(date.mask.read if date.mask else None for date in references)]
    surveyed = []
    for index, (date, read) in enumerate(zip(dates, readers)):
        part = feedback.part(0, 0.85).step(index, len(dates))
        part = part.silent() if index or first.read else part
        settings = None if index in trusted else detection
        run = partial(survey_date, date, cells, pixel_size, settings, read, part)
        # A preview screens the same references again at every change of the first mask.
        key = f"survey in cells of {cells.step} with {settings}"
        surveyed.append(date.scene.remember(key, run) if date.scene and not read else run())
    surveys = [
        found.survey._replace(codes=found.given)
        if index and found.given is not None
        else found.survey
        for index, found in enumerate(surveyed)
    ]
    given = surveyed[0].given
    keep_breaks |= not _can_copy(image, references)
    verdicts = screen_dates(
        surveys,
        pixel_size * cells.step,
        given=None
        if given is None
        else GivenMask(given, first.authority is not Authority.ADVISORY),
        trusted=trusted,
        shadows=detection.shadows,
        spare_image=keep_breaks,
        check=feedback.check_cancelled,
    )
    own = verdicts[0]
    keep_breaks |= first.authority is Authority.EXACT
    if own.is_murky and not keep_breaks:
        feedback.warn(
            tr("Even the breaks in the cloud are hazy or shaded, so all of the image is replaced.")
        )
        own = own._replace(codes=np.where(shows_ground(own.codes), np.uint8(CLOUD), own.codes))
    if first.authority is Authority.EXACT:
        _warn_if_tight(own, surveyed[0], feedback)
    return _make_target(image, surveyed[0], own, first.authority, cells, pixel_size), [
        _make_reference(date, surveyed[index], verdicts.get(index), cells)
        for index, date in enumerate(references, 1)
    ]


def _can_copy(image: Date, references: Sequence[Date]) -> bool:
    """With no ground to learn from, each band can only come from its twin."""
    ours = image.stack.raster
    return all(len(match_bands(ours, r.stack.raster)) == len(ours.bands) for r in references)


def _warn_if_tight(verdict: Verdict, surveyed: Surveyed, feedback: Feedback) -> None:
    missed, count = (
        Classes.BOTH.select(verdict.found).sum(),
        max(np.count_nonzero(surveyed.valid), 1),
    )
    masked = 0 if surveyed.given is None else Classes.BOTH.select(surveyed.given).sum()
    if missed > max(_MISSED_OF_IMAGE * count, _MISSED_OF_MASK * masked):
        text = tr(
            "The mask looks too tight: about {share:.0%} of the image is cloud, haze or shadow "
            "outside it, and stays. Switch on “Widen the mask to what it missed” (WIDEN)."
        )
        feedback.warn(text.format(share=max(missed / count, 0.01)))


def _make_target(
    date: Date,
    surveyed: Surveyed,
    verdict: Verdict,
    authority: Authority,
    cells: CoarseGrid,
    pixel_size: float,
) -> Target:
    read_first = surveyed.held.read
    found = [cells.read_flags(verdict.codes == code) for code in (CLOUD, SHADOW)]
    read_suspect = cells.read_flags(Classes.BOTH.select(verdict.codes))
    read_acquitted = cells.read_flags(verdict.acquitted)
    stripe = math.ceil(max(_STRIPE_METRES / pixel_size, _STRIPE_PIXELS) / cells.step)
    footprint = cells.read_flags(find_footprint(surveyed.valid, stripe), smooth=False)
    nowhere = cells.read_flags(np.zeros_like(verdict.opaque))
    if authority is Authority.EXACT:
        return Target(date.stack, read_first, read_suspect, nowhere, footprint)

    def read_mask(window: Window) -> Array:
        codes = read_first(window)
        binding = ~read_acquitted(window) if authority is Authority.ADVISORY else True
        cloud, shadow = (
            ((codes == code) & binding) | read(window) for code, read in zip((CLOUD, SHADOW), found)
        )
        return compose_mask(cloud, shadow=shadow, snow=codes == SNOW, missing=codes == NO_DATA)

    return Target(date.stack, read_mask, nowhere, cells.read_flags(~verdict.opaque), footprint)


def _make_reference(
    date: Date, surveyed: Surveyed, verdict: Verdict | None, cells: CoarseGrid
) -> Reference:
    stack, raster = date.stack, date.stack.raster
    roles = {number: role for role, number in name_raster_bands(raster).roles.items()}
    predictors = [
        place
        for place, number in enumerate(raster.bands)
        if roles.get(number) not in _ATMOSPHERIC and not stack.empty[place]
    ]
    reference = Reference(
        stack, predictors or [0], find_overlap(raster.grid, stack.channels[0].view.grid)
    )
    if date.mask:
        read_codes = surveyed.held.read
        return reference._replace(read_clear=lambda window: shows_ground(read_codes(window)))
    if verdict is None:
        return reference
    read_clear = cells.read_flags(~Classes.BOTH.select(verdict.codes))
    return reference._replace(
        read_clear=read_clear, veil=_describe_veil(date, surveyed.survey, verdict, cells)
    )


def _describe_veil(date: Date, survey: Survey, verdict: Verdict, cells: CoarseGrid) -> Veil | None:
    veiled = find_usable_veil(verdict.codes, verdict.opaque)
    if date.scene is None or not veiled.any():
        return None
    raster, channels = date.stack.raster, date.scene.channels
    roles = {number: role for role, number in name_raster_bands(raster).roles.items()}
    roles.update({c.number: role for role, c in channels.items() if c.raster is raster})
    optics = describe_optics(
        [
            None if is_thermal(role) else (role, *channels.get(role, channels["nir"]).units[:2])
            for role in (roles.get(number, "") for number in raster.bands)
        ]
    )
    maps = map_veil(survey, verdict.found, veiled)
    return Veil(
        cells.read_flags(veiled | shows_ground(verdict.codes)),
        lambda window: cells.enlarge(maps, window),
        optics,
        np.count_nonzero(shows_ground(verdict.codes)) < 0.25 * veiled.sum(),
    )
