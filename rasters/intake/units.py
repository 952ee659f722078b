"""Settling the units of many dates: by each other, or by the image that they are references of."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from dataclasses import replace

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.clouds.settings import REQUIRED_ROLES
from ...core.sensors.indices import LARGEST_INDEX, choose_index_scale
from ...core.sensors.plausibility import DARKEST_COUNT, LANDSAT_OFFSET
from ...core.sensors.units import OvercastQuestion
from ..sources.spec import SceneSpec
from .date_input import Choices, DateInput, Question, Use
from .offsets import settle_offsets, was_lowered
from .places import group_by_place

_MOST_NAMED = 5  # dates in one message


def settle_units(
    dates: Sequence[DateInput], choices: Choices, use: Use, feedback: Feedback
) -> tuple[list[DateInput], list[Question]]:
    """The dates in the same order, and what has to be asked about their units."""
    if use.like:
        return [_follow_image(date, use.like, choices, use, feedback) for date in dates], []
    settled, questions = list(dates), _ask_about_overcasts(dates)
    dated = [index for index, date in enumerate(dates) if date.spec.has_day]
    alone = set(range(len(dates)))
    for group in group_by_place([dates[index].spec.grid for index in dated]):
        if use.is_series or len(group) > 1:
            places = [dated[index] for index in group]
            found, asked = settle_offsets([dates[i] for i in places], choices, use, feedback)
            for place, date in zip(places, found):
                settled[place] = date
            questions += asked
            alone -= set(places)
    for place in alone:
        if (date := dates[place]).may_hold_offset:
            # No other date has a say, so its own doubt stands.
            settled[place] = replace(date, offset=choices.offset)
            try:
                date.describe(choices, use, feedback.warnings_only())
            except UncloudedError as error:
                questions.append(Question(copy.copy(error), [date]))
    # Results keep their stored numbers, so they must say what was found out about them.
    has_own_units = choices.scale is not None or any(
        date.has_doubtful_tag or was_lowered(date.spec) for date in settled
    )
    settled = [replace(d, described=_tag_bands(d.spec, with_units=has_own_units)) for d in settled]
    if use.is_series and choices.scale is None:
        try:
            settled = _scale_indices(settled, feedback)
        except UncloudedError as error:
            questions.append(Question(error, settled))
    return settled, questions


def _ask_about_overcasts(dates: Sequence[DateInput]) -> list[Question]:
    """Those that may be Landsat's counts, unless a date that is stored alike has dark ground."""
    dark = [
        _list_storage(date.spec)
        for date in dates
        if any(level[0] < DARKEST_COUNT for level in date.levels.values())
    ]
    return [
        Question(date.overcast_question, [date])
        for date in dates
        if date.overcast_question and _list_storage(date.spec) not in dark
    ]


def _list_storage(spec: SceneSpec) -> list[object]:
    return [(band.description, band.dtype, band.is_tagged) for band in spec.bands]


def _tag_bands(spec: SceneSpec, *, with_units: bool) -> SceneSpec:
    all_tags = []
    for band, tags in zip(spec.bands, spec.tags):
        tags = replace(tags, description=tags.description or band.role)
        if with_units and band.is_reflectance:
            tags = replace(tags, scale=band.units.scale, offset=band.units.offset)
        all_tags.append(tags)
    return replace(spec, tags=all_tags)


def _scale_indices(dates: Sequence[DateInput], feedback: Feedback) -> list[DateInput]:
    """Give a scale to files of an index such as NDVI, if their values cannot be the index."""
    peaks = {
        place: date.index_peak
        for place, date in enumerate(dates)
        if date.index_peak > LARGEST_INDEX and date.image.scale is None
    }
    if not peaks:
        return list(dates)
    names = ", ".join(dates[place].label for place in list(peaks)[:_MOST_NAMED])
    scale = choose_index_scale(max(peaks.values()), names)
    text = tr("Going by their values, these hold an index × 10000, and are read so: {names}.")
    feedback.warn(text.format(names=names))

    def tag(date: DateInput) -> DateInput:
        tags = [replace(date.spec.tags[0], scale=scale, offset=0)]
        return replace(date, described=replace(date.spec, tags=tags))

    return [tag(date) if place in peaks else date for place, date in enumerate(dates)]


def _follow_image(
    date: DateInput, like: SceneSpec, choices: Choices, use: Use, feedback: Feedback
) -> DateInput:
    """A reference with the bands and units of its image, or a guess, where its own are in doubt."""
    spec, image = date.spec, date.image
    if spec.question and spec.question.answers and like.image.scale is None:
        # The regression makes up for a wrong guess.
        is_landsat = any(band.units.offset == -LANDSAT_OFFSET for band in like.bands)
        is_overcast = isinstance(spec.question, OvercastQuestion) and not is_landsat
        label, guess = spec.question.answers[-1 if is_overcast else 0]
        text = tr("The units of the reference “{name}” are in doubt. It is read with: {answer}.")
        feedback.warn(text.format(name=spec.name, answer=label))
        image = replace(image, scale=guess["SCALE"], offset=guess["OFFSET"])
    ours, theirs = ([(b.description, b.dtype) for b in each.bands] for each in (like, spec))
    if ours == theirs:
        is_in_doubt = spec.question or not set(REQUIRED_ROLES) <= set(spec.roles)
        if is_in_doubt and image.scale is None:
            image = replace(image, scale=like.image.scale, offset=like.image.offset)
        numbers = {role: band for role, band in like.image.bands.items() if isinstance(band, int)}
        image = replace(image, bands={**numbers, **image.bands})
    if image == date.image:
        return date
    date = replace(date, image=image)
    return replace(date, described=date.describe(choices, use, feedback.progress_only()))
