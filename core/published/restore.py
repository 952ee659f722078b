"""Restoration from another date, scaled by α (Tian et al. 2007, equations 5 to 8)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays.band import Array, Band, Pixels, any_of, cast_values, require_same_shape
from ..base.settings import Settings, setting
from ..base.switches import register_setting
from ..base.text import tr_later
from ..masks.codes import Classes, shows_ground


@dataclass(frozen=True)
class RestoreSettings(Settings):
    replace: Classes = setting(
        Classes.BOTH,
        tr_later("Replace"),
        tr_later("Which classes of the mask are taken from the reference."),
    )
    alpha: float | None = setting(
        None,
        tr_later("α (blank: computed)"),
        tr_later(
            "The reference is multiplied by α. Left blank, it is computed for each band as the "
            "image's mean over the reference's mean, on clear pixels. 1 copies the reference."
        ),
        0.001,
        1000,
    )
    register: bool = register_setting(False)


def _in_doubles(band: Band, where: Array) -> Array:
    return band.raw[where].astype(np.float64) * band.scale + band.offset


def sum_clear_ground(image: Sequence[Band], reference: Sequence[Band], mask: Array) -> Array:
    """Per band, the sums of image and reference where both show the ground. α is their ratio."""
    ground = shows_ground(mask)
    sums = []
    for ours, theirs in zip(image, reference):
        missing = any_of([ours.missing, theirs.missing])
        both = ground if missing is None else ground & ~missing
        sums.append((_in_doubles(ours, both).sum(), _in_doubles(theirs, both).sum()))
    return np.array(sums)


def restore_bands(
    image: Sequence[Band],
    reference: Sequence[Band],
    mask: Array,
    alphas: Sequence[float],
    *,
    replace: Classes = Classes.BOTH,
) -> Pixels:
    """Put α × reference in the masked pixels, in the image's own units and data type."""
    require_same_shape(mask, *(band.raw for band in (*image, *reference)))
    holes = replace.select(mask)
    values = np.stack([band.raw for band in image])
    missing = np.zeros(values.shape, bool)
    for index, (ours, theirs, alpha) in enumerate(zip(image, reference, alphas)):
        gain = alpha * (theirs.scale / ours.scale)
        shift = (alpha * theirs.offset - ours.offset) / ours.scale
        patch = theirs.raw[holes].astype(np.float64) * gain + shift
        values[index][holes] = cast_values(patch, values.dtype)
        if ours.missing is not None:
            missing[index] = ours.missing & ~holes
        if theirs.missing is not None:
            missing[index] |= theirs.missing & holes
    return Pixels(values, missing)
