"""Describing the dates of a series."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Callable

from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.clouds.settings import REQUIRED_ROLES, ROLES
from ....core.scenes.scene import Needs
from ....core.sensors.dates import guess_date
from ....core.series.mosaic import MAX_DATES
from ...files import short_name
from ...grids.area import Region, refuse_outside
from ..image import Image, Images, list_images, locate_source
from ..products.product import NIGHT
from ..spec import SceneSpec
from .entries import Choices, Entry, is_folder, list_entries, name_entries, naming_errors
from .overpasses import drop_versions, join_overpasses
from .side_files import match_quality, set_aside
from .units import Draft, draft_date, settle_units

_NO_CHOICES, _DETECTOR_NEEDS = Choices(), Needs(REQUIRED_ROLES, ROLES)


def describe_series(
    inputs: Images,
    masks: Images,
    feedback: Feedback,
    choices: Choices = _NO_CHOICES,
    *,
    skip: str = "",
    needs: Needs = _DETECTOR_NEEDS,
    on_night: Callable[[str], object] | None = None,
) -> list[SceneSpec]:
    """In the order given, each named for its outputs. The folder `skip` is not searched.

    `needs` hold if there are no masks. `on_night` takes the name of each pass that is all dark.
    """
    entries = list_entries(inputs, skip, feedback)
    layers: list[str] = []
    given = list_images(masks)
    if is_folder(inputs) or len(given) != len(entries):
        entries, layers = set_aside(
            entries, feedback, keeps_results=not is_folder(inputs), has_masks=bool(given)
        )
    _require_count(len(entries))
    choices = choices._replace(region=_settle_crs(choices.region, entries, feedback))
    needs = Needs() if given else needs
    drafts = _draft_dates(
        entries, choices, needs, feedback, on_night, may_pass_over=is_folder(inputs)
    )
    specs = settle_units(drafts, choices, needs, feedback)
    names = name_entries([draft.entry for draft in drafts])
    specs = [replace(spec, name=name) for spec, name in zip(specs, names)]
    if given:
        specs = _add_masks(specs, given, feedback)
    else:
        specs = _offer_quality(drop_versions(specs, feedback), layers, choices, feedback)
    specs = join_overpasses(_keep_in_region(specs, feedback), feedback)
    _warn_of_one_day(specs, feedback)
    for spec in specs:
        spec.drop_samples()
    return specs


def _settle_crs(region: Region, entries: Sequence[Entry], feedback: Feedback) -> Region:
    """A study area with no CRS is in the first date's, since tiles can be in several."""
    for entry in entries if any(not part.crs for part in region.parts) else ():
        with suppress(UncloudedError):
            crs = locate_source(entry.image).open(feedback.progress_only()).grid.crs
            parts = region.extent, region.clip
            return Region(*(part and replace(part, crs=part.crs or crs) for part in parts))
    return region


def _warn_of_one_day(specs: Sequence[SceneSpec], feedback: Feedback) -> None:
    if len(specs) > 2 and len({(spec.day, spec.time) for spec in specs}) == 1:
        text = tr(
            "All the dates are read as {day}. If a name holds two dates, the first is taken: "
            "rename the files if that is wrong."
        )
        feedback.warn(text.format(day=specs[0].day))


def _require_count(count: int) -> None:
    if not 0 < count <= MAX_DATES:
        text = tr("{count} dates were found: give from 1 to {most} images of one place.")
        raise UncloudedError(text.format(count=count, most=MAX_DATES))


def _draft_dates(
    entries: Sequence[Entry],
    choices: Choices,
    needs: Needs,
    feedback: Feedback,
    on_night: Callable[[str], object] | None,
    *,
    may_pass_over: bool,
) -> list[Draft]:
    """In a folder, one bad file does not stop the others. A question about units or dates does."""
    drafts, faults = [], []
    for entry in entries:
        feedback.check_cancelled()
        try:
            draft = draft_date(entry, choices, needs, feedback.warnings_only())
        except UncloudedError as error:
            if on_night and error.field == NIGHT:
                on_night(entry.name)
            elif not (may_pass_over and error.field in ("", NIGHT, *REQUIRED_ROLES)):
                raise
            faults.append(UncloudedError(str(error), error.field, error.answers))
            continue
        with naming_errors(entry.path):
            feedback.info(f"{entry.name}: {draft.spec.day}")
        drafts.append(draft)
    if not drafts:
        raise faults[0]
    for fault in faults:
        feedback.warn(tr("A file is passed over. {reason}", reason=fault))
    return drafts


def _add_masks(
    specs: Sequence[SceneSpec], masks: Sequence[Image], feedback: Feedback
) -> list[SceneSpec]:
    if len(masks) != len(specs):
        text = tr(
            "There are {masks} masks for {images} dates: give one for each, in the same order, "
            "or none."
        )
        raise UncloudedError(text.format(masks=len(masks), images=len(specs)), "mask")
    for spec, mask in zip(specs, masks):
        if guess_date(short_name(os.fspath(mask.path))) not in ("", spec.day.isoformat()):
            message = tr(
                "“{mask}” is named for another date than “{name}”: give the masks in the order of "
                "the dates.",
                mask=short_name(os.fspath(mask.path)),
                name=short_name(os.fspath(spec.image.path)),
            )
            raise UncloudedError(message, "mask")
    return [spec.with_mask(mask, feedback.warnings_only()) for spec, mask in zip(specs, masks)]


def _offer_quality(
    specs: Sequence[SceneSpec], layers: Sequence[str], choices: Choices, feedback: Feedback
) -> list[SceneSpec]:
    found = match_quality(specs, layers)
    if not choices.use_quality:
        if count := len(list(filter(None, found))):
            text = tr(
                "{count} dates come with their provider's cloud mask. To use those in place of "
                "the detector, switch on “Use the providers' masks” (USE_QUALITY)."
            )
            feedback.info(text.format(count=count))
        return list(specs)
    for spec, mask in zip(specs, found):
        if mask and mask.path == spec.sources[0].path:
            feedback.info(tr("“{name}” is masked by its own quality band.", name=spec.name))
        elif mask:
            text = tr("“{name}” is masked by “{mask}”.")
            feedback.info(text.format(name=spec.name, mask=short_name(os.fspath(mask.path))))
        else:
            text = tr("“{name}” comes with no cloud mask, so its cloud is detected.")
            feedback.warn(text.format(name=spec.name))
    return [
        spec.with_mask(m, feedback.warnings_only()) if m else spec for spec, m in zip(specs, found)
    ]


def _keep_in_region(specs: Sequence[SceneSpec], feedback: Feedback) -> list[SceneSpec]:
    inside = []
    for spec in specs:
        if spec.region.find_window(spec.grid):
            inside.append(spec)
        else:
            text = tr("“{name}” is passed over: it lies outside the study area.")
            feedback.info(text.format(name=spec.name))
    if not inside:
        raise refuse_outside()
    return inside
