"""A detector's result for one map view, made by the same functions as a whole run."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Callable, NamedTuple

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.settings import Settings
from ...core.clouds.settings import DetectSettings
from ...core.detectors.automatic import sketch_automatic
from ...core.detectors.methods import method_of
from ...core.filling.settings import FillSettings
from ...core.scenes.needs import Needs
from ...core.scenes.scene import Scene
from ...rasters.files import stamp_files
from ...rasters.grids.viewport import Viewport
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.image import Image
from ...rasters.sources.spec import SceneSpec
from ..masks.edits import Edits
from .band_cache import BandCache
from .filling import FillPreview
from .frames import Frame, Request
from .inspection import inspect_pixel
from .masks import open_mask, read_as_detector, with_edits
from .pasting import AlphaPreview
from .rendering import Renderer
from .restoration import RestorePreview, Restoring
from .single_date import SingleDatePreview


class _Opened(NamedTuple):
    spec: SceneSpec
    scene: Scene
    warnings: list[str]


class Preview:
    """Draws the dialog's preview of a map view, keeping what it has read between requests.

    Use it from one thread at a time.
    """

    def __init__(self) -> None:
        self._viewport: Viewport | None = None
        self._forget()

    def _forget(self) -> None:
        self._opened: dict[str, _Opened] = {}  # by what was needed of the image
        self._cache = BandCache()
        self._mask: tuple[Image, str, MaskFile, list[str]] | None = None
        self._edits: tuple[object, Edits] | None = None
        self._restorer: tuple[object, RestorePreview] | None = None

    def _list_specs(self) -> list[SceneSpec]:
        references = self._restorer[1].specs if self._restorer else []
        return [*(opened.spec for opened in self._opened.values()), *references]

    def draw(
        self, request: Request, feedback: Feedback, has_moved: Callable[[], bool] = bool
    ) -> Iterator[Frame]:
        """The frame, after coarser drafts if files have to be read or learnt from first.

        `has_moved` cancels work on the view, but not the first passes that any view needs.
        """
        specs = self._list_specs()
        if specs and (specs[0].image != request.image or any(spec.has_changed for spec in specs)):
            self._forget()
        try:
            yield from self._draw(request, feedback, has_moved)
        finally:
            # An open file cannot be deleted or replaced on Windows.
            for spec in self._list_specs():
                spec.close()
            if self._mask:
                self._mask[2].raster.close()

    def _draw(
        self, request: Request, feedback: Feedback, has_moved: Callable[[], bool]
    ) -> Iterator[Frame]:
        warnings: list[str] = []
        feedback = replace(feedback.warnings_only(), warn=warnings.append)
        on_view = replace(feedback, is_cancelled=lambda: feedback.is_cancelled() or has_moved())
        spec, scene, known = self._open(request, feedback)
        warnings += known
        settings = request.settings
        grid = replace(spec.grid, crs=request.crs)
        viewport = self._viewport
        if viewport is None or (viewport.grid, viewport.view) != (grid, request.view):
            viewport = self._viewport = Viewport(grid, request.view)
        if self._edits is None or self._edits[0] != request.edits:
            self._edits = request.edits, Edits(request.edits, spec.grid, feedback)
        roles = _list_needs(settings).roles or ("blue", "red", "nir")
        units = {role: band.units.note for role, band in scene.select(roles).roles.items()}
        frame = Frame(request.view, units, warnings)
        renderer = Renderer(request, viewport, self._cache, on_view, feedback)
        rough = None
        if not viewport.is_empty and isinstance(settings, DetectSettings):
            rough = sketch_automatic(scene, settings)
            yield from renderer.sketch_mask(frame, rough, in_full=True) if rough else ()
        if isinstance(settings, Image):
            detector = read_as_detector(self._open_mask(settings, spec, scene, feedback), scene)
        else:
            detector = method_of(settings).prepare(scene, settings, feedback)
        detector = with_edits(detector, self._edits[1])
        x, y = grid.to_pixels(*request.point) if request.point else (-1, -1)
        if 0 <= x < grid.width and 0 <= y < grid.height:
            frame.inspection = inspect_pixel(detector, settings, scene, int(x), int(y), feedback)
        if not (viewport.is_empty or request.show_restored or rough):
            yield from renderer.draft_mask(frame, detector)
        restorer = None
        try:
            restorer = request.restoring and self._open_restorer(spec, request.restoring, feedback)
        except UncloudedError as error:
            frame.problem = UncloudedError(str(error), "reference")
        if restorer and not viewport.is_empty:
            yield from renderer.sketch_restored(frame, detector, restorer)
            yield from renderer.draft_restored(frame, detector, restorer)
        yield frame if viewport.is_empty else renderer.finish(frame, detector, restorer)

    def _open(self, request: Request, feedback: Feedback) -> _Opened:
        needs = _list_needs(request.settings)
        if repr(needs) not in self._opened:
            warnings: list[str] = []
            noting = replace(feedback, warn=warnings.append)
            sources = [source for spec in self._list_specs() for source in spec.sources]
            spec = describe_scene(request.image, noting, needs, opened=sources)
            self._opened[repr(needs)] = _Opened(spec, open_scene(spec, spec.grid), warnings)
        return self._opened[repr(needs)]

    def _open_mask(
        self, mask: Image, spec: SceneSpec, scene: Scene, feedback: Feedback
    ) -> MaskFile:
        if not self._mask or self._mask[:2] != (mask, stamp_files(self._mask[2].raster.files)):
            warnings: list[str] = []
            file = open_mask(mask, spec.grid, scene, replace(feedback, warn=warnings.append))
            self._mask = mask, stamp_files(file.raster.files), file, warnings
        for warning in self._mask[3]:
            feedback.warn(warning)
        return self._mask[2]

    def _open_restorer(
        self, spec: SceneSpec, restoring: Restoring, feedback: Feedback
    ) -> RestorePreview:
        key = restoring.references, type(restoring.settings), restoring.widen_first
        if self._restorer is None or self._restorer[0] != key:
            kind: type[RestorePreview] = SingleDatePreview
            if restoring.references:
                kind = FillPreview if isinstance(restoring.settings, FillSettings) else AlphaPreview
            whole = describe_scene(spec.image, feedback.progress_only(), opened=spec.sources)
            self._restorer = key, kind(whole, restoring, feedback)
        return self._restorer[1]


def _list_needs(settings: Settings | Image) -> Needs:
    if isinstance(settings, Image):
        return Needs(any_raster=True)
    return method_of(settings).list_needs(settings)
