"""Giving the dates the masks that the user handed in."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import lru_cache

from ...core.base.addresses import hide_secrets
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.dates.mask_pairing import Label, pair_masks
from ...core.sensors.dates import guess_date, list_readings
from ..files import short_name
from ..grids.align import overlaps
from ..sources.image import ImageLike, locate_source
from ..sources.source import Source
from ..sources.spec import SceneSpec
from ..sources.tags import DATE_KEY
from .names import strip_ending


def add_masks(
    specs: Sequence[SceneSpec], masks: Sequence[ImageLike | None], feedback: Feedback
) -> list[SceneSpec]:
    """The dates, each with the mask that its name, its day or its place in the list says is its."""
    if len(masks) != len(specs):
        text = tr("There are {masks} masks for {images} dates: give one for each, or none.")
        raise UncloudedError(text.format(masks=len(masks), images=len(specs)), "mask")
    region, log, feedback = specs[0].region, feedback.info, feedback.warnings_only()
    sources = [locate_source(mask, as_mask=True, region=region) if mask else None for mask in masks]
    dates = [Label(strip_ending(s.name), s.day.isoformat() if s.has_day else "") for s in specs]
    labels = [_label(source, feedback) if source else Label("") for source in sources]

    is_on = lru_cache(None)(overlaps)

    def fits(mask: int, date: int) -> bool:
        source = sources[mask]
        return not source or is_on(source.open().grid, specs[date].grid)

    paired = [sources[place] for place in pair_masks(dates, labels, fits)]
    for spec, mask in zip(specs, paired):
        if mask:
            log(tr("“{name}” is masked by “{mask}”.", name=spec.name, mask=short_name(mask.path)))
    if paired != sources:
        feedback.warn(
            tr(
                "The masks are paired with the dates by their names and days, and not in the "
                "order given."
            )
        )
    return [spec.with_mask(mask, feedback) if mask else spec for spec, mask in zip(specs, paired)]


def _label(mask: Source, feedback: Feedback) -> Label:
    folder, name = os.path.split(hide_secrets(mask.path))
    day = guess_date(mask.open(feedback).metadata.get(DATE_KEY, "")) or guess_date(name)
    hints = list_readings(name) or list_readings(os.path.basename(folder))
    return Label(strip_ending(name), day, list(map(str, hints)))
