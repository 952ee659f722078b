"""Describing one date by itself, and noting what the other dates will need to know of it."""

from __future__ import annotations

import copy
from dataclasses import replace

import numpy as np

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.sensors.indices import find_index_name
from ...core.sensors.units import OffsetQuestion, OvercastQuestion
from ...core.series import offsets
from ..sources.products.product import ProductRaster
from ..sources.quality import find_quality_band
from ..sources.spec import SceneSpec
from .date_input import Choices, DateInput, Use

_PEAK_PERCENTILE = 99
_LEFT_TO_OTHERS = OffsetQuestion, OvercastQuestion


def describe_alone(date: DateInput, choices: Choices, use: Use, feedback: Feedback) -> DateInput:
    """The date with its `spec`. A doubt about an offset or an overcast is left to other dates."""
    warnings: list[str] = []
    if use.like:
        spec = date.describe(choices, use, feedback.warnings_only())
        return replace(date, described=spec, sources=spec.sources)
    try:
        spec = date.describe(choices, use, replace(feedback.progress_only(), warn=warnings.append))
    except _LEFT_TO_OTHERS as error:
        # A copy, whose traceback does not keep the files open.
        question: UncloudedError | None = copy.copy(error)
    else:
        date, question = replace(date, sources=spec.sources), spec.question
        if not (isinstance(question, _LEFT_TO_OTHERS) or spec.may_hold_offset):
            raster = spec.sources[0].open()
            return replace(
                date,
                described=spec,
                offset=choices.offset,
                has_quality=raster.has_quality
                if isinstance(raster, ProductRaster)
                else bool(find_quality_band(raster)),
                warnings=warnings,
                may_hold_offset=False,
                index_peak=_measure_index(spec),
                levels=measure_levels(spec),
            )
    as_it_is = describe_alone(date, choices._replace(offset=0), use, feedback)
    if isinstance(question, OvercastQuestion):
        return replace(as_it_is, overcast_question=question)
    return replace(as_it_is, may_hold_offset=True)


def _measure_index(spec: SceneSpec) -> float:
    """The size that hardly any value exceeds in a file of one index, and 0 for any other file."""
    if not (spec.holds_one_value and find_index_name(spec.bands[0].description, spec.name)):
        return 0
    source, number = spec.bands[0].address
    # MODIS's files are tagged with the number to divide by.
    sizes = np.abs(
        source.open().sample_values(number) * min(spec.tags[0].scale, 1) + spec.tags[0].offset
    )
    return float(np.percentile(sizes, _PEAK_PERCENTILE)) if sizes.size else 0


def measure_levels(spec: SceneSpec) -> offsets.Levels:
    """The percentiles of its reflectance. The samples are then dropped, as dates can be many."""
    samples = {}
    for role, band in spec.roles.items():
        if role in offsets.ROLES and band.is_reflectance and not band.units.is_uncalibrated:
            source, number = band.address
            samples[role] = (
                source.open().sample_values(number) * band.units.scale + band.units.offset
            )
    spec.drop_samples()
    spec.close()
    return offsets.measure_levels(samples)
