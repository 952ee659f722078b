"""A season as an animated GIF."""

from __future__ import annotations

import io
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.coarse import CoarseGrid
from ...core.arrays.filters import grow_flags
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.masks.codes import Classes
from ...core.masks.coding import Codes, MaskCodes
from ...core.scenes.needs import Needs
from ...core.scenes.scene import Scene
from ...rasters.files import PathLike
from ...rasters.grids.area import Area, Shapes
from ...rasters.intake.date_input import Choices, Use
from ...rasters.intake.dates import describe_dates
from ...rasters.intake.shapes import read_region
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.image import Image, Images
from ...rasters.sources.spec import SceneSpec
from ...rasters.sources.tags import METHOD_KEY
from ...rasters.writing.staging import Stage
from ..guard import guard_outputs
from ..preview.display import COMPOSITES
from .screening import find_area

LONGEST_SIDE = 1200  # pixels, at which 250 frames still fit the memory
# By a result's method, the folder beside it whose file is 1 or 2 where it is an estimate.
_ESTIMATES = {"fillseries": "masks", "periodmosaics": "borrowed"}
_OBSERVED = ("", "import", "fetch", "applymask")
_GLANCE = 100  # pixels across the copy of a date from which the stretch is fitted
_DARK, _BRIGHT = 1, 98  # percentiles of a date
_CLEARER = 25  # the percentile of the dates whose bright pixels set white, as cloud is brighter
_HEADROOM, _FOOTROOM, _GAMMA = 1.25, 0.7, 0.8
_MARK, _INK, _PAPER = (255, 150, 0), (255, 255, 255), (30, 30, 30)
_HATCHING = 16  # pixels between the dotted lines
_CAPTION, _LETTERS, _LEAST_WIDTH = 16, 2, 360  # pixels high, times as large as drawn, and pixels


@guard_outputs(others=["output"])
def animate_dates(
    inputs: Images,
    output: PathLike,
    *,
    size: int = 800,
    seconds: float = 0.6,
    bands: Mapping[str, int] | None = None,
    scale: float | None = None,
    offset: float | None = None,
    sensor: str = "",
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> list[str]:
    """Write a GIF with a frame for each date, all with one stretch. It needs Pillow.

    Parameters
    ----------
    inputs : folder, or list of paths or Images
        Rasters or products of one place, a filled series, or mosaics of periods.
    output : path
        Where to write the GIF.
    size : int, optional
        The longer side of a frame, in pixels.
    seconds : float, optional
        For how long each frame is shown.
    bands : mapping, optional
        Band numbers by role, for rasters that do not name their bands.
    scale, offset : float, optional
        Reflectance is stored × scale + offset. By default, they are told date by date.
    sensor : str, optional
        Such as "Sentinel-2", for band files whose numbers could be of several.
    extent, clip : Polygons, optional
        The study area.
    feedback : Feedback, optional

    Returns
    -------
    list of str
        The day of each frame.
    """
    _require_pillow()
    if not os.fspath(output).lower().endswith(".gif"):
        raise UncloudedError(tr("The animation is a GIF file: end its name in .gif."), "output")
    region = read_region(extent, clip, feedback)
    choices = Choices(bands or {}, scale, offset, sensor, region=region)
    needs = Needs(("red",), ("green", "blue", "nir", "swir16"), takes_pictures=True)
    use = Use(needs, takes_masks=False)
    specs = describe_dates(inputs, feedback, choices, use).require()
    specs.sort(key=lambda spec: (spec.day, str(spec.acquisition.moment)))
    wide = find_area(specs)
    area = Area.within(wide.output_grid, region)
    shared = set.intersection(*(set(spec.roles) for spec in specs))
    roles = next((trio for trio in COMPOSITES if shared >= set(trio)), ("red",) * 3)
    camera = _Camera(area, roles, feedback.cancelling_only())
    stretch = _fit_stretch([camera.shoot(spec, _GLANCE) for spec in specs])
    frames = list(_draw_frames(specs, camera, stretch, min(size, LONGEST_SIDE), feedback))
    data = io.BytesIO()
    options = {"save_all": True, "append_images": frames[1:], "duration": 1000 * seconds}
    frames[0].save(data, "GIF", loop=0, **options)
    with Stage(file for spec in specs for file in spec.files) as stage:
        stage.write_bytes(output, data.getvalue())
    return [str(spec.day) for spec in specs]


def _require_pillow() -> None:
    try:
        import PIL  # noqa: F401
    except ImportError:
        message = tr(
            "An animation needs the Python package Pillow, which this QGIS lacks: install it, as "
            "python3-pil on Debian or python3-pillow in OSGeo4W, and restart QGIS."
        )
        raise UncloudedError(message) from None


class _Camera(NamedTuple):
    """Reads small copies of the dates."""

    area: Area
    roles: Sequence[str]
    feedback: Feedback

    def _thin(self, side: int) -> CoarseGrid:
        whole = self.area.grid.whole
        return CoarseGrid(whole, -(-max(whole.shape) // side))

    def shoot(self, spec: SceneSpec, side: int) -> Array:
        """(3, rows, columns) of reflectance, with NaN for no data."""
        scene: Scene = open_scene(spec, self.area.grid, may_miss=True).to_nearest_pixel()

        def read(window: Window) -> list[Array]:
            found = scene.read_bands([scene.roles[role] for role in self.roles], window)
            return [np.where(self.area.read_inside(window), [b.values() for b in found], np.nan)]

        try:
            return self._thin(side).gather(read, self.feedback, striped=spec.is_striped)[0]
        finally:
            spec.close()

    def find_estimates(self, spec: SceneSpec, side: int) -> Array | None:
        """Where a date is an estimate, if the tool that made it has left a note of that."""
        folder, name = os.path.split(spec.sources[0].path)
        path = os.path.join(folder, _ESTIMATES.get(spec.metadata.get(METHOD_KEY, ""), ""), name)
        if path == spec.sources[0].path or not os.path.isfile(path):
            return None
        file = MaskFile(
            Image(path, codes=MaskCodes(Codes.UNCLOUDED)), self.area.grid, may_miss=True
        )
        (codes,) = self._thin(side).gather(lambda window: [file.read(window)], self.feedback)
        file.raster.close()
        return Classes.BOTH.select(codes)


def _fit_stretch(glances: Sequence[Array]) -> tuple[Array, float]:
    """Each band's black, and the one white of all."""
    known = [pixels[:, np.isfinite(pixels).all(axis=0)] for pixels in glances]
    levels = [np.percentile(pixels, [_DARK, _BRIGHT], axis=1) for pixels in known if pixels.size]
    if not levels:
        raise UncloudedError(tr("No date has data in the study area: check its place and CRS."))
    dark, bright = np.stack(levels, axis=1)
    black = _FOOTROOM * np.maximum(dark.min(axis=0), 0)
    white = _HEADROOM * float(np.percentile(bright.max(axis=1), _CLEARER))
    return black[:, None, None], max(white, 2 * float(black.max()), 1e-6)


def _draw_frames(
    specs: Sequence[SceneSpec],
    camera: _Camera,
    stretch: tuple[Array, float],
    size: int,
    feedback: Feedback,
) -> Iterator[Any]:
    black, white = stretch
    for number, spec in enumerate(specs, 1):
        values = camera.shoot(spec, size)
        shares = np.clip(np.nan_to_num((values - black) / (white - black)), 0, 1) ** _GAMMA
        zoom = max(size // max(values.shape[1:]), 1)
        picture = np.moveaxis(np.rint(255 * shares).astype(np.uint8), 0, -1)
        picture = picture.repeat(zoom, axis=0).repeat(zoom, axis=1)
        note = "" if spec.metadata.get(METHOD_KEY, "") in _OBSERVED else "estimated"
        if (estimates := camera.find_estimates(spec, size)) is not None:
            seen = np.isfinite(values).all(axis=0)
            share = 100 * np.count_nonzero(estimates & seen) / max(np.count_nonzero(seen), 1)
            note = f"{max(share, 1):.0f}% estimated" if share else ""
            wide = (estimates & seen).repeat(zoom, axis=0).repeat(zoom, axis=1)
            # An outline alone does not tell which side of it is the estimate.
            rows, columns = np.indices(wide.shape, sparse=True)
            hatching = ((rows + columns) % _HATCHING == 0) & (rows % 2 == 0)
            picture[wide & (hatching | grow_flags(~wide, 1))] = _MARK
        yield _add_caption(picture, str(spec.day), note, number / len(specs))
        feedback.progress(number / len(specs))


def _add_caption(picture: Array, day: str, note: str, progress: float) -> Any:
    """A frame with its caption below. Pillow's own font has only Latin letters."""
    from PIL import Image as Picture
    from PIL import ImageDraw

    height, width = picture.shape[0], max(picture.shape[1], _LEAST_WIDTH)
    caption = Picture.new("RGB", (width // _LETTERS, _CAPTION), _PAPER)
    pen = ImageDraw.Draw(caption)
    pen.text((3, 3), day, fill=_INK)
    pen.text((75, 3), note, fill=_MARK)
    # The bar also keeps two dates that look alike from being joined into one frame.
    frame = Picture.new("RGB", (width, height + _LETTERS * _CAPTION), _PAPER)
    frame.paste(Picture.fromarray(picture), ((width - picture.shape[1]) // 2, 0))
    frame.paste(caption.resize((_LETTERS * caption.width, _LETTERS * _CAPTION), 0), (0, height))
    frame.paste(_MARK if note else _INK, (0, height, round(progress * width), height + 3))
    return frame.quantize()
