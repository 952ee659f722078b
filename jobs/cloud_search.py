"""The mask that cloud removal fills: grown, then checked against another date."""

from __future__ import annotations

from collections.abc import Sequence

from ..core import leftovers
from ..core.band import Array
from ..core.feedback import Feedback
from ..rasters.grid import Window
from ..rasters.pairing import Stack
from .detection import Detector
from .fill_learning import Target, learn_reference
from .fill_sources import GrownMask, Reference, hold_if_small


def find_all_cloud(
    stack: Stack, detector: Detector, references: Sequence[Reference], feedback: Feedback
) -> Target:
    scene = detector.scene
    first = Target(stack, GrownMask(detector).on(scene.grid, feedback))
    channels = {role: scene.channels[role] for role in leftovers.ROLES}
    if any(channel.raster is not scene.raster for channel in channels.values()):
        return first
    # Only the three bands that show leftovers need predicting.
    probe = first._replace(stack=Stack(scene.raster, list(channels.values())))
    silent = feedback.silent()
    lessons = [
        learn_reference(probe, reference, silent.step(index, len(references)), may_fall_back=False)
        for index, reference in enumerate(references)
    ]
    learnt = [lesson.final for lesson in lessons if lesson]
    if not learnt:
        return first
    best = min(learnt, key=lambda predictor: predictor.misfit or 0)

    def to_reflectance(stored: Array) -> dict[str, Array]:
        return {
            r: plane * c.units.scale + c.units.offset
            for (r, c), plane in zip(channels.items(), stored)
        }

    def read_mask(window: Window) -> Array:
        padded = window.grow(leftovers.REACH).clip(scene.grid.whole)
        values, clear, codes = probe.read_ground(padded)
        if clear.any() and not clear.all():
            guess = best.guess(padded)
            seen, expected = to_reflectance(values), to_reflectance(guess.values)
            codes = leftovers.add_leftovers(codes, seen, expected, clear & guess.usable)
        return codes[window.within(padded)]

    return Target(stack, hold_if_small(read_mask, scene.grid, feedback))
