"""A detector's result for one map view, made by the same functions as a whole run."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Callable

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.clouds.settings import DetectSettings
from ...core.sensors.bands import ROLES
from ...rasters.files import file_of
from ...rasters.grids.grid import Grid
from ...rasters.grids.viewport import Viewport
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import Scene, open_scene
from ...rasters.sources.image import Image, as_image
from ..detecting.automatic import sketch_automatic
from ..detecting.detector import Detector
from ..detecting.methods import method_of
from ..masks.edits import Edits
from .band_cache import BandCache
from .frames import Frame, Request
from .inspection import Inspection, inspect_pixel
from .masks import open_mask, open_masked_scene, read_as_detector, with_edits
from .rendering import Renderer
from .restoration import RestorePreview, open_restore_preview
from .sketch import RestoreSketch

_WORTH_A_SKETCH = 100_000  # pixels, for a restored image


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
        self._forget()

    def _forget(self) -> None:
        self._scenes: dict[object, Scene] = {}
        self._cache = BandCache()
        self._mask: tuple[object, MaskFile, list[str]] | None = None
        self._edits: tuple[object, Edits] | None = None
        self._restorer: RestorePreview | None = None
        self._reference_stamp: object = None
        self._sketch: RestoreSketch | None = None

    def draw(
        self, request: Request, feedback: Feedback, has_moved: Callable[[], bool] = bool
    ) -> Iterator[Frame]:
        """The frame, after coarser drafts if files have to be read or learnt from first.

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
            for holder in (*self._scenes.values(), self._restorer, self._sketch):
                for raster in holder.rasters if holder else ():
                    raster.close()
            if self._mask:
                self._mask[1].raster.close()

    def _draw(
        self, request: Request, feedback: Feedback, has_moved: Callable[[], bool]
    ) -> Iterator[Frame]:
        warnings: list[str] = []
        feedback = replace(feedback.quiet(), warn=warnings.append)
        on_view = replace(feedback, is_cancelled=lambda: feedback.is_cancelled() or has_moved())
        scene, prepare = self._open(request, feedback, warnings)
        units = {role: channel.units.note for role, channel in scene.channels.items()}
        frame, grid = Frame(request.view, units, warnings), replace(scene.grid, crs=request.crs)
        viewport = self._viewport
        if viewport is None or (viewport.grid, viewport.view) != (grid, request.view):
            viewport = self._viewport = Viewport(grid, request.view)
        if self._edits is None or self._edits[0] != request.edits:
            self._edits = request.edits, Edits(request.edits, scene.grid, feedback)
        renderer = Renderer(request, viewport, self._cache, on_view, feedback)
        rough = None
        if not viewport.is_empty and isinstance(request.settings, DetectSettings):
            rough = sketch_automatic(scene, request.settings)
            yield from renderer.sketch_mask(frame, rough, in_full=True) if rough else ()
        detector = with_edits(prepare(), self._edits[1])
        frame.inspection = self._inspect(request, detector, grid, feedback)
        self._check_references(request)
        if not viewport.is_empty and request.show_restored:
            yield from self._sketch_restored(frame, renderer, detector)
        elif not viewport.is_empty and rough is None:
            yield from renderer.draft_mask(frame, detector)
        try:
            if request.restoring and self._restorer is None:
                self._restorer = open_restore_preview(request.image, request.restoring, feedback)
        except UncloudedError as error:
            frame.problem = UncloudedError(str(error), "reference")
        restorer = self._restorer if request.restoring else None
        yield frame if viewport.is_empty else renderer.finish(frame, detector, restorer)

    def _sketch_restored(
        self, frame: Frame, renderer: Renderer, detector: Detector
    ) -> Iterator[Frame]:
        request, grid, restorer = renderer.request, detector.scene.grid, self._restorer
        restoring = request.restoring
        if restoring is None or request.show_replaced or grid.width * grid.height < _WORTH_A_SKETCH:
            return
        if restorer and restorer.has_learnt(restoring.settings, (request.settings, request.edits)):
            return
        # What is wrong with a reference is told when it is opened for the true picture.
        with suppress(UncloudedError):
            if self._sketch is None:
                self._sketch = RestoreSketch(request.image, restoring.references[0], self._cache)
            classes = restoring.settings.replace
            yield from renderer.sketch_restored(frame, detector, self._sketch, classes)

    def _open(
        self, request: Request, feedback: Feedback, warnings: list[str]
    ) -> tuple[Scene, Callable[[], Detector]]:
        """The scene, and what prepares its detector, which can be slow."""
        settings = request.settings
        if isinstance(settings, Image):
            if "masked" not in self._scenes:
                self._scenes["masked"] = open_masked_scene(request.image, feedback)
            scene, stamp = self._scenes["masked"], stamp_image(settings)
            if self._mask is None or self._mask[0] != stamp:
                self._mask = stamp, open_mask(settings, scene, feedback), warnings.copy()
            warnings[:] = self._mask[2]
            return scene, partial(read_as_detector, self._mask[1], scene)
        method = method_of(settings)
        # Switches decide which bands a method opens.
        key = method.id, *(value for value in vars(settings).values() if isinstance(value, bool))
        if key not in self._scenes:
            self._scenes[key] = method.open_scene(request.image, settings, feedback)
        scene = self._scenes[key]
        warnings[:] = scene.remember("warnings", warnings.copy)
        return scene, partial(method.prepare, scene, settings, feedback)

    def _check_references(self, request: Request) -> None:
        """Forget them if they have changed."""
        if restoring := request.restoring:
            stamp = [stamp_image(reference) for reference in restoring.references]
            stamp += [type(restoring.settings), restoring.widen_first]
            if stamp != self._reference_stamp:
                self._restorer, self._sketch, self._reference_stamp = None, None, stamp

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
