"""The whole fill on arrays in memory: find cloud, let the dates judge each other, and fill."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ..arrays.band import Array, Band, BandLike, Pixels, as_band, require_same_shape
from ..arrays.windows import Window, join_windows, split_window
from ..base.feedback import LOGGED, Feedback
from ..clouds.limits import measure_levels
from ..clouds.settings import REQUIRED_ROLES, DetectSettings
from ..clouds.spectral import with_blue
from ..dates.date import BandFacts, Date, Reflectance, Site, Twin
from ..dates.veil import describe_optics
from ..sensors.bands import ROLES, is_thermal
from .filler import Filled, Filler
from .masking import Authority, FirstMask, mask_dates
from .settings import FillSettings


def fill_arrays(
    image: Mapping[str, BandLike],
    references: Sequence[Mapping[str, BandLike]],
    mask: Array | None = None,
    settings: FillSettings | None = None,
    *,
    pixel_size: float = 30,
    feedback: Feedback = LOGGED,
) -> Filled:
    """Each date is (rows, columns) reflectance from 0 to 1 by role, with NaN or masked gaps.

    Give scaled integers as a `Band`. `mask` is in our codes, and without it cloud is detected.
    What is not filled is 0 in the result, and flagged as missing.
    """
    settings = settings or FillSettings()
    if not references:
        raise ValueError("give at least one reference")
    ours, *others = map(_as_bands, (image, *references))
    arrays = [band.raw for date in (ours, *others) for band in date.values()]
    require_same_shape(*arrays, *([] if mask is None else [mask]))
    if mask is None and not set(REQUIRED_ROLES) <= set(ours):
        raise ValueError(f"give a mask, or the bands {REQUIRED_ROLES}")
    site = Site(Window(0, 0, *next(iter(ours.values())).raw.shape[::-1]), pixel_size)
    first = FirstMask(Authority.ADVISORY)
    if mask is not None:
        codes = mask.astype(np.uint8)
        first = FirstMask.from_mask(lambda window: codes[window.within(site.pixels)], settings)
    target, screened = mask_dates(
        site,
        _describe("0", ours, ours, site),
        [_describe(str(number), date, ours, site) for number, date in enumerate(others, 1)],
        first,
        DetectSettings(),
        feedback.part(0, 0.2),
        screen_references=settings.screen_references,
    )
    filler = Filler(target, screened, settings, feedback.part(0.2, 0.3))

    def fill(window: Window) -> list[Array]:
        pixels, *layers = filler.read(window)
        return [pixels.values, pixels.gaps(), *layers]

    blocks = split_window(site.pixels, *filler.block_size)
    parts = site.map_blocks(blocks, fill, feedback.part(0.3, 1))
    values, missing, *layers = join_windows(site.pixels, blocks, parts)
    return Filled(Pixels(values, missing), *layers)


def _as_bands(date: Mapping[str, BandLike]) -> dict[str, Band]:
    if not isinstance(date, Mapping) or not set(date) <= set(ROLES):
        raise ValueError(f"a date must map some of {list(ROLES)} to arrays")
    if any(not isinstance(band, Band) and band.dtype.kind != "f" for band in date.values()):
        raise ValueError("give integers with their scale, as in Band(array, 0.0001)")
    return {role: as_band(band) for role, band in date.items()}


def _describe(name: str, bands: Mapping[str, Band], image: Mapping[str, Band], site: Site) -> Date:
    roles = list(bands)
    facts = [BandFacts(role, band.scale, band.offset) for role, band in bands.items()]
    reflectance = twins = None

    def read_bands(places: Sequence[int], window: Window) -> list[Band]:
        return [bands[roles[place]][window.within(site.pixels)] for place in places]

    if set(REQUIRED_ROLES) <= set(roles):
        reflectance = Reflectance(
            roles,
            lambda window: dict(zip(roles, read_bands(range(len(roles)), window))),
            measure_levels(
                with_blue({r: b.values() for r, b in bands.items()}), pixel_size=site.pixel_size
            ),
            describe_optics([None if is_thermal(band.role) else band[:3] for band in facts]),
        )
    if set(image) <= set(roles):
        twins = [Twin(roles.index(role), bands[role].scale, bands[role].offset) for role in image]
    return Date(name, facts, read_bands, site.pixels, reflectance, twins=twins)
