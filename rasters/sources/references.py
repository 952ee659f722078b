"""Describing the other dates that go with an image."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.clouds.settings import REQUIRED_ROLES
from ...core.filling.blend import MAX_REFERENCES
from ...core.sensors.band_names import describe_file, name_bands, parse_code, role_of_name
from ..files import short_name
from ..formats.raster import Raster
from ..grids.area import WHOLE_IMAGE, Region
from .describe import describe_scene
from .image import Image, ImageLike, Images, list_images, locate_source
from .source import Source
from .spec import SceneSpec


def describe_references(
    images: Images,
    masks: ImageLike | Sequence[ImageLike | None],
    like: SceneSpec,
    feedback: Feedback,
) -> list[SceneSpec]:
    """One for each date, with its mask. A date may come as a run of band files."""
    given = list_images(images)
    masks = [masks] if isinstance(masks, (Image, str, os.PathLike)) else masks
    opened = [locate_source(image, region=like.region) for image in given]
    if len(masks) != len(given):
        given = group_band_files(given, opened, feedback.warnings_only())
    if not 0 < len(given) <= MAX_REFERENCES:
        message = tr("Give from 1 to {most} reference images of other dates.", most=MAX_REFERENCES)
        raise UncloudedError(message, "reference")
    if masks and len(masks) != len(given):
        message = tr(
            "There are {masks} reference masks for {images} references: give one for each, in "
            "the same order, or none.",
            masks=len(masks),
            images=len(given),
        )
        raise UncloudedError(message, "reference")
    specs = []
    for image, mask in zip(given, masks or [None] * len(given)):
        feedback.check_cancelled()
        spec = describe_scene(image, feedback.warnings_only(), region=like.region, opened=opened)
        _warn_if_same(like, spec, feedback)
        if (settled := _settle_doubts(spec, like, feedback)) != image:
            spec = describe_scene(
                settled, feedback.progress_only(), region=like.region, opened=spec.sources
            )
        specs.append(spec.with_mask(mask, feedback) if mask else spec)
    return specs


def describe_pair(
    image: ImageLike, reference: ImageLike, feedback: Feedback, region: Region = WHOLE_IMAGE
) -> tuple[SceneSpec, SceneSpec]:
    """For α, which guesses no units: raw counts can be restored from raw counts."""
    ours, theirs = (describe_scene(each, feedback, region=region) for each in (image, reference))
    _warn_if_same(ours, theirs, feedback)
    return ours, theirs


def _warn_if_same(image: SceneSpec, reference: SceneSpec, feedback: Feedback) -> None:
    if image.sources[0].path == reference.sources[0].path:
        feedback.warn(tr("The reference is the cloudy image itself: choose another date."))


def _settle_doubts(spec: SceneSpec, like: SceneSpec, feedback: Feedback) -> Image:
    """A reference has no fields for its bands and units, so they come from a guess or the image."""
    image = spec.image
    if spec.question and spec.question.answers and like.image.scale is None:
        # The regression makes up for a wrong guess.
        label, guess = spec.question.answers[0]
        text = tr("The units of the reference “{name}” are in doubt. It is read with: {answer}.")
        feedback.warn(text.format(name=spec.name, answer=label))
        image = replace(image, scale=guess["SCALE"], offset=guess["OFFSET"])
    ours, theirs = ([(b.description, b.dtype) for b in each.bands] for each in (like, spec))
    if ours != theirs:
        return image
    is_in_doubt = spec.question or not set(REQUIRED_ROLES) <= set(spec.roles)
    if is_in_doubt and image.scale is None:
        image = replace(image, scale=like.image.scale, offset=like.image.offset)
    numbers = {role: band for role, band in like.image.bands.items() if isinstance(band, int)}
    return replace(image, bands={**numbers, **image.bands})


def group_band_files(
    images: Sequence[Image], sources: Sequence[Source], feedback: Feedback
) -> list[Image]:
    """Join each run of one-band files into one date, which ends where a band comes again."""
    runs: list[dict[str, Image]] = []
    for image, source in zip(images, sources):
        name = "" if image.bands else _name_lone_band(source.open(feedback))
        source.close()
        if name and runs and not {name, ""} & set(runs[-1]):
            runs[-1][name] = image
        else:
            runs.append({name: image})
    dates = []
    for run in runs:
        files = list(run.values())
        # A band's number alone is ambiguous, so the run is named as a whole.
        roles = name_bands(list(run), file_name=short_name(os.fspath(files[0].path))).roles
        if len(roles) > 1:
            first = files[min(roles.values())]
            dates.append(replace(first, bands={role: files[i] for role, i in roles.items()}))
        else:
            dates += files
    return dates


def _name_lone_band(raster: Raster) -> str:
    """A role or a band code, or "" if the file has several bands or does not say."""
    if len(raster.bands) > 1:
        return ""
    for text in (next(iter(raster.bands.values())).description, describe_file(raster.name)):
        code = parse_code(text)
        if name := role_of_name(text) or (code and f"B{'0' * code.padded}{code.code}"):
            return name
    return ""
