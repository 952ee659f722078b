"""From what the user hands in to a `SceneSpec` for each date. Every tool takes its dates here."""

from __future__ import annotations

import copy
import math
import os
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from typing import NamedTuple

from ...core.base.errors import UncloudedError, concerning
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.clouds.settings import REQUIRED_ROLES
from ...core.filling.blend import MAX_REFERENCES
from ...core.scenes.needs import Needs
from ...core.series.mosaic import MAX_DATES
from ..grids.area import WHOLE_IMAGE, Region, refuse_outside
from ..sources.describe import describe_scene
from ..sources.image import Image, ImageLike, Images, list_images, locate_source
from ..sources.products.product import NIGHT, NO_IMAGERY
from ..sources.spec import SceneSpec
from .date_input import Choices, DateInput, Kind, PassedOver, Question, Use
from .listing import Inputs, find_dates, is_folder
from .masks import add_masks
from .names import name_dates
from .one_date import describe_alone
from .overpasses import find_versions, join_overpasses
from .side_files import add_quality_layers
from .units import settle_units

_NO_CHOICES, _SERIES = Choices(), Use()
# The fields of refusals that are about one file, and that no setting would mend.
_FAULTS_OF_A_FILE = ("", NIGHT, NO_IMAGERY, *REQUIRED_ROLES)


class Dates(NamedTuple):
    """What `describe_dates` found."""

    specs: list[SceneSpec]  # in the order given. There are none while a question is open.
    inputs: list[DateInput]  # that could be read, with what was found out about each
    passed_over: list[PassedOver]
    questions: list[Question]

    def require(self) -> list[SceneSpec]:
        """The dates, for a tool that cannot go on while a question is open."""
        if self.questions:
            raise self.questions[0].error
        return self.specs


def describe_dates(
    inputs: Inputs, feedback: Feedback, choices: Choices = _NO_CHOICES, use: Use = _SERIES
) -> Dates:
    """Find the dates in a folder or a list, with their days, units, masks and names."""
    use = use._replace(needs=Needs()) if choices.masks else use
    reader = _Reader(choices, use, feedback, may_pass_over=is_folder(inputs))
    dates, choices = reader.read(inputs), reader.choices
    dates, questions = settle_units(dates, choices, use, feedback)
    if reader.questions or questions:
        return Dates([], dates, reader.passed_over, reader.questions + questions)
    for warning in (warning for date in dates for warning in date.warnings):
        feedback.warn(warning)
    specs = [date.spec for date in dates]
    if use.is_series:
        specs = _make_series(dates, reader.passed_over, choices, use, feedback)
    elif choices.masks:
        specs = add_masks(specs, choices.masks, feedback)
    return Dates(specs, dates, reader.passed_over, [])


def describe_references(
    images: Images,
    masks: ImageLike | Sequence[ImageLike | None],
    like: SceneSpec,
    feedback: Feedback,
) -> list[SceneSpec]:
    """The other dates that go with an image, each with its mask if it has one."""
    masks = [masks] if isinstance(masks, (Image, str, os.PathLike)) else masks
    needs = Needs(takes_pictures=True)
    choices, use = (
        Choices(region=like.region, masks=masks),
        Use(needs, is_series=False, like=like),
    )
    given = list_images(images)
    is_one_folder = (
        len(given) == 1 and given[0] == Image(given[0].path) and is_folder(given[0].path)
    )
    specs = describe_dates(
        given[0].path if is_one_folder else given, feedback, choices, use
    ).require()
    _warn_if_same(like, specs, feedback)
    return specs


def describe_pair(
    image: ImageLike, reference: ImageLike, feedback: Feedback, region: Region = WHOLE_IMAGE
) -> tuple[SceneSpec, SceneSpec]:
    """An image and its reference for α, which guesses no units, as it can work on raw counts."""
    ours, theirs = (describe_scene(each, feedback, region=region) for each in (image, reference))
    _warn_if_same(ours, [theirs], feedback)
    return ours, theirs


class _Reader:
    """Describes each date alone, while listing still has its file open."""

    def __init__(
        self, choices: Choices, use: Use, feedback: Feedback, *, may_pass_over: bool
    ) -> None:
        self.choices, self._use, self._feedback = choices, use, feedback
        self._may_pass_over = may_pass_over
        self.passed_over: list[PassedOver] = []
        self.questions: list[Question] = []

    def read(self, inputs: Inputs) -> list[DateInput]:
        use = self._use
        dates: list[DateInput] = []
        most = MAX_REFERENCES if use.like else MAX_DATES if use.is_series else math.inf
        found = find_dates(inputs, self.choices, use, self._feedback, self.passed_over)
        for date in found:
            # Products are slow to open, so they wait until the dates have been counted.
            dates.append(date if date.has_metadata or len(dates) >= most else self._describe(date))
        if not 0 < len(dates) <= most:
            raise _refuse_count(len(dates), use)
        dates = [self._describe(d) if d.has_metadata and not self.questions else d for d in dates]
        dates = [date for date in dates if date.described]
        faults = [each.fault for each in self.passed_over if each.fault]
        if not (dates or self.questions):
            raise faults[0]
        for fault in faults:
            self._feedback.warn(tr("A file is passed over. {reason}", reason=fault))
        return dates

    def _describe(self, date: DateInput) -> DateInput:
        """The date with its `spec`, or without if it cannot be used."""
        is_series = self._use.is_series
        try:
            with concerning(date.label) if is_series else nullcontext():
                self.choices = self.choices._replace(region=self._place_region(date))
                is_index = is_series and date.kind is Kind.ONE_BAND
                use = self._use._replace(needs=Needs()) if is_index else self._use
                described = describe_alone(date, self.choices, use, self._feedback)
                if is_series:
                    self._feedback.info(f"{date.label}: {described.spec.day}")
                return described
        except UncloudedError as error:
            # A copy, whose traceback does not keep the files open.
            fault, date = copy.copy(error), replace(date, sources=())
            is_night = is_series and error.field == NIGHT
            if is_night or (self._may_pass_over and error.field in _FAULTS_OF_A_FILE):
                self.passed_over.append(PassedOver(date, fault))
            else:
                self.questions.append(Question(fault, [date]))
            return date

    def _place_region(self, date: DateInput) -> Region:
        """The study area, in the first date's CRS if it has none, since tiles can be in several."""
        region = self.choices.region
        if not self._use.is_series or all(part.crs for part in region.parts):
            return region
        crs = locate_source(date.image).open(self._feedback.progress_only()).grid.crs
        parts = region.extent, region.clip
        return Region(*(part and replace(part, crs=part.crs or crs) for part in parts))


def _refuse_count(count: int, use: Use) -> UncloudedError:
    if use.like:
        message = tr("Give from 1 to {most} reference images of other dates.", most=MAX_REFERENCES)
        return UncloudedError(message, "reference")
    text = tr("{count} dates were found: give from 1 to {most} images of one place.")
    return UncloudedError(text.format(count=count, most=MAX_DATES))


def _make_series(
    dates: Sequence[DateInput],
    passed_over: Sequence[PassedOver],
    choices: Choices,
    use: Use,
    feedback: Feedback,
) -> list[SceneSpec]:
    """The dates with their names and masks, and one for each overpass."""
    specs = [replace(date.spec, name=name) for date, name in zip(dates, name_dates(dates))]
    if choices.masks:
        specs = add_masks(specs, choices.masks, feedback)
    else:
        versions = find_versions(specs, feedback)
        kept = [replace(dates[i], described=s) for i, s in enumerate(specs) if i not in versions]
        layers = [each.input for each in passed_over if each.input.kind is Kind.QUALITY]
        specs = [date.spec for date in kept]
        if use.takes_masks:
            specs = add_quality_layers(kept, layers, feedback, are_used=choices.use_quality)
    specs = join_overpasses(_keep_in_region(specs, feedback), feedback)
    if len(specs) > 2 and len({spec.acquisition[:2] for spec in specs}) == 1:
        text = tr(
            "All the dates are read as {day}. If a name holds two dates, the earlier is taken: "
            "rename the files if that is wrong."
        )
        feedback.warn(text.format(day=specs[0].day))
    return specs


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


def _warn_if_same(image: SceneSpec, references: Sequence[SceneSpec], feedback: Feedback) -> None:
    if image.sources[0].path in (reference.sources[0].path for reference in references):
        feedback.warn(tr("The reference is the cloudy image itself: choose another date."))
