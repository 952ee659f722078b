"""The dates judge each other: which cells of each show the ground, and which do not."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Callable

from .judging import GivenMask, OtherDate, Screening, screen_date
from .overcast import mask_overcast
from .survey import Survey


def screen_dates(
    surveys: Sequence[Survey],
    cell_size: float,
    *,
    given: GivenMask | None = None,
    trusted: Collection[int] = (),
    shadows: bool = True,
    keep_clear_ground: bool = False,
    check: Callable[[], None] = lambda: None,
) -> dict[int, Screening]:
    """The screening of each date but the `trusted`, by place. The image is first, and judged last.

    `given` is another mask of the image. `keep_clear_ground` is for when the work cannot go on
    without some of its ground. `check` is called between dates, and may raise to cancel.
    """
    spared = {*trusted, *[0] * keep_clear_ground}
    surveys = [
        survey
        if index in spared
        else mask_overcast(survey, (s for s in surveys if s is not survey))
        for index, survey in enumerate(surveys)
    ]
    dates = [OtherDate(survey, survey.codes) for survey in surveys]
    screenings = {}
    for index in [*range(1, len(surveys)), 0]:
        check()
        if index not in trusted:
            others = dates[:index] + dates[index + 1 :]
            mask = None if index else given
            screening = screen_date(surveys[index], others, cell_size, given=mask, shadows=shadows)
            screenings[index], dates[index] = screening, OtherDate(surveys[index], screening.codes)
    return screenings
