"""The candidates for a series' dates, from a list or from a folder."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import NamedTuple

from ....core.base.addresses import find_url, hide_secrets
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.scenes.scene import Needs
from ....core.sensors.bands import find_sensor
from ...files import read_start, short_name
from ...formats.bundle import check_zip
from ...formats.containers import list_cube_dates
from ...formats.remote import open_raster
from ...grids.area import WHOLE_IMAGE, Region
from ..describe import describe_scene
from ..discovery import find_scenes
from ..image import Image, Images, list_images, locate_source
from ..naming import name_raster_bands
from ..products.product import Hints
from ..recognise import is_product, is_whole_product
from ..references import group_band_files
from ..spec import SceneSpec

_ENDING = re.compile(r"(_MTL)?(\.tar)?\.[a-z]\w{0,3}$", re.IGNORECASE)


class Choices(NamedTuple):
    """What the user says of all the dates. Products that have metadata need none of it."""

    bands: Mapping[str, int] = {}
    scale: float | None = None
    offset: float | None = None
    sensor: str = ""
    use_quality: bool = False
    region: Region = WHOLE_IMAGE


class Entry(NamedTuple):
    image: Image
    number: str = ""  # of its date, in a file that holds several

    @property
    def path(self) -> str:
        return os.fspath(self.image.path).rstrip("/\\")

    @property
    def name(self) -> str:
        return short_name(self.path)

    @property
    def label(self) -> str:
        """Its name in a message, which tells it from the other dates of its file."""
        return f"{self.name} ({self.number})" if self.number else self.name

    @property
    def is_product(self) -> bool:
        if self.image.bands:
            return False
        return bool(self.number) or (os.path.exists(self.path) and is_product(self.path))

    def describe(self, choices: Choices, needs: Needs, feedback: Feedback) -> SceneSpec:
        """Its own scale and offset come before those of the `choices`."""
        scale = choices.scale if self.image.scale is None else self.image.scale
        offset = choices.offset if self.image.offset is None else self.image.offset
        if self.is_product:
            hints = Hints("", self.number, find_sensor(choices.sensor), scale, offset)
            if not choices.region and read_start(self.path).startswith(b"PK"):
                check_zip(self.path, feedback)
            # A season's zips would fill the disk if all were unpacked at once.
            return describe_scene(
                self.path, feedback, needs, region=choices.region, hints=hints, in_place=True
            )
        image = replace(
            self.image, bands=self.image.bands or choices.bands, scale=scale, offset=offset
        )
        return describe_scene(image, feedback, needs, region=choices.region)


@contextmanager
def naming_errors(path: str) -> Iterator[None]:
    """Among many dates, every message must say which it is about."""
    try:
        yield
    except UncloudedError as error:
        name = short_name(path)
        text = str(error) if name in str(error) else f"{name}: {error}"
        raise UncloudedError(text, error.field, error.answers) from None


def is_folder(inputs: Images) -> bool:
    return isinstance(inputs, (str, os.PathLike)) and os.path.isdir(inputs)


def list_entries(inputs: Images, skip: str, feedback: Feedback) -> list[Entry]:
    """The folder `skip` is not searched."""
    if is_folder(inputs):
        folder = os.path.realpath(list_images(inputs)[0].path)
        paths = dict.fromkeys(scene.path for scene in find_scenes(folder, feedback, skip=skip))
        images = [Image(path) for path in paths]
    else:
        images = list_images(inputs)
        sources = [locate_source(image) for image in images]
        with suppress(UncloudedError):
            # Products are slow to open, and are never single bands that need joining.
            if not any(is_whole_product(source.path) for source in sources):
                images = group_band_files(images, sources, feedback)
    return [Entry(image, number) for image in images for number in _number_dates(image, feedback)]


def _number_dates(image: Image, feedback: Feedback) -> list[str]:
    path, count = os.fspath(image.path), 0
    with suppress(UncloudedError):
        if path.lower().endswith(".nc"):
            count = len(list_cube_dates(path))
        elif not image.bands and (find_url(path) or not is_product(path)):
            count = len(name_raster_bands(open_raster(path, feedback)).dates)
    return [str(number + 1) for number in range(count)] if count > 1 else [""]


def name_entries(entries: Sequence[Entry]) -> list[str]:
    """For their outputs. They differ even where letter case does not count."""
    names: list[str] = []
    for entry in entries:
        folder = os.path.basename(os.path.dirname(hide_secrets(entry.path)))
        stem = folder if entry.name.startswith("MTD_MSI") else entry.name
        stem = _ENDING.sub("", stem) + (f"_{entry.number}" if entry.number else "")
        taken = [other.casefold() for other in names]
        choices = (stem, f"{folder}_{stem}", f"{stem}_{len(names) + 1}")
        names.append(next(choice for choice in choices if choice.casefold() not in taken))
    return names
