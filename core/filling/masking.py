"""From the dates of a fill to its masks: survey each, and let them judge each other."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, Band
from ..arrays.coarse import CoarseGrid
from ..arrays.windows import ReadMask, Window
from ..base.feedback import Feedback
from ..base.text import tr
from ..clouds.settings import DetectSettings
from ..dates.date import Date, Site
from ..dates.first_pass import Surveyed, survey_date
from ..dates.footprint import find_footprint
from ..dates.judging import GivenMask, Screening
from ..dates.screening import screen_dates
from ..dates.survey import Survey, average_cells, choose_cell
from ..dates.veil import find_usable_veil, map_veil
from ..masks.codes import CLOUD, NO_DATA, SHADOW, SNOW, Classes, compose_mask, shows_ground
from .inputs import Reference, Target, Veil
from .settings import FillSettings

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


def mask_dates(
    site: Site,
    image: Date,
    references: Sequence[Date],
    first: FirstMask,
    detection: DetectSettings,
    feedback: Feedback,
    *,
    screen_references: bool = True,
    keep_clear_ground: bool = False,
) -> tuple[Target, list[Reference]]:
    """`keep_clear_ground` spares the last clear ground of an overcast image, however hazy it is."""
    dates, pixel_size = [image, *references], site.pixel_size
    step = choose_cell(site.pixels.shape, pixel_size, len(dates))
    cells = CoarseGrid(site.pixels, step, site.map_blocks)
    trusted = [
        index
        for index, date in enumerate(references, 1)
        if date.read_mask or not (date.reflectance and screen_references)
    ]
    surveyed = [
        survey_date(
            date,
            cells,
            pixel_size,
            None if index in trusted else detection,
            date.read_mask if index else first.read,
            feedback.part(0, 0.85).step(index, len(dates)),
        )
        for index, date in enumerate(dates)
    ]
    surveys = [
        found.survey._replace(codes=found.given)
        if index and found.given is not None
        else found.survey
        for index, found in enumerate(surveyed)
    ]
    given = surveyed[0].given
    # With no ground to learn from, each band could only come from its twin.
    keep_clear_ground |= not all(reference.twins for reference in references)
    screenings = screen_dates(
        surveys,
        pixel_size * cells.step,
        given=None
        if given is None
        else GivenMask(given, first.authority is not Authority.ADVISORY),
        trusted=trusted,
        shadows=detection.shadows,
        keep_clear_ground=keep_clear_ground,
        check=feedback.check_cancelled,
    )
    own = screenings[0]
    keep_clear_ground |= first.authority is Authority.EXACT
    if own.has_hazy_breaks and not keep_clear_ground:
        feedback.warn(
            tr("Even the breaks in the cloud are hazy or shaded, so all of the image is replaced.")
        )
        own = own._replace(codes=np.where(shows_ground(own.codes), np.uint8(CLOUD), own.codes))
    if first.authority is Authority.EXACT:
        _warn_if_tight(own, surveyed[0], feedback)
    return _make_target(image, surveyed[0], own, first.authority, cells, site), [
        _make_reference(date, surveyed[index], screenings.get(index), cells)
        for index, date in enumerate(references, 1)
    ]


def _warn_if_tight(screening: Screening, surveyed: Surveyed, feedback: Feedback) -> None:
    missed, count = (
        Classes.BOTH.select(screening.found).sum(),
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
    screening: Screening,
    authority: Authority,
    cells: CoarseGrid,
    site: Site,
) -> Target:
    read_first = surveyed.held.read
    found = [cells.read_flags(screening.codes == code) for code in (CLOUD, SHADOW)]
    read_missed_cloud = cells.read_flags(Classes.BOTH.select(screening.codes))
    read_ground = cells.read_flags(screening.ground)
    footprint = _trace_footprint(surveyed.valid, cells, site)
    nowhere = cells.read_flags(np.zeros_like(screening.opaque))
    if authority is Authority.EXACT:
        return Target(date, site, read_first, read_missed_cloud, nowhere, footprint)

    def read_mask(window: Window) -> Array:
        codes = read_first(window)
        binding = ~read_ground(window) if authority is Authority.ADVISORY else True
        cloud, shadow = (
            ((codes == code) & binding) | read(window) for code, read in zip((CLOUD, SHADOW), found)
        )
        return compose_mask(cloud, shadow=shadow, snow=codes == SNOW, missing=codes == NO_DATA)

    return Target(date, site, read_mask, nowhere, cells.read_flags(~screening.opaque), footprint)


def choose_predictors(date: Date) -> list[int]:
    return [p for p in date.places_with_data if date.bands[p].role not in _ATMOSPHERIC] or [0]


def _trace_footprint(valid: Array, cells: CoarseGrid, site: Site) -> ReadMask:
    stripe = math.ceil(max(_STRIPE_METRES / site.pixel_size, _STRIPE_PIXELS) / cells.step)
    return cells.read_flags(find_footprint(valid, stripe), smooth=False)


def read_footprint(site: Site, read_mask: ReadMask, feedback: Feedback) -> ReadMask:
    """From a mask that has no data wherever its image has none."""
    cells = CoarseGrid(
        site.pixels, choose_cell(site.pixels.shape, site.pixel_size, 8), site.map_blocks
    )

    def read(piece: Window) -> list[Array]:
        return [average_cells(Band(read_mask(piece._replace(step=1)) != NO_DATA), cells.step)]

    return _trace_footprint(cells.gather(read, feedback)[0], cells, site)


def _make_reference(
    date: Date, surveyed: Surveyed, screening: Screening | None, cells: CoarseGrid
) -> Reference:
    reference = Reference(date, choose_predictors(date))
    if date.read_mask:
        read_codes = surveyed.held.read
        return reference._replace(read_clear=lambda window: shows_ground(read_codes(window)))
    if screening is None:
        return reference
    read_clear = cells.read_flags(~Classes.BOTH.select(screening.codes))
    return reference._replace(
        read_clear=read_clear, veil=_describe_veil(date, surveyed.survey, screening, cells)
    )


def _describe_veil(
    date: Date, survey: Survey, screening: Screening, cells: CoarseGrid
) -> Veil | None:
    veiled = find_usable_veil(screening.codes, screening.opaque)
    if date.reflectance is None or not veiled.any():
        return None
    maps = map_veil(survey, screening.found, veiled)
    return Veil(
        cells.read_flags(veiled | shows_ground(screening.codes)),
        lambda window: cells.enlarge(maps, window),
        date.reflectance.optics,
        np.count_nonzero(shows_ground(screening.codes)) < 0.25 * veiled.sum(),
    )
