"""Settling the units of a season's dates by each other."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

from ....core.base.errors import Answer, UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.scenes.scene import Needs
from ....core.sensors.plausibility import SENTINEL_OFFSET
from ....core.sensors.units import OffsetQuestion, OffsetWarning
from ....core.series import offsets
from ....core.series.offsets import Date, Standing, Verdict
from ..spec import SceneSpec
from .entries import Choices, Entry, naming_errors
from .glance import measure_seen

_OTHER_SENSORS = re.compile(
    r"^(L[CETO]0?\d|HLS\.|GF\d)|landsat|modis|sur_refl|\bSR_B|analytic", re.IGNORECASE
)


class Draft(NamedTuple):
    """A date as it was described alone."""

    entry: Entry
    spec: SceneSpec
    warnings: list[str]
    is_suspect: bool = False  # of holding the offset


def draft_date(entry: Entry, choices: Choices, needs: Needs, feedback: Feedback) -> Draft:
    """A doubt about Sentinel-2's offset is left to the season, and the date is read as it is."""
    warnings: list[str] = []
    with naming_errors(entry.path), suppress(OffsetQuestion):
        spec = entry.describe(
            choices, needs, replace(feedback.progress_only(), warn=warnings.append)
        )
        if not isinstance(spec.question, OffsetQuestion):
            others = [text for text in warnings if not isinstance(text, OffsetWarning)]
            return Draft(entry, spec, others, is_suspect=others != warnings)
    return draft_date(entry, choices._replace(offset=0), needs, feedback)._replace(is_suspect=True)


def settle_units(
    drafts: Sequence[Draft], choices: Choices, needs: Needs, feedback: Feedback
) -> list[SceneSpec]:
    """Sentinel-2's offset is taken off on proof, or on the user's word. A doubt is raised."""
    if choices.offset is None:
        drafts = _lower_on_proof(drafts, choices, needs, feedback)
    elif choices.offset == -SENTINEL_OFFSET:
        drafts = _lower_as_told(drafts, choices, needs, feedback)
    elif choices.offset == 0 and not all(_is_told(draft.spec) for draft in drafts):
        # It answers for the dates in doubt, and not for those whose metadata tells.
        drafts = [
            _draft_unset(d, choices, needs, feedback) if _is_told(d.spec) else d for d in drafts
        ]
    for draft in drafts:
        for warning in draft.warnings:
            feedback.warn(warning)
    specs = [draft.spec for draft in drafts]
    # Results keep their stored numbers, so they must say what was found out about them.
    has_own_units = choices.scale is not None or any(map(_was_lowered, specs))
    return [_tag_bands(spec, with_units=has_own_units) for spec in specs]


def _lower_on_proof(
    drafts: Sequence[Draft], choices: Choices, needs: Needs, feedback: Feedback
) -> list[Draft]:
    dates, verdicts = _judge(drafts)
    names = [draft.entry.label for draft in drafts]
    if Verdict.DOUBT in verdicts:
        doubted = list(compress(names, offsets.choose_holders(dates, verdicts)))
        unheard = feedback.cancelling_only()
        if offsets.needs_asking(
            dates, verdicts, lambda index, offset: measure_seen(drafts[index].spec, offset, unheard)
        ):
            raise _ask(doubted)
        text = tr(
            "These dates are taken to be under cloud: {names}. If they only hold Sentinel-2's "
            "offset of 1000, set the offset (OFFSET) to -0.1."
        )
        feedback.warn(text.format(names=", ".join(doubted)))
        return list(drafts)
    chosen = [verdict in (Verdict.HOLDS, Verdict.FOLLOWS) for verdict in verdicts]
    if any(chosen):
        text = tr(
            "Going by the other dates, these hold Sentinel-2's offset of 1000, which is taken "
            "off: {names}. If they do not, set the offset (OFFSET) to 0."
        )
        feedback.warn(text.format(names=", ".join(compress(names, chosen))))
    lowered = choices._replace(offset=-SENTINEL_OFFSET)
    return [
        draft_date(draft.entry, lowered, needs, feedback) if is_chosen else draft
        for draft, is_chosen in zip(drafts, chosen)
    ]


def _ask(names: Sequence[str]) -> OffsetQuestion:
    text = tr(
        "These dates may hold the offset of 1000 that Sentinel-2 has had since 2022, or may just "
        "be hazy or bright: {names}. If they hold it, set the offset (OFFSET) to -0.1, and it is "
        "taken off these dates only. If they are right as they are, set the offset to 0."
    )
    answers = [
        Answer(tr("Take the offset off"), {"OFFSET": -SENTINEL_OFFSET}),
        Answer(tr("Leave them as they are"), {"OFFSET": 0}),
    ]
    return OffsetQuestion(text.format(names=", ".join(names)), "offset", answers)


def _lower_as_told(
    drafts: Sequence[Draft], choices: Choices, needs: Needs, feedback: Feedback
) -> list[Draft]:
    """The user's offset is for all the dates, and a season can begin before Sentinel-2 had it."""
    if all(_is_told(draft.spec) for draft in drafts):
        return list(drafts)
    unset = [_draft_unset(draft, choices, needs, feedback) for draft in drafts]
    dates, verdicts = _judge(unset)
    chosen = offsets.choose_holders(dates, verdicts)
    spared = [
        draft.entry.label
        for draft, date, is_chosen in zip(drafts, dates, chosen)
        if date.is_open and not is_chosen
    ]
    if spared:
        text = tr("These dates show no sign of the offset, so it is not taken off them: {names}.")
        feedback.warn(text.format(names=", ".join(spared)))
    return [
        told if is_chosen or date.standing is Standing.LOWERED else own
        for told, own, date, is_chosen in zip(drafts, unset, dates, chosen)
    ]


def _draft_unset(draft: Draft, choices: Choices, needs: Needs, feedback: Feedback) -> Draft:
    """The date without the user's offset, if it can be read so."""
    with suppress(UncloudedError):
        return draft_date(draft.entry, choices._replace(offset=None), needs, feedback)
    return draft


def _judge(drafts: Sequence[Draft]) -> tuple[list[Date], list[Verdict]]:
    dates = list(map(_measure, drafts))
    verdicts = offsets.find_offsets(dates)
    if {Verdict.DOUBT, Verdict.HOLDS} & set(verdicts) and drafts[0].spec.region:
        # A study area can be all bright ground, and the rest of the scene then tells.
        for draft in drafts:
            for source in draft.spec.sources:
                source.open().drop_focus()
            draft.spec.close()
        dates = list(map(_measure, drafts))
        verdicts = offsets.find_offsets(dates)
    return dates, verdicts


def _measure(draft: Draft) -> Date:
    spec, samples = draft.spec, {}
    for role, band in spec.roles.items():
        if role in offsets.ROLES and band.is_reflectance and not band.units.is_grey_level:
            source, number = band.address
            samples[role] = (
                source.open().sample_values(number) * band.units.scale + band.units.offset
            )
    spec.close()
    standing = Standing.SUSPECT if draft.is_suspect else Standing.OPEN
    if draft.entry.image.offset is not None or _is_told(spec):
        standing = Standing.TOLD
    elif _was_lowered(spec):
        standing = Standing.LOWERED
    return Date(offsets.measure_levels(samples), spec.day.toordinal(), standing)


def _was_lowered(spec: SceneSpec) -> bool:
    pairs = zip(spec.bands, spec.tags)
    return any(band.units.offset == -SENTINEL_OFFSET != tags.offset for band, tags in pairs)


def _is_told(spec: SceneSpec) -> bool:
    """Whether it has an offset tag, is of another sensor, or is a product that names its own."""
    names = " ".join([spec.name, *(band.description for band in spec.bands)])
    has_metadata = "PLATFORM" in spec.metadata or any(tags.offset for tags in spec.tags)
    return has_metadata or bool(_OTHER_SENSORS.search(names))


def _tag_bands(spec: SceneSpec, *, with_units: bool) -> SceneSpec:
    all_tags = []
    for band, tags in zip(spec.bands, spec.tags):
        tags = replace(tags, description=tags.description or band.role)
        if with_units and band.is_reflectance:
            tags = replace(tags, scale=band.units.scale, offset=band.units.offset)
        all_tags.append(tags)
    return replace(spec, tags=all_tags)
