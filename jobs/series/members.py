"""The dates of a series: finding them, and giving each an image that can be read and a mask."""

from __future__ import annotations

import datetime
import hashlib
import os
import re
from collections.abc import Sequence
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple, Union

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.sensors.dates import guess_date, read_date
from ...core.series.mosaic import MAX_DATES
from ...rasters.files import PathLike
from ...rasters.formats.containers import list_cube_dates
from ...rasters.reading.joining import group_band_files
from ...rasters.sources.as_raster import is_whole_product
from ...rasters.sources.discovery import find_scenes
from ...rasters.sources.image import Image, ImageLike, as_image, open_once
from ...rasters.sources.recognise import is_product
from ...rasters.sources.tags import DATE_KEY
from ..detecting.automatic import detect_clouds
from ..importing import import_product
from .running import run_tasks

Inputs = Union[PathLike, Sequence[ImageLike]]

_MASK_NAME = re.compile(
    r"[_. -](mask|bad|truth|scl|qa60|fmask|udm2?|qa_pixel)\.\w+$", re.IGNORECASE
)
_ENDING = re.compile(r"(_MTL)?(\.tar)?\.\w{1,4}$", re.IGNORECASE)


class Member(NamedTuple):
    name: str  # of its outputs, with no extension
    image: Image
    mask: Image
    day: datetime.date
    files: tuple[str, ...]
    stamp: str  # changes with its files


@dataclass(frozen=True)
class _Preparation:
    """What an executor's worker needs, so it must all pickle."""

    name: str
    image: Image
    mask: Image | None
    files: tuple[str, ...]
    cube_date: str
    folder: str

    def stamp(self) -> str:
        facts: list[object] = [self.image, self.mask, self.cube_date]
        for path in (*self.files, *([self.mask.path] if self.mask else [])):
            with suppress(OSError):
                facts.append((os.stat(path).st_size, os.stat(path).st_mtime_ns))
        return hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]


def _prepare(task: _Preparation, feedback: Feedback | None = None) -> Member:
    """A file that an earlier run finished is used again."""
    feedback, stamp, image = (feedback or Feedback()).silent(), task.stamp(), task.image
    path = os.fspath(image.path)
    try:
        if not image.bands and os.path.exists(path) and is_product(path):
            imported = os.path.join(task.folder, f"{stamp}.tif")
            if not os.path.exists(imported):
                import_product(
                    path,
                    imported,
                    date=task.cube_date,
                    feedback=feedback.part(0, 0.5),
                    scale=image.scale,
                    offset=image.offset,
                )
            image = Image(imported)
        day = read_date(image.open().metadata, path, DATE_KEY)
        if task.mask and guess_date(os.path.basename(task.mask.path)) not in ("", day.isoformat()):
            text = tr(
                "“{mask}” is named for another date than “{name}”: give the masks in the "
                "order of the dates."
            )
            names = os.path.basename(task.mask.path), os.path.basename(path)
            raise UncloudedError(text.format(mask=names[0], name=names[1]), "mask")
        mask = task.mask or Image(os.path.join(task.folder, f"{stamp}_mask.tif"))
        if not task.mask and not os.path.exists(mask.path):
            detect_clouds(image, mask.path, feedback=feedback.part(0.5, 1))
    except UncloudedError as error:
        name = os.path.basename(path)
        text = str(error) if name in str(error) else f"{name}: {error}"
        raise UncloudedError(text, error.field, error.answers) from None
    return Member(task.name, image, mask, day, task.files, stamp)


def _list_sources(
    inputs: Inputs, skip: str, feedback: Feedback
) -> list[tuple[Image, tuple[str, ...], str]]:
    """Each date's image, all its files, and its number in a cube."""
    if isinstance(inputs, (str, os.PathLike)) and os.path.isdir(inputs):
        scenes = find_scenes(os.path.realpath(inputs), feedback, skip=skip)
        return [(Image(s.path), s.files, s.date) for s in scenes if not _MASK_NAME.search(s.name)]
    given = [
        as_image(each) for each in ([inputs] if isinstance(inputs, (str, os.PathLike)) else inputs)
    ]
    with suppress(UncloudedError):
        # Products are slow to open, and are never single bands that need joining.
        has_product = any(is_whole_product(os.fspath(image.path)) for image in given)
        joined = given if has_product else group_band_files([open_once(image) for image in given])
        if len(joined) < len(given):
            given = [_close(image) for image in joined]
    sources = []
    for image in given:
        parts = [image, *(as_image(b) for b in image.bands.values() if not isinstance(b, int))]
        files = tuple(os.fspath(part.path) for part in parts)
        days = list_cube_dates(files[0]) if files[0].lower().endswith(".nc") else []
        numbers = map(str, range(1, len(days) + 1)) if len(days) > 1 else [""]
        sources += [(image, files, number) for number in numbers]
    return sources


def _close(image: Image) -> Image:
    """A plain description again, which pickles."""
    bands = {r: b if isinstance(b, int) else _close(as_image(b)) for r, b in image.bands.items()}
    return Image(image.path, bands, image.scale, image.offset, image.nodata, image.crs)


def _name_outputs(sources: Sequence[tuple[Image, tuple[str, ...], str]]) -> list[str]:
    names: list[str] = []
    for image, _, number in sources:
        folder, name = os.path.split(os.fspath(image.path).rstrip("/\\"))
        stem = os.path.basename(folder) if name.startswith("MTD_MSI") else name
        stem = _ENDING.sub("", stem) + (f"_{number}" if number else "")
        taken = [other.casefold() for other in names]
        choices = (stem, f"{os.path.basename(folder)}_{stem}", f"{stem}_{len(names) + 1}")
        names.append(next(choice for choice in choices if choice.casefold() not in taken))
    return names


def prepare_members(
    inputs: Inputs,
    masks: Sequence[ImageLike],
    folder: str,
    executor: Executor | None,
    feedback: Feedback,
    *,
    skip: str = "",
) -> list[Member]:
    """In the order given. `folder` takes what is imported or detected. `skip` is not searched."""
    sources = _list_sources(inputs, skip, feedback)
    if not 0 < len(sources) <= MAX_DATES:
        text = tr("{count} dates were found: give from 1 to {most} images of one place.")
        raise UncloudedError(text.format(count=len(sources), most=MAX_DATES))
    if masks and len(masks) != len(sources):
        text = tr(
            "There are {masks} masks for {images} dates: give one for each, in the same order, "
            "or none."
        )
        raise UncloudedError(text.format(masks=len(masks), images=len(sources)), "mask")
    given: list[Image | None] = [as_image(mask) for mask in masks]
    given = given or [None] * len(sources)
    tasks = [
        _Preparation(name, image, mask, files, number, folder)
        for name, (image, files, number), mask in zip(_name_outputs(sources), sources, given)
    ]
    return run_tasks(_prepare, tasks, executor, feedback)
