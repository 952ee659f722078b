"""Telling observations from estimates, in the dates of a table that are results of ours."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.arrays.band import Array
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.masks.codes import compose_mask, shows_ground
from ...rasters.sources.spec import SceneSpec
from ...rasters.sources.tags import METHOD_KEY, MOSAIC_METHODS, SETTINGS_KEY

_FILLING_METHODS = "fillseries", "fill", "removeclouds", "restore", "cloudfree", *MOSAIC_METHODS
_CLEANING_METHODS = "removehaze", "cleansingle"  # whose results keep thick cloud
_NOT_WIDENED = '"widen": false'  # among a result's settings
MOST_NAMED = 5  # dates or zones in one warning


def has_estimates(spec: SceneSpec) -> bool:
    """Whether estimates have taken the place of some of its cloud."""
    return spec.metadata.get(METHOD_KEY) in _FILLING_METHODS or keeps_cloud(spec)


def keeps_cloud(spec: SceneSpec) -> bool:
    return spec.metadata.get(METHOD_KEY) in _CLEANING_METHODS


def doubt_ground(codes: Array) -> Array:
    """A cleaned picture's mask, in which any ground may be an estimate and cloud holds none."""
    return compose_mask(np.ones(codes.shape, bool), missing=~shows_ground(codes))


def choose_own_masks(specs: Sequence[SceneSpec], feedback: Feedback) -> list[SceneSpec]:
    """The dates, where a result keeps a mask only if that tells just what was changed in it."""
    chosen = [_with_own_mask(spec) if has_estimates(spec) else spec for spec in specs]
    if lost := [spec.name for spec in chosen if has_estimates(spec) and not spec.has_mask]:
        text = tr(
            "All the pixels of these results count as estimates: {names}. To count what was "
            "observed, give each its source layer as its mask, or tabulate the original dates."
        )
        feedback.warn(text.format(names=", ".join(lost[:MOST_NAMED])))
    return chosen


def _with_own_mask(spec: SceneSpec) -> SceneSpec:
    folder, name = os.path.split(spec.sources[0].path)
    beside, method = os.path.join(folder, "masks", name), spec.metadata[METHOD_KEY]
    if method == "fillseries" and os.path.isfile(beside):
        return spec.with_mask(beside)
    if spec.mask is None or _follows_its_mask(spec):
        return spec
    made_by = spec.mask.open().metadata.get(METHOD_KEY)
    spec.mask.close()
    return spec if made_by == method else replace(spec, mask=None)


def _follows_its_mask(spec: SceneSpec) -> bool:
    """Whether it was filled under the user's mask and nowhere else."""
    method, settings = spec.metadata[METHOD_KEY], spec.metadata.get(SETTINGS_KEY, "")
    return method == "restore" or (method == "fill" and _NOT_WIDENED in settings)
