"""Filling one date of a series: from its references or, if it is overcast, in time."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays.band import Array, Pixels, cast_values, stack_bands
from ..arrays.windows import ReadMask, Window
from ..base.feedback import Feedback
from ..clouds.fitting import has_reflectance
from ..clouds.settings import DetectSettings
from ..dates.screening import FirstMask, MaskPolicy, Screened
from ..filling.filler import Filler
from ..filling.inputs import Reference, Target, join_references
from ..filling.masking import read_footprint, screen_for_fill
from ..filling.settings import FillSettings, RemovalSettings
from ..masks.codes import CLOUD, NO_DATA, Classes, compose_mask, keep_seen, shows_ground
from ..scenes.pairing import convert_bands, match_bands
from ..scenes.scene import Scene

# Dates on both sides together tell how far each field has come, which neither does alone.
_JOINED = 2, 4  # how many of the best references also count as one
_LEAST_KEPT = 0.5  # of a veiled date, that must show the ground once the veil is lifted
_OVERVIEW_SIDE = 256  # pixels across, of the copy that tells
_SAME_DAY = 1e-3  # days, so that a date of the same day all but decides


def mark_changes(date: Screened) -> ReadMask | None:
    """A mask whose cloud is the doubtful ground, and whose shadow is other new ground, if any."""
    if not (date.screening and (date.doubtful | date.screening.new_ground).any()):
        return None
    doubtful, new = map(date.cells.read_flags, (date.doubtful, date.screening.new_ground))
    return lambda window: compose_mask(doubtful(window), shadow=new(window))


def prepare_date(
    image: Scene,
    read_mask: ReadMask,
    others: Sequence[Scene],
    mosaic: Scene | None,
    read_changes: ReadMask | None,
    feedback: Feedback,
) -> Filler:
    """Train the fill of one date of a series from `others`, which have been screened.

    A `mosaic` shows what none of them does. `read_changes` gives the mask of `mark_changes`.
    """
    references = [Reference.from_mask(other, other.read_mask) for other in others]
    references += [join_references(references[:count]) for count in _JOINED if count <= len(others)]
    if mosaic:
        references.append(Reference(mosaic, is_last_resort=True))
    target = Target(
        image, read_mask, read_footprint(image.site, read_mask, feedback.warnings_only())
    )
    if read_changes:
        target = target._replace(
            read_changed=lambda window: read_changes(window) == CLOUD,
            read_new_ground=lambda window: Classes.BOTH.select(read_changes(window)),
        )
    return Filler(target, references, FillSettings(fill_gaps=True), feedback)


def prepare_veiled_date(
    image: Scene,
    read_mask: ReadMask,
    others: Sequence[Scene],
    detection: DetectSettings,
    feedback: Feedback,
) -> Filler | None:
    """A fill that dehazes a date with little clear ground. None unless most of it is only veiled.

    The `others` have been screened or filled. What the series' mask shows clear stays as it is.
    """
    if not has_reflectance(image):
        return None
    settings = RemovalSettings(screen_references=False, register=False)
    first = FirstMask(MaskPolicy.ADVISORY)

    def edit(read_own: ReadMask) -> ReadMask:
        def read(window: Window) -> Array:
            # Only the series knows where a provider has cut cloud out.
            own = read_own(window)
            return np.where(own == NO_DATA, read_mask(window), own)

        return keep_seen(read, read_mask)

    screening, learning = feedback.step(0, 2), feedback.step(1, 2)
    target, references = screen_for_fill(image, first, others, detection, settings, screening, edit)
    overview = image.site.pixels.thin_to(_OVERVIEW_SIDE)
    # Cloud that was cut out says nothing of how well the veil has lifted.
    _, missing = stack_bands(image.read_all(overview))
    codes = target.read_mask(overview)[~missing.all(axis=0)]
    is_kept = np.count_nonzero(shows_ground(codes)) > _LEAST_KEPT * np.sum(codes != NO_DATA)
    return Filler(target, references, settings, learning) if is_kept else None


def interpolate_in_time(
    image: Scene, holes: Array, others: Sequence[Scene], days_off: Sequence[int], window: Window
) -> tuple[Pixels, Array]:
    """The window with the `others` in its holes, and on how many sides each pixel has a date.

    On each side, a pixel takes the nearest date that has it.
    """
    stored, missing = stack_bands(image.read_all(window))
    total, weights = np.zeros((2, *stored.shape), np.float32)
    found = {is_later: np.zeros(window.shape, bool) for is_later in (False, True)}
    for days, other in sorted(zip(days_off, others), key=lambda pair: abs(pair[0])):
        matched = {
            p: counterpart
            for p, counterpart in match_bands(image, other).items()
            if not counterpart.is_empty
        }
        side = found[days > 0]
        if matched and (holes & ~side).any():
            bands = other.read_bands(list(matched.values()), window)
            values, valid = convert_bands(bands, [image.bands[place] for place in matched])
            weight = (valid & ~side) / (abs(days) + _SAME_DAY)
            total[list(matched)] += weight * values
            weights[list(matched)] += weight
            side |= valid
    seen = weights > 0
    for place in image.places_with_data:
        estimate = total[place] / np.where(seen[place], weights[place], 1)
        np.copyto(stored[place], cast_values(estimate, stored.dtype), where=holes)
        np.copyto(missing[place], ~seen[place], where=holes)
    return Pixels(stored, missing), np.sum(list(found.values()), axis=0)
