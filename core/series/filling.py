"""Filling one date of a series: from its references or, if it is overcast, in time."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays.band import Array, Pixels, cast_values, stack_bands
from ..arrays.windows import ReadMask, Window
from ..base.feedback import Feedback
from ..filling.filler import Filler
from ..filling.inputs import Reference, Target, join_references
from ..filling.masking import read_footprint
from ..filling.settings import FillSettings
from ..scenes.pairing import convert_bands, find_twins
from ..scenes.scene import Scene

# Dates on both sides together tell how far each field has come, which neither does alone.
_JOINED = 2, 4  # how many of the best references also count as one
_SAME_DAY = 1e-3  # days, so that a date of the same day all but decides


def prepare_date(
    image: Scene,
    read_mask: ReadMask,
    others: Sequence[Scene],
    mosaic: Scene | None,
    feedback: Feedback,
) -> Filler:
    """The `others` have been screened. A `mosaic` shows what none of them does."""
    references = [Reference.from_mask(other, other.read_mask) for other in others]
    references += [join_references(references[:count]) for count in _JOINED if count <= len(others)]
    if mosaic:
        references.append(Reference(mosaic, is_last_resort=True))
    target = Target(image, read_mask, read_footprint(image.site, read_mask, feedback.quiet()))
    return Filler(target, references, FillSettings(fill_gaps=True), feedback)


def interpolate_in_time(
    image: Scene, holes: Array, others: Sequence[Scene], days_off: Sequence[int], window: Window
) -> tuple[Pixels, Array]:
    """The window with the `others` in its holes, and where they have any band to give."""
    stored, missing = stack_bands(image.read_all(window))
    total, weights = np.zeros((2, *stored.shape), np.float32)
    for other, days in zip(others, days_off):
        twins = {p: twin for p, twin in find_twins(image, other).items() if not twin.is_empty}
        if twins:
            bands = other.read_bands(list(twins.values()), window)
            values, valid = convert_bands(bands, [image.bands[place] for place in twins])
            weight = valid / (abs(days) + _SAME_DAY)
            total[list(twins)] += weight * values
            weights[list(twins)] += weight
    seen = weights > 0
    for place in image.places_with_data:
        estimate = total[place] / np.where(seen[place], weights[place], 1)
        np.copyto(stored[place], cast_values(estimate, stored.dtype), where=holes)
        np.copyto(missing[place], ~seen[place], where=holes)
    return Pixels(stored, missing), np.asarray(seen.any(axis=0))
