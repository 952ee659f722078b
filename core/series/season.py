"""The one screening of many dates, so that tables, mosaics and series agree on what was seen."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arrays.band import Array, Pixels
from ..arrays.windows import ReadMask, Window, read_past_edge
from ..base.feedback import Feedback
from ..base.text import tr
from ..clouds.fitting import warn_of_bands
from ..clouds.pictures import is_picture
from ..clouds.settings import DetectSettings
from ..dates.screening import FirstMask, MaskPolicy, Screened, screen
from ..masks.codes import NO_DATA
from ..registration.coregistration import measure_shifts
from ..registration.shifting import NO_SHIFT, Shift, shift_scene
from ..scenes.scene import Scene
from .levels import warn_of_mixed_levels

_COREGISTERING = 0.1  # of the time


class Season(NamedTuple):
    """The screened and co-registered dates of a series. Each list has one item for each date."""

    dates: list[Screened]  # lined up where most of them put the ground
    days: list[int]
    shifts: list[Shift]  # that were taken out
    unmoved: list[Scene]

    def select(self, places: Sequence[int]) -> Season:
        lists: list[list[Any]] = [[items[place] for place in places] for items in self]
        return Season(*lists)

    def move_to(self, index: int, anchor: int) -> Screened:
        """A date and its mask, co-registered to the date `anchor`, which does not move."""
        date, shift = self.dates[index], self.shifts[anchor]
        if shift.is_slight:
            return date
        scene = shift_scene(self.unmoved[index], self.shifts[index].less(shift))
        read_mask = _move_mask(date.read_mask, scene, NO_SHIFT.less(shift))
        first = date.first._replace(read=scene.read_mask)
        return date._replace(scene=scene, first=first, read_mask=read_mask)


def screen_dates(
    scenes: Sequence[Scene],
    days: Sequence[int],
    are_exact: Sequence[bool],
    feedback: Feedback,
    *,
    register: bool,
    detection: DetectSettings | None = None,
) -> Season:
    """Co-register the dates, and let them judge each other's masks, but for the exact ones.

    A date with no mask is searched for cloud by `detection`, as the reference of a fill is.
    """
    shifts = [NO_SHIFT] * len(scenes)
    if register:
        shifts = measure_shifts(scenes, days, feedback.part(0, _COREGISTERING))
    coregistered = list(map(shift_scene, scenes, shifts))
    searched = (scene for scene, is_exact in zip(scenes, are_exact) if not is_exact)
    if picture := next(filter(is_picture, searched), None):
        warn_of_bands(picture, feedback)
    feedback.info(tr("The dates are checking each other's masks."))
    masks = [
        FirstMask(MaskPolicy.TRUSTED if is_exact else MaskPolicy.OWN, scene.read_mask)
        for scene, is_exact in zip(coregistered, are_exact)
    ]
    judging = feedback.part(_COREGISTERING, 1)
    dates = screen(coregistered, masks, detection or DetectSettings(), judging, days=days)
    warn_of_mixed_levels(dates, feedback)
    return Season(dates, list(days), shifts, list(scenes))


def _move_mask(read_mask: ReadMask, scene: Scene, shift: Shift) -> ReadMask:
    """A reader of a screened mask, moved by a shift.

    What was off the grid while the dates were screened keeps the scene's own mask.
    """

    def read(window: Window) -> Array:
        moved = shift.move(window)
        codes = read_past_edge(lambda part: Pixels(read_mask(part)), moved, scene.site.pixels)
        unknown = codes.gaps() | (codes.values == NO_DATA)
        if not unknown.any():
            return codes.values
        return np.where(
            unknown, scene.read_mask(window) if scene.read_mask else NO_DATA, codes.values
        )

    return read
