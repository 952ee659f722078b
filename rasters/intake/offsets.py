"""Settling by the other dates of its place whether a date holds Sentinel-2's offset."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress

from ...core.base.errors import Answer, UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.sensors.band_names import rules_out_offset
from ...core.sensors.plausibility import SENTINEL_OFFSET
from ...core.sensors.units import OffsetQuestion
from ...core.series import offsets
from ...core.series.offsets import Date, Standing, Verdict
from ..sources.spec import SceneSpec
from .clear_share import measure_seen
from .date_input import Choices, DateInput, Question, Use
from .one_date import describe_alone, measure_levels

_FAR_UNDER_ZERO = -0.045  # reflectance, which atmospheric correction does not overshoot to


def settle_offsets(
    dates: Sequence[DateInput], choices: Choices, use: Use, feedback: Feedback
) -> tuple[list[DateInput], list[Question]]:
    """The dates of one place, with the offset taken off on proof or on the user's word."""
    if choices.offset is None:
        return _lower_on_proof(
            _distrust_tags(dates, choices, use, feedback), choices, use, feedback
        )
    if all(_is_told(date.spec) for date in dates) and not any(map(_contradicts_offset, dates)):
        return list(dates), []
    if choices.offset == -SENTINEL_OFFSET:
        return _lower_as_told(dates, choices, use, feedback), []
    if choices.offset == 0:
        # It answers for the dates in doubt, and not for those whose metadata tells.
        dates = [_unset(d, choices, use, feedback) if _is_told(d.spec) else d for d in dates]
    return list(dates), []


def was_lowered(spec: SceneSpec) -> bool:
    pairs = zip(spec.bands, spec.tags)
    return any(band.units.offset == -SENTINEL_OFFSET != tags.offset for band, tags in pairs)


def _has_tag_alone(spec: SceneSpec) -> bool:
    """Whether it is tagged with the offset, and is no product whose metadata says so too."""
    is_tagged = any(tags.offset == -SENTINEL_OFFSET for tags in spec.tags)
    return is_tagged and "PLATFORM" not in spec.metadata


def _has_stale_tag(spec: SceneSpec) -> bool:
    red = spec.roles.get("red")
    return bool(red and red.units.is_known and red.units.offset == 0 and _has_tag_alone(spec))


def _contradicts_offset(date: DateInput) -> bool:
    """Whether the user's offset, which its tag has too, leaves it far under zero."""
    is_lowered = date.offset == -SENTINEL_OFFSET and _has_tag_alone(date.spec)
    return is_lowered and any(level[0] < _FAR_UNDER_ZERO for level in date.levels.values())


def _distrust_tags(
    dates: Sequence[DateInput], choices: Choices, use: Use, feedback: Feedback
) -> Sequence[DateInput]:
    """If one date's offset tag has proved stale, the same tag on the others counts for nothing.

    A hazy date has no dark ground to give that away, and would pass for a clear one.
    """
    if not any(date.image.offset is None and _has_stale_tag(date.spec) for date in dates):
        return dates

    def open_up(date: DateInput) -> DateInput:
        plain = describe_alone(date, choices._replace(offset=0), use, feedback)
        return replace(plain, has_doubtful_tag=True, warnings=date.warnings)

    return [open_up(d) if d.image.offset is None and _has_tag_alone(d.spec) else d for d in dates]


def _lower_on_proof(
    dates: Sequence[DateInput], choices: Choices, use: Use, feedback: Feedback
) -> tuple[list[DateInput], list[Question]]:
    evidence, verdicts = _judge(dates)
    chosen = [verdict in (Verdict.HOLDS, Verdict.FOLLOWS) for verdict in verdicts]
    if Verdict.DOUBT in verdicts:
        doubted = list(compress(dates, offsets.choose_holders(evidence, verdicts)))

        def measure(index: int, offset: float) -> float:
            return measure_seen(dates[index].spec, offset, feedback.cancelling_only())

        if offsets.needs_asking(evidence, verdicts, measure):
            return list(dates), [Question(_ask(doubted), doubted)]
        text = tr(
            "These dates are taken to be under cloud: {names}. If they only hold Sentinel-2's "
            "offset of 1000, set the offset (OFFSET) to -0.1."
        )
        feedback.warn(text.format(names=_name(doubted)))
        return list(dates), []
    if any(chosen):
        text = tr(
            "Going by the other dates, these hold Sentinel-2's offset of 1000, which is taken "
            "off: {names}. If they do not, set the offset (OFFSET) to 0."
        )
        feedback.warn(text.format(names=_name(list(compress(dates, chosen)))))
    lowered = choices._replace(offset=-SENTINEL_OFFSET)
    return [
        describe_alone(date, lowered, use, feedback) if is_chosen else date
        for date, is_chosen in zip(dates, chosen)
    ], []


def _name(dates: Sequence[DateInput]) -> str:
    return ", ".join(date.label for date in dates)


def _ask(dates: Sequence[DateInput]) -> OffsetQuestion:
    text = tr(
        "These dates may hold the offset of 1000 that Sentinel-2 has had since 2022, or may just "
        "be hazy or bright: {names}. If they hold it, set the offset (OFFSET) to -0.1, and it is "
        "taken off these dates only. If they are right as they are, set the offset to 0."
    )
    answers = [
        Answer(tr("Take the offset off"), {"OFFSET": -SENTINEL_OFFSET}),
        Answer(tr("Leave them as they are"), {"OFFSET": 0}),
    ]
    return OffsetQuestion(text.format(names=_name(dates)), "offset", answers)


def _lower_as_told(
    dates: Sequence[DateInput], choices: Choices, use: Use, feedback: Feedback
) -> list[DateInput]:
    """Take the user's offset off those that can hold it. A season can begin before it came in."""
    own_units = [_unset(date, choices, use, feedback) for date in dates]
    unset = _distrust_tags(own_units, choices, use, feedback)
    evidence, verdicts = _judge(unset)
    chosen = offsets.choose_holders(evidence, verdicts)
    is_spared = [each.is_open and not is_chosen for each, is_chosen in zip(evidence, chosen)]
    if any(is_spared):
        text = tr("These dates show no sign of the offset, so it is not taken off them: {names}.")
        feedback.warn(text.format(names=_name(list(compress(dates, is_spared)))))
    return [
        told if is_chosen or each.standing is Standing.LOWERED else own
        for told, own, each, is_chosen in zip(dates, unset, evidence, chosen)
    ]


def _unset(date: DateInput, choices: Choices, use: Use, feedback: Feedback) -> DateInput:
    """The date without the user's offset, if it can be read so."""
    with suppress(UncloudedError):
        return describe_alone(date, choices._replace(offset=None), use, feedback)
    return date


def _judge(dates: Sequence[DateInput]) -> tuple[list[Date], list[Verdict]]:
    evidence = list(map(_gather_evidence, dates))
    verdicts = offsets.find_offsets(evidence)
    if {Verdict.DOUBT, Verdict.HOLDS} & set(verdicts) and dates[0].spec.region:
        # A study area can be all bright ground, and the rest of the scene then tells.
        for source in (source for date in dates for source in date.spec.sources):
            source.open().drop_focus()
        evidence = [
            each._replace(levels=measure_levels(date.spec)) for each, date in zip(evidence, dates)
        ]
        verdicts = offsets.find_offsets(evidence)
    return evidence, verdicts


def _gather_evidence(date: DateInput) -> Date:
    standing = Standing.SUSPECT if date.may_hold_offset else Standing.OPEN
    if date.image.offset is not None or (_is_told(date.spec) and not date.has_doubtful_tag):
        standing = Standing.TOLD
    elif was_lowered(date.spec):
        standing = Standing.LOWERED
    return Date(date.levels, date.spec.day.toordinal(), standing)


def _is_told(spec: SceneSpec) -> bool:
    """Whether it has an offset tag, is of another sensor, or is a product that names its own."""
    has_metadata = "PLATFORM" in spec.metadata or any(tags.offset for tags in spec.tags)
    return has_metadata or rules_out_offset(spec.name, [band.description for band in spec.bands])
