"""Opening arrays as a scene. Their bands and units are told by the same rules as a file's."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, Callable

import numpy as np

from ..arrays.band import Array, Band, Pixels
from ..arrays.threads import map_blocks
from ..arrays.windows import (
    ReadMask,
    Window,
    cut_window,
    join_windows,
    read_past_edge,
    split_window,
)
from ..base.errors import UncloudedError
from ..base.feedback import Feedback
from ..masks.codes import LEGEND, NO_DATA
from ..scenes.needs import Needs
from ..scenes.scene import BandFacts, Scene, Site, guess_pixel_size
from ..sensors.band_names import is_quality_name, name_bands
from ..sensors.bands import COLOURS, LEVEL_KEY, ROLES, SURFACE
from ..sensors.stored import Holder, StoredBand, find_classes, judge_units, warn_of_units
from ..sensors.sun import Sun, read_sun
from .containers import Container, Plane
from .gaps import find_gaps
from .image import Image, as_image, unpack
from .labelled import is_labelled

_SAMPLE_PIXELS = 100_000
BLOCK_SIZE = (1024, 1024)
_NO_NEEDS = Needs()


class ArrayScene:
    """A scene, and the container that its results go back into."""

    def __init__(
        self,
        given: Any,
        feedback: Feedback,
        needs: Needs = _NO_NEEDS,
        *,
        name: str = "image",
        like: ArrayScene | None = None,
    ) -> None:
        """Open arrays as a scene. `like` is the image whose pixels another date must share."""
        image = as_image(given)
        self.container = unpack(image.data)
        if like:
            like.require_match(self.container, name)
        self._planes = _list_planes(image, self.container)
        gaps = find_gaps(self._planes, black_is_value=needs.black_is_value)
        bands, roles = _describe_bands(image, name, self._planes, gaps, needs, feedback)
        site = like.scene.site if like else _find_site(image, self.container, roles)

        def read_band(band: BandFacts, window: Window) -> Band:
            whole = Pixels(np.asarray(self._planes[band.address].values), gaps[band.address])
            values, missing = _read_window(whole, window)
            return Band(values, band.units.scale, band.units.offset, missing)

        def read_bands(bands: Sequence[BandFacts], window: Window) -> list[Band]:
            return [read_band(band, window) for band in bands]

        tags = self.container.tags
        sun = Sun(*image.sun) if image.sun else read_sun(tags)
        is_surface = image.is_surface or tags.get(LEVEL_KEY) == SURFACE
        self.scene: Scene = Scene(
            name, site, bands, roles, read_bands, site.pixels, sun, is_surface
        )

    def require_match(self, other: Container, name: str) -> None:
        if not self.container.matches(other):
            raise UncloudedError(
                f"The {name} does not have the image's pixels: resample it to them first, as "
                "with rioxarray's `reproject_match`."
            )

    def open_others(self, images: Iterable[Image], feedback: Feedback) -> list[Scene]:
        needs = Needs(takes_pictures=True)
        return [
            ArrayScene(image, feedback, needs, name=f"reference {number}", like=self).scene
            for number, image in enumerate(images, 1)
        ]

    def open_mask(self, mask: Any) -> ReadMask:
        """A reader of a mask in memory. True is cloud, and what is NaN or masked is no data."""
        is_wrapped = is_labelled(mask) or np.ndim(mask) == 3
        container = unpack(mask if is_wrapped else {"mask": mask})
        self.require_match(container, "mask")
        values = container.planes[0].values
        codes = np.where(np.isnan(values) | np.ma.getmask(values), np.uint8(NO_DATA), values)
        if len(container.planes) > 1 or not np.isin(codes, [*LEGEND, NO_DATA]).all():
            raise UncloudedError(
                "The mask is not in Unclouded's codes: give one array of 0 clear, 1 cloud, "
                "2 shadow, 3 snow and 255 no data.",
                "mask",
            )
        whole = Pixels(codes.astype(np.uint8))

        def read_mask(window: Window) -> Array:
            pixels = _read_window(whole, window)
            return np.where(pixels.gaps(), np.uint8(NO_DATA), pixels.values)

        return read_mask

    def gather(
        self,
        read: Callable[[Window], Sequence[Array]],
        feedback: Feedback,
        size: tuple[int, int] | None = None,
    ) -> list[Array]:
        """Piece together what `read` gives of each block."""
        whole = self.scene.site.pixels
        blocks = split_window(whole, *(size or BLOCK_SIZE))
        return join_windows(whole, blocks, map_blocks(blocks, read, feedback, heavy=True))

    def wrap_image(self, values: Array, missing: Array, places: Iterable[int] = ()) -> Any:
        """Wrap (bands, rows, columns) stored values like the input, for some bands or all."""
        chosen = zip(places or range(len(self._planes)), map(Pixels, values, missing))
        stored = {place: self._planes[place].store(pixels) for place, pixels in chosen}
        first = self._planes[next(iter(stored))]
        return self.container.wrap_image(stored, first.marker if missing.any() else None)


def _read_window(whole: Pixels, window: Window) -> Pixels:
    def read(part: Window) -> Pixels:
        missing = None if whole.missing is None else cut_window(whole.missing, part)
        return Pixels(cut_window(whole.values, part), missing)

    return read_past_edge(read, window, Window(0, 0, *whole.values.shape[::-1]))


def _list_planes(image: Image, container: Container) -> list[Plane]:
    """The container's bands, with the caller's names and no-data value."""
    planes = list(container.planes)
    names = [str(plane.name) for plane in planes]
    if isinstance(image.bands, Mapping):
        for role, number in image.bands.items():
            if number not in range(1, len(planes) + 1):
                raise UncloudedError(f"There is no band {number}: count from 1 to {len(planes)}.")
            names[number - 1] = role
    elif len(image.bands) == len(planes):
        names = list(map(str, image.bands))
    elif len(image.bands):
        raise UncloudedError(
            f"There are {len(image.bands)} names for {len(planes)} bands: give one for each, and "
            "put the bands along the first axis."
        )
    planes = [plane._replace(name=name) for plane, name in zip(planes, names)]
    if image.nodata is not None:
        planes = [plane._replace(nodata=image.nodata) for plane in planes]
    return planes


def _sample(plane: Plane, gaps: Array | None) -> Array:
    # An odd stride does not fall into step with the columns.
    chosen = np.s_[:: plane.values.size // _SAMPLE_PIXELS | 1]
    values = np.asarray(plane.values).flat[chosen]
    return values[(values != 0) & (True if gaps is None else ~gaps.flat[chosen])]


def _describe_bands(
    image: Image,
    name: str,
    planes: Sequence[Plane],
    gaps: Sequence[Array | None],
    needs: Needs,
    feedback: Feedback,
) -> tuple[list[BandFacts], dict[str, BandFacts]]:
    """All the bands, and the band for each role."""
    names = tuple(plane.name for plane in planes)
    naming = name_bands(names)
    if naming.dates:
        raise UncloudedError(f"The {name} holds {len(naming.dates)} dates: select one's bands.")
    is_unnamed = len(planes) == len(COLOURS) and not (any(names) or needs.unnamed)
    places = (
        {role: place for place, role in enumerate(COLOURS)} if is_unnamed else dict(naming.roles)
    )
    if isinstance(image.bands, Mapping):
        places.update({role: number - 1 for role, number in image.bands.items()})
    if missing := needs.find_lacking(places):
        raise UncloudedError(
            f"The {name} has no band named “{missing[0]}”: name its bands from {', '.join(ROLES)}, "
            "as with `Image(data, bands=[…])`.",
            missing[0],
        )
    roles = {place: role for role, place in places.items()}
    stored = [
        StoredBand(
            Holder(name, names),
            roles.get(place, ""),
            names[place],
            plane.file_dtype or plane.values.dtype,
            partial(_sample, plane, gaps[place]),
            plane.scale,
            plane.offset,
            is_quality=is_quality_name(names[place]),
        )
        for place, plane in enumerate(planes)
    ]
    units, question = judge_units(
        stored, image.scale, image.offset, takes_counts=needs.takes_pictures
    )
    if question and not all(units[places[role]].is_known for role in needs.roles if role in places):
        raise question
    warn_of_units(units, feedback)
    is_empty = [gap is not None and bool(gap.all()) for gap in gaps]
    classes = find_classes(stored)
    bands = [
        BandFacts(
            place,
            band.role,
            units[place],
            planes[place].values.dtype,
            band.label,
            is_tagged=band.has_units,
            is_empty=is_empty[place] and not all(is_empty),
            is_quality=classes[place],
        )
        for place, band in enumerate(stored)
    ]
    return bands, {role: bands[place] for role, place in places.items()}


def _find_site(image: Image, container: Container, roles: Collection[str]) -> Site:
    steps = container.measure_steps(container.pixels)
    usual = guess_pixel_size(container.pixels, roles)
    measured = usual if steps is None else math.sqrt(abs(np.linalg.det(steps)))
    size = measured if image.pixel_size is None else image.pixel_size
    if not (np.ndim(size) == 0 and 0 < size < math.inf):
        raise UncloudedError(f"The pixel size is {size}: give one number of metres, above 0.")
    site = Site(container.pixels, size, container.locate, container.measure_steps)
    if steps is None and image.pixel_size:
        site = site._replace(measure_steps=lambda window: np.diag([size, -size]))
    if image.place:
        site = site._replace(locate=lambda window: image.place)
    return site
