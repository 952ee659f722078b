"""The dates judge each other: which pixels of each show the ground. A pair is a series of two."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import Enum
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.coarse import CoarseGrid
from ..arrays.windows import ReadMask, Window
from ..base.feedback import LOGGED, Feedback
from ..clouds.settings import DetectSettings
from ..masks.codes import CLOUD, NO_DATA, SHADOW, SNOW, compose_mask, shows_ground
from ..scenes.scene import Scene
from .first_pass import FirstPass, run_first_pass
from .judging import GivenMask, OtherDate, Screening, screen_date
from .overcast import mask_overcast
from .overview import Overview, lay_overview_cells

# Each date asks only this many others, so that time grows in step with their number.
NEIGHBOURS = 8
_FIRST_PASS = 0.8  # of the time


class MaskPolicy(Enum):
    """How far a date's first mask binds. The last four policies are for the image of a fill."""

    TRUSTED = "it is taken as it is, and the date is not judged"
    OWN = "it is the automatic detector's, which the dates add to and may overrule"
    ADVISORY = "it is judged beside the detector's, and the dates may overrule both"
    PROVIDED = "its pixels are replaced, but for what the dates show to be plainly ground"
    AT_LEAST = "its pixels are replaced, and whatever it missed"
    EXACT = "only its pixels are replaced, and what it missed is not learnt from"

    @property
    def is_binding(self) -> bool:
        return self not in (MaskPolicy.OWN, MaskPolicy.ADVISORY)

    @property
    def is_image(self) -> bool:
        return self not in (MaskPolicy.TRUSTED, MaskPolicy.OWN)


class FirstMask(NamedTuple):
    """A date's mask before the dates are compared, and its mask policy."""

    policy: MaskPolicy
    read: ReadMask | None = None  # None for the detector's or, if trusted, for all clear


class Screened(NamedTuple):
    """A date, and what is known of its cloud."""

    scene: Scene
    first: FirstMask
    cells: CoarseGrid
    first_pass: FirstPass
    screening: Screening | None  # None if it was trusted
    read_mask: ReadMask

    @property
    def codes(self) -> Array:
        """The date's mask by cell, leaving out what a binding mask of the image flags."""
        return (self.screening or self.first_pass.overview).codes

    @property
    def clear(self) -> Array:
        return shows_ground(self.codes)

    @property
    def seen(self) -> Array:
        return self.codes != NO_DATA

    @property
    def doubtful(self) -> Array:
        """Where the ground has changed so that it could pass for cloud or shadow."""
        return self.screening.doubtful if self.screening else np.zeros_like(self.seen)


def screen(
    scenes: Sequence[Scene],
    masks: Sequence[FirstMask],
    detection: DetectSettings,
    feedback: Feedback,
    *,
    days: Sequence[int] = (),
    keep_clear_ground: bool = False,
    image_detection: DetectSettings | None = None,
) -> list[Screened]:
    """Make an overview of each date with its first mask, and let the dates judge each other.

    With `days`, each asks its neighbours in time. `keep_clear_ground` spares the last ground of
    an overcast image, however hazy, for work that cannot go on without some. The image
    of a fill can have an `image_detection` of its own.
    """
    cells = lay_overview_cells(scenes[0].site, len(scenes))
    first_pass = []
    for index, (scene, first) in enumerate(zip(scenes, masks)):
        progress = feedback.part(0, _FIRST_PASS).step(index, len(scenes))
        own = image_detection if image_detection and first.policy.is_image else detection
        first_pass.append(_read_overview(scene, first, cells, own, progress))
    screenings = judge_dates(
        [found.overview for found in first_pass],
        [first.policy for first in masks],
        [found.given for found in first_pass],
        cells.step * scenes[0].site.pixel_size,
        feedback.part(_FIRST_PASS, 1),
        days=days,
        shadows=detection.shadows,
        keep_clear_ground=keep_clear_ground,
    )
    return [
        Screened(scene, first, cells, found, screening, _join_masks(first, found, screening, cells))
        for scene, first, found, screening in zip(scenes, masks, first_pass, screenings)
    ]


def _read_overview(
    scene: Scene, first: FirstMask, cells: CoarseGrid, detection: DetectSettings, feedback: Feedback
) -> FirstPass:
    if first.policy.is_image or first == FirstMask(MaskPolicy.OWN):
        is_detected_image = first == FirstMask(MaskPolicy.ADVISORY)
        return run_first_pass(
            scene, cells, detection, first.read, feedback, every_pixel=is_detected_image
        )
    found = run_first_pass(scene, cells, None, first.read, feedback)
    if found.given is None:
        return found
    codes = np.where(found.overview.codes == NO_DATA, np.uint8(NO_DATA), found.given)
    return found._replace(overview=found.overview._replace(codes=codes), given=None)


def judge_dates(
    overviews: Sequence[Overview],
    policies: Sequence[MaskPolicy],
    given: Sequence[Array | None],
    cell_size: float,
    feedback: Feedback = LOGGED,
    *,
    days: Sequence[int] = (),
    shadows: bool = True,
    keep_clear_ground: bool = False,
) -> list[Screening | None]:
    """Screen each date against its neighbours, the clearest first. A trusted one gives None.

    `given` are the first masks, by cell, that stand beside the overviews' own.
    """
    count = len(overviews)
    days = days or [0] * count

    def rank(dates: Sequence[Overview]) -> list[int]:
        """The order of judging: the clearest first, as they judge the rest, and an image last."""
        keys = [(a.is_image, *rank_overview(date)) for a, date in zip(policies, dates)]
        return sorted(range(count), key=keys.__getitem__)

    ranked = rank(overviews)
    seen = [overview.codes != NO_DATA for overview in overviews]

    def find_neighbours(index: int) -> list[int]:
        sharing = (o for o in order_by_time(ranked, days, index) if (seen[o] & seen[index]).any())
        return list(islice(sharing, NEIGHBOURS))

    near = list(map(find_neighbours, range(count)))
    checked = [
        overview
        if policy is MaskPolicy.TRUSTED or (policy.is_image and keep_clear_ground)
        else mask_overcast(overview, (overviews[other] for other in others))
        for overview, policy, others in zip(overviews, policies, near)
    ]
    best = [OtherDate(overview, overview.codes) for overview in checked]
    screenings: list[Screening | None] = [None] * count
    for done, index in enumerate(rank(checked)):
        feedback.check_cancelled()
        feedback.progress(done / count)
        policy, codes = policies[index], given[index]
        if policy is MaskPolicy.TRUSTED:
            continue
        mask = (
            None
            if codes is None
            else GivenMask(codes, policy.is_binding, policy is MaskPolicy.PROVIDED)
        )
        others = [best[other] for other in near[index]]
        found = screen_date(checked[index], others, cell_size, given=mask, shadows=shadows)
        if policy is MaskPolicy.EXACT or (policy.is_image and keep_clear_ground):
            found = found._replace(has_hazy_breaks=False)
        if found.has_hazy_breaks:
            codes = np.where(shows_ground(found.codes), np.uint8(CLOUD), found.codes)
            found = found._replace(codes=codes)
        screenings[index] = found
        best[index] = OtherDate(checked[index], found.codes)
    return screenings


def rank_overview(overview: Overview) -> tuple[int, float]:
    """A sort key that puts clearer dates first. Blue breaks a tie, so input order never counts."""
    return -np.count_nonzero(shows_ground(overview.codes)), float(np.nansum(overview.plane("blue")))


def order_by_time(dates: Iterable[int], days: Sequence[int], index: int) -> list[int]:
    """The other dates, the nearest first."""
    others = (other for other in dates if other != index)
    return sorted(others, key=lambda other: abs(days[other] - days[index]))


def _join_masks(
    first: FirstMask, first_pass: FirstPass, screening: Screening | None, cells: CoarseGrid
) -> ReadMask:
    """The first mask, pixel by pixel, with what the dates added and took away."""
    if screening is None or first.policy is MaskPolicy.EXACT:
        return first_pass.full_mask.read
    read_cloud, read_shadow = (cells.read_flags(screening.codes == c) for c in (CLOUD, SHADOW))
    may_overrule = not first.policy.is_binding or first.policy is MaskPolicy.PROVIDED
    read_ground = cells.read_flags(screening.ground & may_overrule)

    def read_mask(window: Window) -> Array:
        codes = first_pass.full_mask.read(window)
        stands = ~read_ground(window)
        cloud = ((codes == CLOUD) & stands) | read_cloud(window)
        shadow = ((codes == SHADOW) & stands) | read_shadow(window)
        return compose_mask(cloud, shadow=shadow, snow=codes == SNOW, missing=codes == NO_DATA)

    return read_mask
