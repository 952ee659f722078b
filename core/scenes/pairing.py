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


def find_twins(image: Scene, other: Scene) -> dict[int, BandFacts]:
    """By place among the image's bands: the other date's band of the same kind, in like units."""
    if other is image:
        return dict(enumerate(image.bands))
    ours, theirs = ([band for band in s.bands if not band.is_quality] for s in (image, other))
    twins = {band: other.roles[role] for role, band in image.roles.items() if role in other.roles}
    for band in ours:
        namesakes = [twin for twin in theirs if _name_of(twin) == _name_of(band) != ""]
        if band in twins or len(namesakes) != 1 or namesakes[0] in twins.values():
            continue
        # Equal codes are different bands on different sensors.
        if not (band.role and namesakes[0].role) or band.role == namesakes[0].role:
            twins[band] = namesakes[0]
    if not twins and not (image.roles and other.roles) and len(ours) == len(theirs):
        twins = dict(zip(ours, theirs))
    return {
        place: _in_like_units(band, twins[band])
        for place, band in enumerate(image.bands)
        if band in twins
    }


def _name_of(band: BandFacts) -> str:
    code = parse_code(band.description)
    return code.code if code else band.description.strip().lower()


def _in_like_units(band: BandFacts, twin: BandFacts) -> BandFacts:
    """If only one date's units were recognised, two untagged files of one type still agree."""
    is_alike = band.dtype == twin.dtype and not (band.is_tagged or twin.is_tagged)
    is_sure = band.units.is_known and twin.units.is_known
    return twin._replace(units=band.units) if is_alike and not is_sure else twin


def list_unmatched(image: Scene, other: Scene) -> list[int]:
    """The places of the image's bands, quality bands aside, that the other date lacks."""
    twins = find_twins(image, other)
    return [p for p, band in enumerate(image.bands) if p not in twins and not band.is_quality]


def find_shared_bands(
    model: Scene, scenes: Sequence[Scene], feedback: Feedback
) -> tuple[list[int], list[list[BandFacts]]]:
    """The places of the model's bands that all the dates have, and each date's twins of them."""
    own = [place for place, band in enumerate(model.bands) if band.is_quality or not band.is_empty]
    shared, all_twins = own, []
    for scene in scenes:
        twins = {p: twin for p, twin in find_twins(model, scene).items() if not twin.is_empty}
        flags = {_name_of(band): band for band in scene.bands if band.is_quality}
        for place, band in enumerate(model.bands):
            if band.is_quality and _name_of(band) in flags:
                twins[place] = flags[_name_of(band)]
        shared = [place for place in shared if place in twins]
        if not set(shared) & set(model.places_with_data):
            text = tr(
                "“{name}” has no band in common with the other dates: leave it out, or name its "
                "bands."
            )
            raise UncloudedError(text.format(name=scene.name))
        all_twins.append(twins)
    names = [model.bands[p].description or str(p + 1) for p in own if p not in shared]
    for scene, twins in zip(scenes, all_twins):
        names += [b.description for b in scene.bands if b.is_quality and b not in twins.values()]
    if names:
        text = tr("Not every date has these bands, so they are left out: {names}.")
        feedback.warn(text.format(names=", ".join(dict.fromkeys(names))))
    return shared, [[twins[place] for place in shared] for twins in all_twins]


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
