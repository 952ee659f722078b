"""Whether a mask that we did not write is in our codes. Cloud should be bright, and shadow dark."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..base.errors import Answer, UncloudedError
from ..base.text import tr
from .codes import CLEAR, CLOUD, NO_DATA, SHADOW, SNOW
from .coding import Codes, MaskCodes
from .schemes import QA60

_CLASSES = (Codes.OMNICLOUDMASK, Codes.PYTHON_FMASK, Codes.FMASK, Codes.KAPPAMASK, Codes.SCL)
_TOOL_NAMES = {
    r"omni|(?<![a-z])ocm(?![a-z])|cloudsen": Codes.OMNICLOUDMASK,
    r"py(thon)?.?fmask": Codes.PYTHON_FMASK,
    r"fmask": Codes.FMASK,
    r"kappa": Codes.KAPPAMASK,
}
_LEAST_PIXELS, _MOST_CLASSES = 25, 12
_MOST_SHADOW = 0.25  # share of an image
_SHADED = 0.7  # of the usual infrared
_PLAINLY = 0.85  # how often a clear pixel outshines a flagged one. Snow beside a veil gives less.


class Light(NamedTuple):
    """An image's values at the pixels of a mask's sample. They are NaN in its gaps."""

    visible: Array
    infrared: Array
    is_colour: bool = True  # otherwise it may be an index, in which cloud is dark


class Recognition(NamedTuple):
    """The convention that a mask was found to follow, and any warning for the user."""

    codes: Codes
    warning: str = ""


def recognise_codes(
    name: str, values: Array, light: Light | None, *, is_classes: bool = False
) -> Recognition:
    """Tell which convention a mask follows. In doubt, raise an error that offers the likely ones.

    `values` are a sample of those that are not tagged as no data. `is_classes` is for a band that
    is named as we name classes, in which 255 is no data.
    """
    present = set(map(float, np.unique(values)))
    classes = present - {NO_DATA}
    if present - {0} and present <= set(QA60.values):
        return Recognition(Codes.QA60)
    if any(value != int(value) for value in present) or len(present) > _MOST_CLASSES:
        return _recognise_probability(name, values, light)
    if present == {0, NO_DATA}:
        return _recognise_black_and_white(name, values, light, is_classes)
    if classes <= {CLEAR, CLOUD}:
        text = tr(
            "The brightest pixels are outside what “{name}” flags as cloud. If 1 means clear in "
            "it, set "
            "“Mask codes” to “{codes}”."
        )
        is_inverted = light and _holds_the_brightest(
            light.visible, values == CLEAR, values == CLOUD
        )
        # A small one may be of shadow alone, or of holes that were cut in clear ground.
        is_broad = np.sum(values == CLOUD) > _MOST_SHADOW * np.sum(values != NO_DATA)
        if light and light.is_colour and is_inverted and is_broad and _is_plain(values, light):
            cause = tr("flags the dark part of the image, and leaves the bright part")
            raise _ask(name, cause, [Codes.ZERO_CLOUD, Codes.UNCLOUDED])
        warning = text.format(name=name, codes=Codes.ZERO_CLOUD.label) if is_inverted else ""
        return Recognition(Codes.UNCLOUDED, warning)
    named = [c for pattern, c in _TOOL_NAMES.items() if re.search(pattern, name.lower())][:1]
    others = [c for c in _CLASSES if c.scheme and classes <= set(c.scheme.values)]
    if light:
        others.sort(key=lambda codes: -_score(_decode(codes, values), light))
    # With an image, its evidence counts for more than a name.
    likely = others if light else [codes for codes in named if codes in others] or others
    if not likely and max(classes) > _MOST_CLASSES:
        likely = [Codes.PROBABILITY]
    if not classes <= {CLEAR, CLOUD, SHADOW, SNOW}:
        odd = min(classes - {CLEAR, CLOUD, SHADOW, SNOW})
        raise _ask(name, tr("holds the value {value:g}", value=odd), likely)
    if light and _contradicts(values, light):
        raise _ask(name, tr("does not fit the image in Unclouded's codes"), likely)
    if light and CLEAR in classes:
        return Recognition(Codes.UNCLOUDED)
    if named or (not light and CLEAR not in classes and {CLOUD, SHADOW, SNOW} <= classes):
        raise _ask(name, tr("may be in another tool's codes"), likely or [Codes.UNCLOUDED])
    text = tr(
        "“{name}” is taken to hold 1 for cloud, 2 for shadow and 3 for snow. If another tool made "
        "it, set “Mask codes”."
    )
    return Recognition(Codes.UNCLOUDED, text.format(name=name))


def _decode(codes: Codes, values: Array) -> Array:
    return codes.scheme.decode(values) if codes.scheme else values


def _rank(light: Array, these: Array, those: Array) -> float:
    """How often one of `these` is brighter than one of `those`. 0.5 if there are too few."""
    first, second = (light[where & np.isfinite(light)] for where in (these, those))
    if min(first.size, second.size) < _LEAST_PIXELS:
        return 0.5
    second = np.sort(second)
    places = np.searchsorted(second, first) + np.searchsorted(second, first, "right")
    return float(places.mean() / (2 * second.size))


def _is_plain(values: Array, light: Light) -> bool:
    """Whether nearly all that is called clear, but for shadows, outshines what is flagged."""
    is_lit = light.infrared > _SHADED * np.nanmedian(light.infrared[values == CLOUD])
    return _rank(light.visible, (values == CLEAR) & is_lit, values == CLOUD) > _PLAINLY


def _holds_the_brightest(light: Array, these: Array, those: Array) -> bool:
    first, second = (light[where & np.isfinite(light)] for where in (these, those))
    if min(first.size, second.size) < _LEAST_PIXELS:
        return False
    return bool(np.mean(first > 1.3 * np.percentile(second, 95)) > 0.15)


def _contradicts(codes: Array, light: Light) -> bool:
    """Whether the image's brightness plainly contradicts a mask that is read in our codes.

    Only plain evidence counts, since a mask may rightly be of holes, or of another date.
    """

    def rank(code: int, other: int) -> tuple[float, float]:
        visible, infrared = (_rank(band, codes == code, codes == other) for band in light[:2])
        return visible, infrared

    cloud, shadow, snow = (rank(code, CLEAR) for code in (CLOUD, SHADOW, SNOW))
    is_shadow_bright = shadow[0] > 0.75 and shadow[1] > 0.45
    is_snow_dark = snow[1] < 0.3 or (snow[0] < 0.4 and snow[1] < 0.45)
    # Cloud over snow is the darker of the two, but shadow is never brighter than its cloud.
    is_cloud_dark = cloud[1] < 0.1 and cloud[0] < 0.7 and rank(SHADOW, CLOUD)[1] > 0.7
    is_swapped = min(rank(SHADOW, CLOUD)) > 0.6 or max(rank(SNOW, SHADOW)) < 0.3
    return is_shadow_bright or is_snow_dark or is_cloud_dark or is_swapped


def _score(codes: Array, light: Light) -> float:
    clear = codes == CLEAR
    bright = _rank(light.visible, codes == CLOUD, clear) - 0.5
    snowy = _rank(light.visible, codes == SNOW, clear) - 0.5
    dark = 0.5 - _rank(light.infrared, codes == SHADOW, clear)
    unexplained = np.mean((codes == NO_DATA) & np.isfinite(light.visible))
    return bright + dark + min(snowy, 0) - 2 * float(unexplained)


def _recognise_probability(name: str, values: Array, light: Light | None) -> Recognition:
    top, codes = float(values.max()), MaskCodes().read_probability(values)(values)
    rank = _rank(light.visible, codes == CLOUD, codes == CLEAR) if light else 0.5
    if values.min() < 0 or top > NO_DATA:
        likely = [Codes.QA_PIXEL] if np.mean((values > 5000) | (values == 1)) > 0.9 else []
        raise _ask(name, tr("holds the value {value:g}", value=top), likely)
    if rank < 0.4:
        raise _ask(name, tr("is high where the image is dark"), [Codes.CLEAR_SCORE])
    if values.max(initial=0, where=values != NO_DATA) > 1 and not (
        rank > 0.7 and np.unique(values).size > 50
    ):
        raise _ask(name, tr("holds the value {value:g}", value=top), [Codes.PROBABILITY, Codes.HLS])
    text = tr(
        "“{name}” is taken for a probability, with cloud above one half. Set “Probability "
        "threshold” to change that."
    )
    return Recognition(Codes.PROBABILITY, text.format(name=name))


def _recognise_black_and_white(
    name: str, values: Array, light: Light | None, is_classes: bool
) -> Recognition:
    white = values == NO_DATA
    if light and np.isfinite(light.visible[white]).mean() < 0.5:
        return Recognition(Codes.UNCLOUDED)
    rank = _rank(light.visible, white, ~white) if light else 0.5
    # Labels of some ground leave most of the rest as no data, and that may be brighter.
    if abs(rank - 0.5) > 0.3 and white.mean() < 0.85 and not is_classes:
        likely = Codes.NONZERO_CLOUD if rank > 0.5 else Codes.ZERO_CLOUD
        raise _ask(name, tr("holds only 0 and 255"), [likely])
    text = tr("255 in “{name}” is taken as no data. If it is cloud, set “Mask codes” to “{codes}”.")
    return Recognition(Codes.UNCLOUDED, text.format(name=name, codes=Codes.NONZERO_CLOUD.label))


def _ask(name: str, cause: str, likely: list[Codes]) -> UncloudedError:
    message = tr(
        "“{name}” {cause}, so it is not a mask that can be read as it is: set “Mask codes” "
        "(MASK_CODES) to the tool that made it, or list its values.",
        name=name,
        cause=cause,
    )
    if likely:
        message += " " + tr("It looks like “{codes}”.", codes=likely[0].label)
    answers = [Answer(codes.label, {"MASK_CODES": list(Codes).index(codes)}) for codes in likely]
    return UncloudedError(message, "mask", answers)
