"""Files that lie among the dates and are none: quality layers, pictures and results."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from difflib import SequenceMatcher

from ...core.base.addresses import hide_secrets
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.masks.schemes import find_by_name
from ...core.sensors.band_names import is_quality_name
from ...core.sensors.bands import COLOURS
from ...core.sensors.dates import guess_date
from ...core.sensors.indices import find_index_name
from ..files import short_name
from ..sources.naming import name_colours, name_raster_bands
from ..sources.source import Source
from ..sources.spec import SceneSpec
from ..sources.tags import METHOD_KEY
from .date_input import DateInput, Kind, Use

_BANDS_OF_KIND = {Kind.ONE_BAND: 1, Kind.PICTURE: 3}


def classify(given: DateInput) -> DateInput:
    """The input with its kind. Only a plain raster is judged here, and any other is a scene."""
    if given.image.bands or not given.sources:
        return given
    # A file that cannot be read is dealt with when it is described.
    with suppress(UncloudedError):
        raster = given.sources[0].open()
        roles, bands = set(name_raster_bands(raster).roles), list(raster.bands.values())
        is_flags = all(band.dtype.itemsize == 1 for band in bands) and find_by_name(given.label)
        is_named_so = is_quality_name(given.label) and not roles and (len(bands) == 1 or is_flags)
        if is_named_so or not raster.imagery:
            return replace(given, kind=Kind.QUALITY)
        if (method := raster.metadata.get(METHOD_KEY, "import")) != "import":
            is_map_of_sources = [band.description for band in bands] == ["source"]
            return replace(
                given, kind=Kind.QUALITY if is_map_of_sources else Kind.RESULT, method=method
            )
        if (roles or set(name_colours(raster))) == set(COLOURS):
            return replace(given, kind=Kind.PICTURE)
        if len(bands) == 1:
            return replace(given, kind=Kind.ONE_BAND)
    return given


def is_wanted(given: DateInput, use: Use, *, is_listed: bool) -> bool:
    """Whether it is a date whatever else there is. `is_listed` if the user named it."""
    if given.kind is Kind.RESULT:
        return is_listed or not use.is_series
    is_usable = not use.is_series and len(use.needs.unnamed) == _BANDS_OF_KIND.get(given.kind)
    return given.kind is Kind.SCENE or is_usable


def choose_fallback(others: Sequence[DateInput]) -> list[DateInput]:
    """The dates where there is no scene: the commonest of pictures, single bands and results."""
    counts = Counter((each.kind, each.method) for each in others if each.kind is not Kind.QUALITY)
    commonest = max(counts, key=counts.__getitem__, default=None)
    dates = [each for each in others if (each.kind, each.method) == commonest]
    if not (commonest and commonest[0] is Kind.ONE_BAND):
        return dates
    # An order of MOD13 has several layers of each date. NDVI is the one that it is named for.
    indices = [find_index_name(date.label) for date in dates]
    wanted = "ndvi" if "ndvi" in indices else max(indices)
    return [date for date, index in zip(dates, indices) if index == wanted]


def add_quality_layers(
    dates: Sequence[DateInput], layers: Sequence[DateInput], feedback: Feedback, *, are_used: bool
) -> list[SceneSpec]:
    """The dates with their providers' masks if those `are_used`. Otherwise the log says so.

    Files of one index always get them.
    """
    found = _match_quality(dates, [layer.path for layer in layers])
    specs = [date.spec for date in dates]
    if dates[0].kind is Kind.ONE_BAND:
        are_used = True
        if unmasked := [spec.name for spec, mask in zip(specs, found) if not mask]:
            text = tr(
                "“{name}” holds one band, in which no cloud can be found: put its quality layer "
                "beside it, with the same day in its name, or give a mask for each date."
            )
            raise UncloudedError(text.format(name=unmasked[0]), "mask")
    if not are_used:
        if count := len(list(filter(None, found))):
            text = tr(
                "{count} dates come with their provider's cloud mask. To use those in place of "
                "the detector, switch on “Use the providers' masks” (USE_QUALITY)."
            )
            feedback.info(text.format(count=count))
        return specs
    for spec, mask in zip(specs, found):
        if mask and mask.path == spec.sources[0].path:
            feedback.info(tr("“{name}” is masked by its own quality band.", name=spec.name))
        elif mask:
            text = tr("“{name}” is masked by “{mask}”.")
            feedback.info(text.format(name=spec.name, mask=short_name(mask.path)))
        else:
            text = tr("“{name}” comes with no cloud mask, so its cloud is detected.")
            feedback.warn(text.format(name=spec.name))
    quiet = feedback.warnings_only()
    return [spec.with_mask(mask, quiet) if mask else spec for spec, mask in zip(specs, found)]


def _match_quality(dates: Sequence[DateInput], layers: Sequence[str]) -> list[Source | None]:
    """For each date, its provider's cloud mask: in a file beside it, or among its own."""
    by_day = defaultdict(list)
    for index, date in enumerate(dates):
        by_day[date.spec.day.isoformat()].append(index)
    beside = {i: Source(d.cloud_mask, as_mask=True) for i, d in enumerate(dates) if d.cloud_mask}
    for layer in sorted(layers, key=lambda path: find_by_name(short_name(path)) is None):
        folder, name = os.path.split(hide_secrets(layer))
        likeness = {
            index: SequenceMatcher(None, layer, dates[index].path).ratio()
            for index in by_day[guess_date(name) or guess_date(os.path.basename(folder))]
        }
        if likeness and (find_by_name(name) or "mask" in name.lower()):
            beside.setdefault(max(likeness, key=likeness.__getitem__), Source(layer, as_mask=True))
    own = (replace(d.spec.sources[0], as_mask=True) if d.has_quality else None for d in dates)
    return [beside.get(index, source) for index, source in enumerate(own)]
