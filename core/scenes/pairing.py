"""Matching the bands of another date to those of an image."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..arrays.band import Array, Band
from ..base.errors import UncloudedError
from ..base.feedback import Feedback
from ..base.text import tr
from ..sensors.band_names import parse_code
from .scene import BandFacts, Scene


def match_bands(image: Scene, other: Scene) -> dict[int, BandFacts]:
    """The other date's band of the same kind, in like units, by place among the image's bands."""
    if other is image:
        return dict(enumerate(image.bands))
    ours, theirs = ([band for band in s.bands if not band.is_quality] for s in (image, other))
    matched = {band: other.roles[role] for role, band in image.roles.items() if role in other.roles}
    for band in ours:
        namesakes = [
            counterpart for counterpart in theirs if _name_of(counterpart) == _name_of(band) != ""
        ]
        if band in matched or len(namesakes) != 1 or namesakes[0] in matched.values():
            continue
        # Equal codes are different bands on different sensors.
        if not (band.role and namesakes[0].role) or band.role == namesakes[0].role:
            matched[band] = namesakes[0]
    if not matched and not (image.roles and other.roles) and len(ours) == len(theirs):
        matched = dict(zip(ours, theirs))
    return {
        place: _in_like_units(band, matched[band])
        for place, band in enumerate(image.bands)
        if band in matched
    }


def _name_of(band: BandFacts) -> str:
    code = parse_code(band.description)
    return code.code if code else band.description.strip().lower()


def _in_like_units(band: BandFacts, counterpart: BandFacts) -> BandFacts:
    """The counterpart, with the band's units if the units of either are not known.

    That holds only for two untagged files of one type, which can be taken to agree.
    """
    is_alike = band.dtype == counterpart.dtype and not (band.is_tagged or counterpart.is_tagged)
    is_sure = all(
        each.units.is_known and not each.units.is_relative for each in (band, counterpart)
    )
    return counterpart._replace(units=band.units) if is_alike and not is_sure else counterpart


def list_unmatched(image: Scene, other: Scene) -> list[int]:
    """The places of the image's bands, quality bands aside, that the other date lacks."""
    matched = match_bands(image, other)
    return [p for p, band in enumerate(image.bands) if p not in matched and not band.is_quality]


def find_shared_bands(
    model: Scene, scenes: Sequence[Scene], feedback: Feedback
) -> tuple[list[int], list[list[BandFacts]]]:
    """The places of the model's bands that all the dates have, and each date's matches for them."""
    own = [place for place, band in enumerate(model.bands) if band.is_quality or not band.is_empty]
    shared, all_matched = own, []
    for scene in scenes:
        matched = {
            p: counterpart
            for p, counterpart in match_bands(model, scene).items()
            if not counterpart.is_empty
        }
        flags = {_name_of(band): band for band in scene.bands if band.is_quality}
        for place, band in enumerate(model.bands):
            if band.is_quality and _name_of(band) in flags:
                matched[place] = flags[_name_of(band)]
        shared = [place for place in shared if place in matched]
        if not set(shared) & set(model.places_with_data):
            text = tr(
                "“{name}” has no band in common with the other dates: leave it out, or name its "
                "bands."
            )
            raise UncloudedError(text.format(name=scene.name))
        all_matched.append(matched)
    names = [model.bands[p].description or str(p + 1) for p in own if p not in shared]
    for scene, matched in zip(scenes, all_matched):
        names += [b.description for b in scene.bands if b.is_quality and b not in matched.values()]
    if names:
        text = tr("Not every date has these bands, so they are left out: {names}.")
        feedback.warn(text.format(names=", ".join(dict.fromkeys(names))))
    return shared, [[matched[place] for place in shared] for matched in all_matched]


def convert_bands(
    bands: Sequence[Band], like: Sequence[BandFacts], dtype: Any = np.float32
) -> tuple[Array, Array]:
    """(bands, rows, columns) values in the stored units of `like`, and where all are valid."""
    valid = ~np.any([band.gaps() for band in bands], axis=0)
    values = np.where(valid, np.array([band.raw for band in bands], dtype), 0)
    for plane, band, model in zip(values, bands, like):
        scale, offset = model.units[:2]
        if (band.scale, band.offset) != (scale, offset):
            plane *= band.scale / scale
            plane += (band.offset - offset) / scale
    return values, valid
