"""One date as it was handed in, and what the user and the tool say of all the dates."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import NamedTuple

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr_later
from ...core.clouds.settings import NEEDS
from ...core.scenes.needs import Needs
from ...core.sensors.band_names import name_bands
from ...core.sensors.bands import find_sensor
from ...core.series.offsets import Levels
from ..files import read_start, short_name
from ..formats.bundle import check_zip
from ..grids.area import WHOLE_IMAGE, Region
from ..sources.describe import describe_scene
from ..sources.image import Image, ImageLike, locate_source
from ..sources.products.product import Hints
from ..sources.source import Source
from ..sources.spec import SceneSpec


class Choices(NamedTuple):
    """What the user says of all the dates. Products that have metadata need no bands or units."""

    bands: Mapping[str, int] = {}
    scale: float | None = None
    offset: float | None = None
    sensor: str = ""
    use_quality: bool = False
    region: Region = WHOLE_IMAGE
    masks: Sequence[ImageLike | None] = ()


class Use(NamedTuple):
    """What a tool wants of its dates."""

    needs: Needs = NEEDS  # of those that come with no mask
    skip: str = ""  # a folder that is not searched
    # A series has one date for each overpass. Otherwise each scene stands alone, and needs no day.
    is_series: bool = True
    like: SceneSpec | None = None  # the image, if the dates are its references
    takes_masks: bool = True  # otherwise the providers' masks are not looked for


class Kind(Enum):
    """What a file is. The values are for messages."""

    SCENE = ""
    QUALITY = tr_later("a quality layer or a mask")
    PICTURE = tr_later("a colour picture")
    ONE_BAND = tr_later("a single band")
    RESULT = tr_later("a result of Unclouded")


@dataclass(frozen=True)
class DateInput:
    """A file or product that may be a date. It pickles."""

    image: Image
    name: str  # within the folder that was searched, with / between folders
    files: tuple[str, ...] = ()  # all whose change is a change of it
    version: str = ""  # of those of its files that are on a server
    cloud_mask: str = ""  # its provider's, if its layout knows which file that is
    product: Hints | None = None  # if it is read as a product, and not as a plain raster
    kind: Kind = Kind.SCENE
    method: str = ""  # that made it, if it is a result
    has_metadata: bool = False  # that gives its units, so that other dates have no say in them
    sources: Sequence[Source] = ()  # that have been opened
    # What describing it has found.
    offset: float | None = None  # that it was read with, if one was set
    has_quality: bool = False  # among its own bands or files
    described: SceneSpec | None = None
    warnings: Sequence[str] = ()
    may_hold_offset: bool = False
    has_doubtful_tag: bool = False  # an offset that has proved stale on another date
    overcast_question: UncloudedError | None = None  # it is read as one, until that is settled
    index_peak: float = 0  # of a file of one index, by its tags
    levels: Levels = field(default_factory=dict)

    @property
    def path(self) -> str:
        return os.fspath(self.image.path).rstrip("/\\")

    @property
    def number(self) -> str:
        """Which of its file's dates it is, counted from 1, or "" if the file has only one."""
        return self.product.date if self.product else ""

    @property
    def label(self) -> str:
        """Its name in a message, which tells it from the other dates of its file."""
        name = short_name(self.path)
        return f"{name} ({self.number})" if self.number else name

    @property
    def spec(self) -> SceneSpec:
        if self.described is None:
            raise ValueError(f"{self.name} has not been described")
        return self.described

    def apply_choices(self, choices: Choices) -> tuple[Image, Hints | None]:
        """How to read it. Its own bands, scale and offset come before those of the `choices`."""
        scale = choices.scale if self.image.scale is None else self.image.scale
        offset = choices.offset if self.image.offset is None else self.image.offset
        if self.product:
            sensor = find_sensor(choices.sensor)
            return Image(self.path, crs=self.image.crs), self.product._replace(
                sensor=sensor, scale=scale, offset=offset
            )
        bands = self.image.bands or {**self._name_by_sensor(choices.sensor), **choices.bands}
        return replace(self.image, bands=bands, scale=scale, offset=offset), None

    def describe(self, choices: Choices, use: Use, feedback: Feedback) -> SceneSpec:
        """The scene as it reads alone."""
        image, hints = self.apply_choices(choices)
        # A season's zips would fill the disk if all were unpacked at once.
        in_place = bool(hints) and use.is_series
        if in_place and not choices.region and read_start(self.path).startswith(b"PK"):
            check_zip(self.path, feedback)
        return describe_scene(
            image,
            feedback,
            use.needs,
            region=choices.region,
            hints=hints,
            in_place=in_place,
            opened=self.sources,
        )

    def _name_by_sensor(self, name: str) -> dict[str, int]:
        """The roles that a sensor gives to the numbers in a stack's band names."""
        if not name:
            return {}
        bands = list((self.sources or [locate_source(self.image)])[0].open().bands.values())
        roles = name_bands([band.description for band in bands], sensor=find_sensor(name)).roles
        return {role: bands[place].number for role, place in roles.items()}


class PassedOver(NamedTuple):
    """An input that is no date, or cannot be used."""

    input: DateInput
    fault: UncloudedError | None = None  # None if it is of another kind than the dates


class Question(NamedTuple):
    """What the user has to settle before some dates can be used."""

    error: UncloudedError
    inputs: Sequence[DateInput]
