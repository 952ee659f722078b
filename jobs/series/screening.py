"""Finding each date's cloud, and opening all the dates on one grid to judge each other."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...core.base.errors import concerning
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.clouds.fitting import has_reflectance
from ...core.clouds.settings import DetectSettings
from ...core.dates.first_pass import is_large
from ...core.dates.overview import lay_overview_cells
from ...core.masks.codes import shows_ground, unite_masks
from ...core.scenes.scene import Scene
from ...core.series.season import Season, screen_dates
from ...rasters.files import PathLike, stamp_files, writing
from ...rasters.grids.area import Area
from ...rasters.grids.union import join_grids
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.downloads import find_quality_layer, find_surroundings
from ...rasters.sources.spec import SceneSpec
from ...rasters.sources.tags import record_method
from ...rasters.writing.hidden import HiddenFolder
from ..batch import Task, run_batch
from ..detecting.clouds import write_detection
from ..masks.writing import write_mask
from ..ownership import are_written

# Shares of the time.
_DETECTING, _SURROUNDINGS, _WRITING = 0.55, 0.8, 0.1
_MOSTLY_CLEAR = 0.75  # of the area
_OVERVIEW_SIDE = 256  # pixels across, of the copy of a mask that tells


def _locate_mask(folder: str, spec: SceneSpec, *facts: object) -> str:
    return os.path.join(folder, f"{stamp_files((), spec.stamp, *facts)[:16]}_mask.tif")


@dataclass(frozen=True)
class _MaskTask(Task[str]):
    spec: SceneSpec
    folder: str
    detection: DetectSettings

    @property
    def path(self) -> str:
        return _locate_mask(self.folder, self.spec, self.detection)

    def recall(self) -> str | None:
        return self.path if are_written([self.path]) else None

    def run(self, feedback: Feedback = LOGGED) -> str:
        with concerning(self.spec.name):
            write_detection(
                self.spec, self.path, self.detection, feedback.progress_only(), with_margin=True
            )
        return self.path

    def report(self, result: str, feedback: Feedback) -> None:
        feedback.info(tr("The cloud of “{name}” is found.", name=self.spec.name))


def find_area(specs: Sequence[SceneSpec], day: int | None = None) -> Area:
    """The study area on a grid that holds all the dates, with a margin.

    It has the pixels of the date of that `day`, unless another has finer ones.
    """
    preferred = next((i for i, spec in enumerate(specs) if spec.day.toordinal() == day), 0)
    grid = join_grids([spec.grid for spec in specs], [spec.name for spec in specs], preferred)
    return Area.around(grid, specs[0].region)


@contextmanager
def scratch_beside(output: PathLike) -> Iterator[str]:
    """A temporary hidden folder beside `output`, where an executor's workers can see it."""
    home = os.path.dirname(os.path.abspath(output))
    with writing(home):
        scratch = HiddenFolder(home)
    with scratch:
        yield scratch.path


class Screener(NamedTuple):
    """How the dates of a job are screened."""

    folder: str  # for the masks of those that came with none
    executor: Executor | None
    detection: DetectSettings
    register: bool = True

    @contextmanager
    def open(
        self, specs: Sequence[SceneSpec], area: Area, feedback: Feedback, day: int | None = None
    ) -> Iterator[Season]:
        """The dates on the area's grid, each with the mask that they agree on.

        If they are wanted for a `day` that is mostly clear, the others get a quicker search.
        """
        if any(find_surroundings(spec) for spec in specs if not spec.has_mask):
            specs = self._mask_by_surroundings(specs, feedback.part(0, _SURROUNDINGS))
            feedback = feedback.part(_SURROUNDINGS, 1)
        detecting, judging = feedback.part(0, _DETECTING), feedback.part(_DETECTING, 1)
        with ExitStack() as stack:

            def open_dates(places: Sequence[int], progress: Feedback) -> dict[int, Scene]:
                unmasked = [place for place in places if not specs[place].has_mask]
                tasks = [_MaskTask(specs[place], self.folder, self.detection) for place in unmasked]
                found = run_batch(tasks, self.executor, progress)[0] if tasks else []
                paths = dict(zip(unmasked, found))
                return {
                    p: _open_date(specs[p], paths.get(p), area, stack, feedback) for p in places
                }

            days, are_exact = [s.day.toordinal() for s in specs], [s.has_mask for s in specs]
            own = [place for place, other in enumerate(days) if other == day]
            share = len(own) / len(specs)
            scenes = open_dates(own, detecting.part(0, share))
            if any(_needs_little(scene, len(specs)) for scene in scenes.values()):
                scenes.update(_open_unmasked(specs, own, area, stack, feedback))
            rest = [place for place in range(len(specs)) if place not in scenes]
            scenes.update(open_dates(rest, detecting.part(share, 1)))
            yield screen_dates(
                [scenes[place] for place in sorted(scenes)],
                days,
                are_exact,
                judging,
                register=self.register,
                detection=self.detection,
            )

    def write_masks(self, specs: Sequence[SceneSpec], feedback: Feedback) -> list[str]:
        """Write each date's agreed mask where the date itself lies, and give their paths."""
        area, paths = find_area(specs), []
        with self.open(specs, area, feedback.part(0, 1 - _WRITING)) as season:
            for index, spec in enumerate(specs):
                paths.append(_locate_mask(self.folder, spec, index))
                progress = feedback.part(1 - _WRITING, 1).step(index, len(specs)).progress_only()
                read_mask = season.move_to(index, index).read_mask
                write_mask(
                    paths[-1], read_mask, area.with_margin(), record_method("detect"), progress
                )
        return paths

    def _mask_by_surroundings(
        self, specs: Sequence[SceneSpec], feedback: Feedback
    ) -> list[SceneSpec]:
        """The dates, with masks made from their downloaded surroundings where they have those.

        A small field can lie wholly in a shadow, which only the land around it shows.
        """
        wide = {
            index: replace(describe_scene(path, feedback.cancelling_only()), name=spec.name)
            for index, spec in enumerate(specs)
            if not spec.has_mask and (path := find_surroundings(spec))
        }
        masks = dict(zip(wide, self.write_masks(list(wide.values()), feedback)))
        return [spec.with_mask(masks[i]) if i in masks else spec for i, spec in enumerate(specs)]


def _needs_little(scene: Scene, dates: int) -> bool:
    """Whether a date is large, and so clear that the other dates only patch it."""
    if scene.read_mask is None or not is_large(lay_overview_cells(scene.site, dates)):
        return False
    codes = scene.read_mask(scene.site.pixels.thin_to(_OVERVIEW_SIDE))
    return bool(shows_ground(codes).mean() > _MOSTLY_CLEAR)


def _open_unmasked(
    specs: Sequence[SceneSpec], own: Sequence[int], area: Area, stack: ExitStack, feedback: Feedback
) -> dict[int, Scene]:
    """The other dates whose cloud can be found while they are compared, by their places."""
    scenes = {
        place: _open_date(spec, None, area, stack, feedback)
        for place, spec in enumerate(specs)
        if not (place in own or spec.has_mask or find_quality_layer(spec))
    }
    return {place: scene for place, scene in scenes.items() if has_reflectance(scene)}


def _open_date(
    spec: SceneSpec, detected: str | None, area: Area, stack: ExitStack, feedback: Feedback
) -> Scene:
    """A date on the area's grid, with its own mask or else the `detected` one.

    A downloaded date adds its provider's mask to the detected one.
    """
    masked = spec.with_mask(detected) if detected else spec
    stack.callback(masked.close)
    scene = open_scene(masked, area.grid, feedback.warnings_only(), may_miss=True)
    if not (detected and scene.read_mask and (path := find_quality_layer(spec))):
        return scene
    layer = MaskFile(path, area.grid, feedback=feedback.cancelling_only(), may_miss=True)
    stack.callback(layer.raster.close)
    return replace(scene, read_mask=unite_masks(layer.read, scene.read_mask))
