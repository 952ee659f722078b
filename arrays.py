"""Unclouded on numpy and xarray. It reads no files, and needs no GDAL.

An image is a mapping from roles such as "red" to (rows, columns) arrays, an xarray `DataArray` or
`Dataset` with named bands, or an `Image`, which can also give names, units and the pixel size.
Results come back in the same kind of container, type and units. A mask has 0 for clear, 1 for
cloud, 2 for shadow, 3 for snow and 255 for no data. All the dates of a call share their pixels.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .core.arrays.band import Array, stack_bands
from .core.arrays.windows import Window
from .core.base.errors import UncloudedError
from .core.base.feedback import LOGGED, Feedback
from .core.base.settings import Settings
from .core.clouds.settings import DetectSettings
from .core.dates.screening import FirstMask, MaskPolicy
from .core.detectors.methods import method_of
from .core.filling.alpha import Pair
from .core.filling.blend import MAX_REFERENCES
from .core.filling.masking import prepare_fill, start_from
from .core.filling.settings import FillSettings, RemovalSettings
from .core.haze.lifting import require_haze, without_haze
from .core.memory.image import Image, count_days, list_dates, mark_day, order_masks, read_day
from .core.memory.scenes import ArrayScene
from .core.published.hsv import HsvSettings
from .core.published.multiband import MultibandSettings
from .core.published.restore import RestoreSettings, restore_bands
from .core.published.threshold import ThresholdSettings
from .core.scenes.needs import Needs
from .core.series.mosaic import MAX_DATES, Mosaic
from .core.series.season import screen_dates
from .core.series.settings import CompositeSettings

__all__ = [
    "Composite",
    "Filled",
    "Image",
    "Restored",
    "composite_images",
    "detect_clouds",
    "detect_hsv",
    "detect_multiband",
    "detect_threshold",
    "fill_image",
    "remove_clouds",
    "remove_haze",
    "restore_image",
]

_AUTOMATIC = DetectSettings()
_REFLECTANCE = method_of(_AUTOMATIC).list_needs(_AUTOMATIC)
_ANY_IMAGE = Needs(takes_pictures=True)


class Restored(NamedTuple):
    """The restored image, and the α of each band."""

    image: Any
    alphas: list[float]


class Filled(NamedTuple):
    """The filled image, the mask that was filled, and where each pixel came from.

    In `source`, 0 is the image itself, 1, 2, … the references, 101, 102, … the same where they
    are veiled, 251 changed ground that was kept, 252 the image with its haze taken out, 253 a
    veiled pixel that was kept, 254 interpolation and 255 no data.
    """

    image: Any
    mask: Any
    source: Any


class Composite(NamedTuple):
    """The mosaic, each pixel's date counted from 1 in the order given, and its clear looks.

    In `source`, an estimate has 100 added, or 1000 if there are over 100 dates.
    """

    image: Any
    source: Any
    looks: Any


def detect_clouds(
    image: Any, settings: DetectSettings | None = None, *, feedback: Feedback = LOGGED
) -> Any:
    """Find cloud, shadow and snow, with no tuning.

    Parameters
    ----------
    image : image
        It needs red and nir, and does better with more bands.
    settings : DetectSettings, optional
    feedback : Feedback, optional

    Returns
    -------
    numpy.ndarray or xarray.DataArray
        The mask.
    """
    return _detect(image, settings or _AUTOMATIC, feedback)


def detect_multiband(
    image: Any, settings: MultibandSettings | None = None, *, feedback: Feedback = LOGGED
) -> Any:
    """Find cloud by the thresholds T1-T10 of Xie et al. (2018).

    Parameters
    ----------
    image : image
        With the bands of the tests that are switched on.
    settings : MultibandSettings, optional
    feedback : Feedback, optional

    Returns
    -------
    numpy.ndarray or xarray.DataArray
        The mask.
    """
    return _detect(image, settings or MultibandSettings(), feedback)


def detect_hsv(
    image: Any, settings: HsvSettings | None = None, *, feedback: Feedback = LOGGED
) -> Any:
    """Find cloud by the hue and value of a false-colour picture, after Li and Li (2011).

    Parameters
    ----------
    image : image
        It needs red, swir16 and cirrus.
    settings : HsvSettings, optional
    feedback : Feedback, optional

    Returns
    -------
    numpy.ndarray or xarray.DataArray
        The mask.
    """
    return _detect(image, settings or HsvSettings(), feedback)


def detect_threshold(
    image: Any, settings: ThresholdSettings | None = None, *, feedback: Feedback = LOGGED
) -> Any:
    """Find cloud and shadow by grey level, after Tian et al. (2007).

    Parameters
    ----------
    image : image
        It needs nir.
    settings : ThresholdSettings, optional
    feedback : Feedback, optional

    Returns
    -------
    numpy.ndarray or xarray.DataArray
        The mask.
    """
    return _detect(image, settings or ThresholdSettings(), feedback)


def restore_image(
    image: Any,
    mask: Any,
    reference: Any,
    settings: RestoreSettings | None = None,
    *,
    feedback: Feedback = LOGGED,
) -> Restored:
    """Replace masked pixels with α × another date, after Tian et al. (2007).

    Parameters
    ----------
    image : image
    mask : numpy.ndarray or xarray.DataArray
    reference : image
        Another date, with the same bands.
    settings : RestoreSettings, optional
    feedback : Feedback, optional

    Returns
    -------
    Restored
    """
    settings = settings or RestoreSettings()
    ours = ArrayScene(image, feedback)
    others = ours.open_others(list_dates(reference), feedback)
    if len(others) != 1:
        raise UncloudedError("α takes one reference: choose one, or use `fill_image`.", "reference")
    pair = Pair(ours.scene, others[0]).coregister(feedback.part(0, 0), moves=settings.register)
    read_mask = ours.open_mask(mask)
    alphas = pair.find_alphas(settings.alpha, read_mask, feedback.part(0, 0.2))

    def read(window: Window) -> list[Array]:
        codes = read_mask(window)
        pixels = restore_bands(*pair.read(window), codes, alphas, replace=settings.replace)
        return [pixels.values, pixels.gaps()]

    values, missing = ours.gather(read, feedback.part(0.2, 1))
    return Restored(ours.wrap_image(values, missing), alphas)


def fill_image(
    image: Any,
    mask: Any,
    references: Any,
    settings: FillSettings | None = None,
    *,
    feedback: Feedback = LOGGED,
) -> Filled:
    """Predict the ground under a mask's cloud and shadow from other dates, with no seam.

    Parameters
    ----------
    image : image
    mask : numpy.ndarray or xarray.DataArray
    references : image or list of images
        Other dates. Each step of xarray's `time` is one.
    settings : FillSettings, optional
    feedback : Feedback, optional

    Returns
    -------
    Filled
    """
    settings = settings or FillSettings()
    ours = ArrayScene(image, feedback)
    first = start_from(ours.open_mask(mask), settings)
    return _fill(ours, first, references, _AUTOMATIC, settings, feedback)


def remove_clouds(
    image: Any,
    references: Any,
    settings: FillSettings | None = None,
    *,
    detection: DetectSettings | None = None,
    feedback: Feedback = LOGGED,
) -> Filled:
    """Find cloud and shadow on every date, let the dates judge each other, and fill.

    Parameters
    ----------
    image : image
        It needs red and nir.
    references : image or list of images
        Other dates. Each step of xarray's `time` is one.
    settings : RemovalSettings or FillSettings, optional
    detection : DetectSettings, optional
    feedback : Feedback, optional

    Returns
    -------
    Filled
    """
    settings = replace(settings or RemovalSettings(), widen=True)
    ours = ArrayScene(image, feedback, _REFLECTANCE)
    first = FirstMask(MaskPolicy.ADVISORY)
    return _fill(ours, first, references, detection or _AUTOMATIC, settings, feedback)


def remove_haze(
    image: Any, *, references: Any = (), second_opinion: bool = False, feedback: Feedback = LOGGED
) -> Any:
    """Subtract thin cloud and haze.

    Parameters
    ----------
    image : image
        It needs blue, red and nir.
    references : image or list of images, optional
        Other dates, which help to tell haze from bright ground.
    second_opinion : bool, optional
        Average the automatic detector with ukis-csmask's U-Net, which must be installed.
    feedback : Feedback, optional

    Returns
    -------
    image
    """
    ours = ArrayScene(image, feedback, _REFLECTANCE)
    others = ours.open_others(list_dates(references), feedback)
    detection = DetectSettings(second_opinion=second_opinion)
    haze = require_haze(ours.scene, others, detection, feedback.part(0, 0.4))
    clear = without_haze(ours.scene, haze)
    values, missing = ours.gather(
        lambda window: stack_bands(clear.read_all(window)), feedback.part(0.4, 1)
    )
    return ours.wrap_image(values, missing)


def composite_images(
    images: Any,
    settings: CompositeSettings | None = None,
    *,
    dates: Sequence[Any] = (),
    masks: Any = (),
    date: Any = None,
    feedback: Feedback = LOGGED,
) -> Composite:
    """Make one cloud-free image from many dates.

    Parameters
    ----------
    images : list of images, or xarray with a dimension `time`
    settings : CompositeSettings, optional
    dates : sequence of dates or of text, optional
        One for each image, unless they have a coordinate `time`.
    masks : list of masks, or xarray with a dimension `time`, optional
        One for each image. Without them, cloud is detected.
    date : date or text, optional
        The day to aim for, whose clear pixels are copied. By default it is the middle of the
        clear looks.
    feedback : Feedback, optional

    Returns
    -------
    Composite
    """
    settings = settings or CompositeSettings()
    given = list_dates(images)
    masks = list(masks) if isinstance(masks, np.ndarray) else masks
    given_masks = list_dates(masks)
    if not 0 < len(given) <= MAX_DATES or len(given_masks) not in (0, len(given)):
        raise UncloudedError(
            f"There are {len(given)} images and {len(given_masks)} masks: give from 1 to "
            f"{MAX_DATES} images, with a mask for each or for none."
        )
    days = count_days(given, dates)
    given_masks = order_masks(given_masks, days)
    opened: list[ArrayScene] = []
    scenes = []
    for index, image in enumerate(given):
        like = opened[0] if opened else None
        opened.append(ArrayScene(image, feedback, _ANY_IMAGE, name=f"image {index + 1}", like=like))
        step = feedback.part(0, 0.3).step(index, len(given)).progress_only()
        mask = given_masks[index].data if given_masks else _detect(image, settings.detection, step)
        scenes.append(replace(opened[-1].scene, read_mask=opened[-1].open_mask(mask)))
    are_exact, screening = [bool(given_masks)] * len(scenes), feedback.part(0.3, 0.5)
    season = screen_dates(scenes, days, are_exact, screening, register=settings.register)
    target = None if date is None else read_day(date).toordinal()
    mosaic = Mosaic(season, target, settings, feedback.part(0.5, 0.75))
    model = opened[mosaic.model]

    def read(window: Window) -> list[Array]:
        image, source, looks = mosaic.read(window)
        return [image.values, image.gaps(), source, looks]

    values, missing, source, looks = model.gather(read, feedback.part(0.75, 1), mosaic.block_size)
    results = (
        model.wrap_image(values, missing, mosaic.places),
        model.container.wrap_layer(source, "source"),
        model.container.wrap_layer(looks, "looks"),
    )
    return Composite(*(mark_day(result, mosaic.target) for result in results))


def _detect(image: Any, settings: Settings, feedback: Feedback) -> Any:
    method = method_of(settings)
    ours = ArrayScene(image, feedback, method.list_needs(settings))
    detector = method.prepare(ours.scene, settings, feedback.part(0, 0.45))
    (mask,) = ours.gather(lambda window: [detector.read_mask(window)], feedback.part(0.45, 1))
    return ours.container.wrap_layer(mask, "mask")


def _fill(
    ours: ArrayScene,
    first: FirstMask,
    references: Any,
    detection: DetectSettings,
    settings: FillSettings,
    feedback: Feedback,
) -> Filled:
    others = ours.open_others(list_dates(references), feedback)
    if not 0 < len(others) <= MAX_REFERENCES:
        raise UncloudedError(f"Give from 1 to {MAX_REFERENCES} references.", "reference")
    filler = prepare_fill(ours.scene, first, others, detection, settings, feedback.part(0, 0.3))

    def read(window: Window) -> list[Array]:
        pixels, source, mask, _ = filler.read(window)
        return [pixels.values, pixels.gaps(), source, mask]

    values, missing, source, mask = ours.gather(read, feedback.part(0.3, 1), filler.block_size)
    wrap = ours.container.wrap_layer
    return Filled(ours.wrap_image(values, missing), wrap(mask, "mask"), wrap(source, "source"))
