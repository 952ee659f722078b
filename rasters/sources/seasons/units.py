"""Settling the units of a season's dates by each other."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.scenes.scene import Needs
from ....core.sensors.plausibility import SENTINEL_OFFSET
from ....core.sensors.units import MAY_HOLD_OFFSET
from ....core.series.offsets import ROLES, Darkness, Verdict, find_offsets
from ..spec import SceneSpec
from .entries import Choices, Entry, naming_errors

_OTHER_SENSORS = re.compile(
    r"^(L[CETO]0?\d|HLS\.|GF\d)|landsat|modis|sur_refl|\bSR_B|analytic", re.IGNORECASE
)


class Draft(NamedTuple):
    """A date as it was described alone."""

    entry: Entry
    spec: SceneSpec
    warnings: list[str]
    question: UncloudedError | None = None  # about its offset, which the others may answer


def draft_date(entry: Entry, choices: Choices, needs: Needs, feedback: Feedback) -> Draft:
    warnings: list[str] = []
    with naming_errors(entry.path):
        try:
            spec = entry.describe(choices, needs, replace(feedback.silent(), warn=warnings.append))
        except UncloudedError as error:
            if tr(MAY_HOLD_OFFSET) not in str(error):
                raise
            as_it_is = choices._replace(scale=error.answers[0].parameters["SCALE"], offset=0)
            question = UncloudedError(str(error), error.field, error.answers)
            return draft_date(entry, as_it_is, needs, feedback)._replace(question=question)
    return Draft(entry, spec, warnings)


def settle_units(
    drafts: Sequence[Draft], choices: Choices, needs: Needs, feedback: Feedback
) -> list[SceneSpec]:
    if choices.offset == -SENTINEL_OFFSET:
        drafts = _spare_dark_dates(drafts, choices, needs, feedback)
    days = [draft.spec.day.toordinal() for draft in drafts]
    were_raised = [_was_raised(draft.spec) for draft in drafts]
    verdicts = find_offsets([_measure(draft.spec) for draft in drafts], days, were_raised)
    specs, raised = [], []
    for (entry, spec, warnings, question), verdict in zip(drafts, verdicts):
        is_in_doubt = verdict in (Verdict.SUSPECT, Verdict.UNKNOWN)
        if is_in_doubt and question:
            raise question
        is_set = choices.offset is not None or entry.image.offset is not None
        is_open = not is_set and _may_hold_offset(spec)
        if is_open and verdict is Verdict.SUSPECT:
            text = tr(
                "“{name}” is 0.1 brighter than other dates, and is taken to be veiled. If it holds "
                "Sentinel-2's offset of 1000, set the offset (OFFSET) to -0.1. Darker dates are "
                "then left as they are."
            )
            feedback.warn(text.format(name=entry.name))
        if is_open and verdict is Verdict.HOLDS:
            scale = question.answers[0].parameters["SCALE"] if question else choices.scale
            lowered = choices._replace(scale=scale, offset=-SENTINEL_OFFSET)
            spec = entry.describe(lowered, needs, feedback.silent())
            raised.append(entry.name)
        for warning in warnings:
            if verdict is Verdict.UNKNOWN or tr(MAY_HOLD_OFFSET) not in warning:
                feedback.warn(warning)
        specs.append(spec)
    if raised:
        text = tr(
            "Going by the other dates, these hold Sentinel-2's offset of 1000, which is taken "
            "off: {names}. If they do not, set the offset (OFFSET) to 0."
        )
        feedback.warn(text.format(names=", ".join(raised)))
    # Results keep their stored numbers, so they must say what was found out about them.
    has_own_units = choices.scale is not None or any(map(_was_raised, specs))
    return [_tag_bands(spec, with_units=has_own_units) for spec in specs]


def _spare_dark_dates(
    drafts: Sequence[Draft], choices: Choices, needs: Needs, feedback: Feedback
) -> list[Draft]:
    """The user's offset is for all the dates, and a season can begin before Sentinel-2 had it."""
    dark = [draft.entry for draft in drafts if _measure(draft.spec).is_under_zero]
    if not 0 < len(dark) < len(drafts):
        return list(drafts)
    text = tr("These dates are too dark to hold the offset, so it is not taken off them: {names}.")
    feedback.warn(text.format(names=", ".join(entry.name for entry in dark)))
    plain = choices._replace(offset=0)
    return [draft_date(d.entry, plain, needs, feedback) if d.entry in dark else d for d in drafts]


def _measure(spec: SceneSpec) -> Darkness:
    samples = {}
    for role, band in spec.roles.items():
        if role in ROLES and band.is_reflectance and not band.units.is_grey_level:
            source, number = band.address
            samples[role] = (
                source.open().sample_values(number) * band.units.scale + band.units.offset
            )
    spec.close()
    return Darkness.measure(samples)


def _was_raised(spec: SceneSpec) -> bool:
    pairs = zip(spec.bands, spec.tags)
    return any(band.units.offset == -SENTINEL_OFFSET != tags.offset for band, tags in pairs)


def _may_hold_offset(spec: SceneSpec) -> bool:
    """A product's metadata tells for sure, and names its satellite."""
    names = " ".join([spec.name, *(band.description for band in spec.bands)])
    is_told = "PLATFORM" in spec.metadata or any(band.units.offset for band in spec.bands)
    return not (is_told or _OTHER_SENSORS.search(names))


def _tag_bands(spec: SceneSpec, *, with_units: bool) -> SceneSpec:
    all_tags = []
    for band, tags in zip(spec.bands, spec.tags):
        tags = replace(tags, description=tags.description or band.role)
        if with_units and band.is_reflectance:
            tags = replace(tags, scale=band.units.scale, offset=band.units.offset)
        all_tags.append(tags)
    return replace(spec, tags=all_tags)
