"""Describing the dates of a series, from a list or from a folder."""

from __future__ import annotations

import datetime
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.clouds.settings import REQUIRED_ROLES, ROLES
from ...core.scenes.scene import Needs
from ...core.sensors.dates import guess_date
from ...core.series.mosaic import MAX_DATES
from ..files import PathLike
from ..formats.containers import list_cube_dates
from .describe import describe_scene
from .discovery import find_scenes
from .image import Image, Images, list_images, locate_source
from .products.product import Hints
from .recognise import is_product, is_whole_product
from .references import group_band_files
from .source import Source
from .spec import SceneSpec

_MASK_NAME = re.compile(
    r"[_. -](mask|bad|truth|scl|qa60|fmask|udm2?|qa_pixel)\.\w+$", re.IGNORECASE
)
_ENDING = re.compile(r"(_MTL)?(\.tar)?\.\w{1,4}$", re.IGNORECASE)


def describe_series(
    inputs: Images, masks: Images, feedback: Feedback, *, skip: str = ""
) -> list[SceneSpec]:
    """In the order given, each named for its outputs. The folder `skip` is not searched."""
    dates, opened = _list_dates(inputs, skip, feedback)
    given = list_images(masks)
    if not 0 < len(dates) <= MAX_DATES:
        text = tr("{count} dates were found: give from 1 to {most} images of one place.")
        raise UncloudedError(text.format(count=len(dates), most=MAX_DATES))
    if given and len(given) != len(dates):
        text = tr(
            "There are {masks} masks for {images} dates: give one for each, in the same order, "
            "or none."
        )
        raise UncloudedError(text.format(masks=len(given), images=len(dates)), "mask")
    specs = []
    for index, (name, (image, number)) in enumerate(zip(_name_outputs(dates), dates)):
        feedback.check_cancelled()
        with naming_errors(image.path):
            spec = _describe_date(image, number, opened, feedback.quiet(), has_mask=bool(given))
            day = spec.day
            if given:
                _require_same_day(given[index], image, day)
                spec = spec.with_mask(given[index], feedback.quiet())
        specs.append(replace(spec, name=name))
    return specs


@contextmanager
def naming_errors(path: PathLike) -> Iterator[None]:
    """Among many dates, every message must say which it is about."""
    try:
        yield
    except UncloudedError as error:
        name = os.path.basename(path)
        text = str(error) if name in str(error) else f"{name}: {error}"
        raise UncloudedError(text, error.field, error.answers) from None


def _describe_date(
    image: Image, number: str, opened: Sequence[Source], feedback: Feedback, *, has_mask: bool
) -> SceneSpec:
    path = os.fspath(image.path)
    needs = Needs() if has_mask else Needs(REQUIRED_ROLES, ROLES)
    if image.bands or not (os.path.exists(path) and is_product(path)):
        return describe_scene(image, feedback, needs, opened=opened)
    hints = Hints(date=number, scale=image.scale, offset=image.offset)
    return describe_scene(path, feedback, needs, hints=hints)


def _require_same_day(mask: Image, image: Image, day: datetime.date) -> None:
    if guess_date(os.path.basename(mask.path)) not in ("", day.isoformat()):
        message = tr(
            "“{mask}” is named for another date than “{name}”: give the masks in the order of "
            "the dates.",
            mask=os.path.basename(mask.path),
            name=os.path.basename(image.path),
        )
        raise UncloudedError(message, "mask")


def _list_dates(
    inputs: Images, skip: str, feedback: Feedback
) -> tuple[list[tuple[Image, str]], list[Source]]:
    """Each date's image and its number in a cube, and the sources that were opened to tell."""
    if isinstance(inputs, (str, os.PathLike)) and os.path.isdir(inputs):
        scenes = find_scenes(os.path.realpath(inputs), feedback, skip=skip)
        return [(Image(s.path), s.date) for s in scenes if not _MASK_NAME.search(s.name)], []
    given = list_images(inputs)
    opened = [locate_source(image) for image in given]
    with suppress(UncloudedError):
        # Products are slow to open, and are never single bands that need joining.
        if not any(is_whole_product(source.path) for source in opened):
            given = group_band_files(given, opened, feedback)
    dates = []
    for image in given:
        path = os.fspath(image.path)
        days = list_cube_dates(path) if path.lower().endswith(".nc") else []
        numbers = map(str, range(1, len(days) + 1)) if len(days) > 1 else [""]
        dates += [(image, number) for number in numbers]
    return dates, opened


def _name_outputs(dates: Sequence[tuple[Image, str]]) -> list[str]:
    names: list[str] = []
    for image, number in dates:
        folder, name = os.path.split(os.fspath(image.path).rstrip("/\\"))
        stem = os.path.basename(folder) if name.startswith("MTD_MSI") else name
        stem = _ENDING.sub("", stem) + (f"_{number}" if number else "")
        taken = [other.casefold() for other in names]
        choices = (stem, f"{os.path.basename(folder)}_{stem}", f"{stem}_{len(names) + 1}")
        names.append(next(choice for choice in choices if choice.casefold() not in taken))
    return names
