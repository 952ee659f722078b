"""The dates of a series judge each other. Each asks only its neighbours, so time grows in step."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.coarse import CoarseGrid
from ..arrays.windows import ReadMask, Window
from ..base.feedback import Feedback
from ..dates.date import Date, Site
from ..dates.first_pass import Surveyed, survey_date
from ..dates.judging import OtherDate, Screening, screen_date
from ..dates.overcast import mask_overcast
from ..dates.survey import choose_cell
from ..masks.codes import CLOUD, NO_DATA, SHADOW, SNOW, compose_mask, shows_ground

_NEIGHBOURS = 8
# In days: a date this much further off is worth half as much.
_HALF_WORTH = 20


class Screened(NamedTuple):
    read_mask: ReadMask
    clear: Array  # by cell
    seen: Array  # the cells that have data

    @property
    def clear_share(self) -> float:
        return np.count_nonzero(self.clear) / max(np.count_nonzero(self.seen), 1)


def order_by_time(days: Sequence[int], index: int) -> list[int]:
    others = (other for other in range(len(days)) if other != index)
    return sorted(others, key=lambda other: (abs(days[other] - days[index]), abs(other - index)))


def screen_series(
    site: Site, dates: Sequence[Date], days: Sequence[int], feedback: Feedback, *, is_exact: bool
) -> list[Screened]:
    """Every date comes with a mask. Unless `is_exact`, the others add to it and may overrule it."""
    step = choose_cell(site.pixels.shape, site.pixel_size, max(len(dates), 8))
    cells, count = CoarseGrid(site.pixels, step, site.map_blocks), len(dates)
    surveyed = [
        survey_date(
            date,
            cells,
            site.pixel_size,
            None,
            date.read_mask,
            feedback.part(0, 0.6).step(index, count),
        )
        for index, date in enumerate(dates)
    ]
    surveys = [
        found.survey._replace(
            codes=np.where(found.survey.codes == NO_DATA, np.uint8(NO_DATA), found.given)
        )
        for found in surveyed
        if found.given is not None
    ]
    if is_exact:
        return [
            Screened(found.held.read, shows_ground(survey.codes), survey.codes != NO_DATA)
            for found, survey in zip(surveyed, surveys)
        ]
    near = [order_by_time(days, index)[:_NEIGHBOURS] for index in range(count)]
    checked = [
        mask_overcast(s, (surveys[other] for other in near[i])) for i, s in enumerate(surveys)
    ]
    best, results = [OtherDate(survey, survey.codes) for survey in checked], {}
    # The clearest go first, since the rest are judged by them.
    for done, index in enumerate(
        sorted(range(count), key=lambda i: -shows_ground(checked[i].codes).sum())
    ):
        feedback.check_cancelled()
        others = [best[other] for other in near[index]]
        screening = screen_date(checked[index], others, site.pixel_size * step)
        if screening.has_hazy_breaks:
            codes = np.where(shows_ground(screening.codes), np.uint8(CLOUD), screening.codes)
            screening = screening._replace(codes=codes)
        best[index] = OtherDate(checked[index], screening.codes)
        results[index] = _describe(surveyed[index], screening, cells)
        feedback.progress(0.6 + 0.4 * (done + 1) / count)
    return [results[index] for index in range(count)]


def _describe(surveyed: Surveyed, screening: Screening, cells: CoarseGrid) -> Screened:
    held, codes = surveyed.held, screening.codes
    found = [cells.read_flags(codes == code) for code in (CLOUD, SHADOW)]
    read_ground = cells.read_flags(screening.ground)

    def read_mask(window: Window) -> Array:
        first, binding = held.read(window), ~read_ground(window)
        cloud, shadow = (
            ((first == code) & binding) | read(window) for code, read in zip((CLOUD, SHADOW), found)
        )
        return compose_mask(cloud, shadow=shadow, snow=first == SNOW, missing=first == NO_DATA)

    return Screened(read_mask, shows_ground(codes), codes != NO_DATA)


def choose_references(dates: Sequence[Screened], days: Sequence[int], index: int) -> list[int]:
    """The four most useful dates for filling one, and any more that it takes to leave no hole."""
    holes = dates[index].seen & ~dates[index].clear
    # Ground to learn from counts too.
    shares = {
        other: min(
            np.count_nonzero(dates[other].clear & part) / max(np.count_nonzero(part), 1)
            if part.any()
            else 1
            for part in (holes, dates[index].seen)
        )
        for other in order_by_time(days, index)[: 3 * _NEIGHBOURS]
    }
    worth = {
        o: share**2 / (1 + abs(days[o] - days[index]) / _HALF_WORTH) ** 2
        for o, share in shares.items()
    }
    chosen = [other for other in sorted(worth, key=lambda o: -worth[o])[:4] if worth[other] > 0]
    for other in chosen:
        holes = holes & ~dates[other].clear
    for other in order_by_time(days, index):
        if not holes.any() or len(chosen) >= _NEIGHBOURS:
            break
        if np.count_nonzero(holes & dates[other].clear) > 0.2 * np.count_nonzero(holes):
            chosen.append(other)
            holes = holes & ~dates[other].clear
    return chosen
