"""Filling from a reference when there is too little clear ground for a regression."""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..arrays.band import Array
from ..arrays.threads import map_blocks
from ..arrays.windows import Window
from ..base.errors import UncloudedError
from ..base.feedback import Feedback
from ..base.text import tr
from ..scenes.pairing import list_unmatched, match_bands
from .inputs import Estimate, Observation, Reference, Target

_LEAST_FOR_ALPHA = 10  # clear pixels


def fall_back(
    target: Target, reference: Reference, patches: list[Window], count: int, feedback: Feedback
) -> Callable[[Window], Estimate]:
    """An estimator that gives α times the reference's matching bands: the published method."""
    if list_unmatched(target.scene, reference.scene):
        message = tr(
            "There is too little clear ground to learn from, and “{name}” lacks some of the "
            "image's bands to copy: use a larger area, or a reference with the same bands.",
            name=reference.scene.name,
        )
        raise UncloudedError(message, "reference")
    found = match_bands(target.scene, reference.scene)
    # A quality band is never filled, so any match will do for it.
    matched = [found.get(place, found[min(found)]) for place in range(len(target.scene.bands))]
    # (bands, 2, 1, 1) arrays of scale and offset.
    own, other = (
        np.array([band.units[:2] for band in bands], np.float32)[..., None, None]
        for bands in (target.scene.bands, matched)
    )

    def convert(window: Window) -> Observation:
        seen = reference.read(window, matched)
        return seen._replace(values=seen.values.astype(np.float32) * other[:, 0] + other[:, 1])

    def add_up(window: Window) -> Array:
        (values, clear, _), copy = target.read_ground(window), convert(window)
        pair = values * own[:, 0] + own[:, 1], copy.values
        return np.array([part[:, clear & copy.usable].sum(axis=1) for part in pair])

    alphas = np.ones(len(matched), np.float32)
    if count >= _LEAST_FOR_ALPHA:
        sums = np.sum(list(map_blocks(patches, add_up, feedback.warnings_only())), axis=0)
        np.divide(sums[0], sums[1], out=alphas, where=(sums > 0).all(axis=0))
        text = tr(
            "Too little clear ground to learn from ({count} pixels): “{name}” is scaled by α."
        )
    else:
        text = tr(
            "Too little clear ground to learn from ({count} pixels): “{name}” is copied, so the "
            "filled pixels show that date and not the image's."
        )
    feedback.warn(text.format(count=count, name=reference.scene.name))

    def estimate(window: Window) -> Estimate:
        found = convert(window)
        values = (found.values * alphas[:, None, None] - own[:, 1]) / own[:, 0]
        return Estimate.from_values(values, found.usable, found.veiled)

    return estimate
