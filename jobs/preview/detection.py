"""A detector's result for one map view, made by the same functions as a whole run."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Callable

import numpy as np

from ...core.arrays.band import Array, Band, Pixels
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.settings import Settings
from ...core.masks.codes import NO_DATA, Cover, count_classes
from ...core.sensors.bands import ROLES
from ...rasters.gdal_calls import file_of
from ...rasters.grids.grid import Grid
from ...rasters.grids.polygons import Polygons
from ...rasters.grids.viewport import Viewport
from ...rasters.reading.band_cache import BandCache
from ...rasters.reading.image import Image, as_image
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import Scene, open_scene
from ..detecting.detector import MASK, Detector
from ..detecting.hsv import COMPOSITE
from ..detecting.methods import method_of
from ..masks.edits import Edits
from .display import Display
from .inspection import Inspection, inspect_pixel
from .masks import open_mask, open_masked_scene, read_as_detector, with_edits
from .objects import Patch
from .painting import paint_bands, paint_mask
from .restoration import RestorePreview, Restoring, Scope, open_restore_preview

_SAMPLE_SIDE = 160


@dataclass(frozen=True)
class Request:
    image: Image
    settings: Settings | Image  # a method's, or a mask that exists
    view: Grid
    crs: str = ""  # where the map takes the image to be, which the user can override
    composite: bool = False
    restoring: Restoring | None = None
    show_restored: bool = False
    point: tuple[float, float] | None = None  # to inspect, in `crs`
    edits: Polygons | None = None
    display: Display | None = None  # of the restored image
    show_replaced: bool = False  # in place of the restored image

    @property
    def subject(self) -> object:
        """An answer for another subject is of no use at all."""
        return self.image, self.view.crs, type(self.settings)


@dataclass
class Frame:
    view: Grid
    units: dict[str, str]  # by role
    warnings: list[str]
    is_draft: bool = False
    problem: UncloudedError | None = None  # one that leaves the mask standing
    picture: Array | None = None  # 0xAARRGGBB for each pixel of the view
    is_mask: bool = True
    cover: Cover | None = None
    replaced: float | None = None  # percent of the view
    corrected: float = 0  # likewise, for haze that is taken out
    patch: Patch | None = None
    tally: Array | None = None
    # A thinned-out sample of the view, for histograms.
    bands: Mapping[str, Band] = field(default_factory=dict)
    composite: Pixels | None = None
    restoration_note: str = ""
    alphas: Sequence[float] = ()
    inspection: Inspection | None = None


def stamp_image(image: Image) -> object:
    """Changes when the description does, or when one of its files changes or goes."""
    others = [as_image(band) for band in image.bands.values() if not isinstance(band, int)]
    stamps: list[object] = [repr(image)]
    for path in (file_of(os.fspath(part.path)) for part in (image, *others)):
        with suppress(OSError):
            stamps.append((os.stat(path).st_mtime_ns, os.stat(path).st_size))
    return stamps


class Preview:
    """Keeps what it has read between requests. Use it from one thread at a time."""

    def __init__(self) -> None:
        self._stamp: object = None
        self._viewport: Viewport | None = None
        self._lasting = Feedback()
        self._forget()

    def _forget(self) -> None:
        self._scenes: dict[object, Scene] = {}
        self._cache = BandCache()
        self._mask: tuple[object, MaskFile, list[str]] | None = None
        self._edits: tuple[object, Edits] | None = None
        self._restorer: RestorePreview | None = None
        self._reference_stamp: object = None

    def draw(
        self, request: Request, feedback: Feedback, has_moved: Callable[[], bool] = bool
    ) -> Iterator[Frame]:
        """The frame, after a coarser draft if the file has to be read first.

        `has_moved` cancels work on the view, but not the first passes that any view needs.
        """
        stamp = stamp_image(request.image)
        if stamp != self._stamp:
            self._forget()
            self._stamp = stamp
        try:
            yield from self._draw(request, feedback, has_moved)
        finally:
            # An open file cannot be deleted or replaced on Windows.
            for holder in (*self._scenes.values(), self._restorer):
                for raster in holder.rasters if holder else ():
                    raster.close()
            if self._mask:
                self._mask[1].raster.close()

    def _draw(
        self, request: Request, feedback: Feedback, has_moved: Callable[[], bool]
    ) -> Iterator[Frame]:
        warnings: list[str] = []
        feedback = replace(feedback.quiet(), warn=warnings.append)
        detector = self._prepare(request, feedback, warnings)
        scene = detector.scene
        if self._edits is None or self._edits[0] != request.edits:
            self._edits = request.edits, Edits(request.edits, scene.grid, feedback)
        detector = with_edits(detector, self._edits[1])
        units = {role: channel.units.note for role, channel in scene.channels.items()}
        frame = Frame(request.view, units, warnings)
        grid = replace(scene.grid, crs=request.crs)
        frame.inspection = self._inspect(request, detector, grid, feedback)
        restorer = None
        try:
            restorer = self._open_restorer(request, feedback)
        except UncloudedError as error:
            frame.problem = UncloudedError(str(error), "reference")
        viewport = self._viewport
        if viewport is None or (viewport.grid, viewport.view) != (grid, request.view):
            viewport = self._viewport = Viewport(grid, request.view)
        if viewport.is_empty:
            yield frame
            return
        first_pass = self._lasting = feedback
        feedback = replace(
            first_pass, is_cancelled=lambda: first_pass.is_cancelled() or has_moved()
        )
        channels = list(scene.channels.values())
        steps = [viewport.step << power for power in range(8)]
        windows = [viewport.window(step, detector.overlap) for step in steps]
        held = next((w for w in windows if self._cache.holds(channels, w)), windows[0])
        if held != windows[0] and not request.show_restored:
            draft = replace(frame, is_draft=True)
            yield self._render(draft, request, detector, None, viewport, held, feedback)
        shown = restorer if request.show_restored else None
        yield self._render(frame, request, detector, shown, viewport, windows[0], feedback)

    def _prepare(self, request: Request, feedback: Feedback, warnings: list[str]) -> Detector:
        settings = request.settings
        if isinstance(settings, Image):
            if "masked" not in self._scenes:
                self._scenes["masked"] = open_masked_scene(request.image, feedback)
            scene, stamp = self._scenes["masked"], stamp_image(settings)
            if self._mask is None or self._mask[0] != stamp:
                self._mask = stamp, open_mask(settings, scene, feedback), warnings.copy()
            warnings[:] = self._mask[2]
            return read_as_detector(self._mask[1], scene)
        method = method_of(settings)
        # Switches decide which bands a method opens.
        key = method.id, *(value for value in vars(settings).values() if isinstance(value, bool))
        if key not in self._scenes:
            self._scenes[key] = method.open_scene(request.image, settings, feedback)
        warnings[:] = self._scenes[key].remember("warnings", warnings.copy)
        return method.prepare(self._scenes[key], settings, feedback)

    def _open_restorer(self, request: Request, feedback: Feedback) -> RestorePreview | None:
        if request.restoring is None:
            return None
        stamp = [stamp_image(reference) for reference in request.restoring.references]
        stamp += [type(request.restoring.settings), request.restoring.widen_first]
        if self._restorer is None or stamp != self._reference_stamp:
            self._restorer = open_restore_preview(request.image, request.restoring, feedback)
            self._reference_stamp = stamp
        return self._restorer

    def _inspect(
        self, request: Request, detector: Detector, grid: Grid, feedback: Feedback
    ) -> Inspection | None:
        if request.point is None:
            return None
        x, y = grid.to_pixels(*request.point)
        if not (0 <= x < grid.width and 0 <= y < grid.height):
            return None
        if "whole" not in self._scenes:
            self._scenes["whole"] = open_scene(request.image, (), ROLES, Feedback().quiet())
        whole = self._scenes["whole"]
        return inspect_pixel(detector, request.settings, whole, int(x), int(y), feedback)

    def _render(
        self,
        frame: Frame,
        request: Request,
        detector: Detector,
        restorer: RestorePreview | None,
        viewport: Viewport,
        window: Window,
        feedback: Feedback,
    ) -> Frame:
        channels = detector.scene.channels
        bands = dict(zip(channels, self._cache.read(list(channels.values()), window, feedback)))
        layers: Mapping[str, Any] = detector.classify(bands, window)
        seen = {
            key: Pixels(viewport.project(layer, window, NO_DATA))
            for key, layer in layers.items()
            if isinstance(layer, np.ndarray) and layer.dtype == np.uint8
        }
        frame.cover = Cover.from_counts(count_classes(seen[MASK].values))
        frame.patch = Patch(viewport.grid, window, layers[MASK], bands)
        frame.tally = detector.tally(seen)
        thinned = (..., *(slice(None, None, n // _SAMPLE_SIDE + 1) for n in window.shape))
        frame.bands = {role: band[thinned] for role, band in bands.items()}
        composite = layers.get(COMPOSITE)
        if composite is not None:
            frame.composite = Pixels(composite.values[thinned], composite.gaps()[thinned])
        if restorer and request.restoring:
            settings = request.restoring.settings
            scope = Scope(
                window,
                layers[MASK],
                detector,
                request.settings,
                request.edits,
                request.display,
                self._cache,
                self._lasting,
            )
            picture, codes, frame.restoration_note, frame.alphas, corrected = restorer.paint(
                settings, scope, feedback
            )
            codes = viewport.project(codes, window, NO_DATA)
            replaced = settings.replace.select(codes)
            percent = 100 / max(np.count_nonzero(codes != NO_DATA), 1)
            frame.replaced = percent * replaced.sum()
            if corrected is not None:
                frame.corrected = percent * viewport.project(corrected, window, 0).sum()
            if request.show_replaced:
                frame.picture = paint_mask(codes * replaced)
                return frame
        elif request.composite and composite is not None:
            channels_of_picture = [
                Band(v, missing=g) for v, g in zip(composite[0], composite.gaps())
            ]
            picture = paint_bands(channels_of_picture, [(0, 255)] * 3)
        else:
            frame.picture = paint_mask(seen[MASK].values)
            return frame
        frame.picture, frame.is_mask = viewport.project(picture, window, 0), False
        return frame
