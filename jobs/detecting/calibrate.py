"""Finding T1-T10 from a reference mask or from sample polygons."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array, Band, join_bands
from ...core.arrays.threads import map_blocks
from ...core.arrays.windows import Window, sample_windows
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.clouds.calibration import fit_thresholds, score_thresholds
from ...core.detectors.methods import method_of
from ...core.masks.codes import CLOUD, NO_DATA
from ...core.published.multiband import THRESHOLDS, MultibandSettings
from ...core.scenes.scene import Scene
from ...rasters.files import PathLike
from ...rasters.grids.area import Area, Shapes
from ...rasters.grids.polygons import PolygonMask, Polygons
from ...rasters.intake.shapes import read_region
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.image import ImageLike
from ...rasters.writing.staging import Stage
from ..guard import guard_outputs
from ..masks.accuracy import open_reference
from .presets import format_preset

_PIXELS_PER_CLASS = 30_000
_LEAST_PIXELS = 4


class Calibration(NamedTuple):
    """The fitted thresholds, and how much better they are."""

    settings: MultibandSettings
    # Balanced accuracy. For `after`, each half of the ground is scored by a fit to the other.
    before: float
    after: float


class Samples(NamedTuple):
    """Labelled pixels: their bands, whether each is cloud, and their rows and columns."""

    bands: dict[str, Band]
    cloud: Array
    places: Array  # (2, pixels)

    def take(self, chosen: Array) -> Samples:
        bands = {role: band[chosen] for role, band in self.bands.items()}
        return Samples(bands, self.cloud[chosen], self.places[:, chosen])


@guard_outputs(others=["preset"])
def calibrate_thresholds(
    image: ImageLike,
    reference: ImageLike | Polygons,
    start: MultibandSettings | None = None,
    *,
    preset: PathLike | None = None,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> Calibration:
    """Fit T1-T10 to an image whose cloud is known.

    Parameters
    ----------
    image : path or Image
        A raster, or a product as it was downloaded.
    reference : path, Image or Polygons
        The true mask, or labelled polygons.
    start : MultibandSettings, optional
        Its switches and its snow option are kept.
    preset : path, optional
        Where to save the fitted settings.
    extent, clip : Polygons, optional
        The study area. Only pixels inside both count.
    feedback : Feedback, optional

    Returns
    -------
    Calibration
        The fitted settings, and the accuracy before and after.
    """
    start = start or MultibandSettings()
    method = method_of(start)
    region = read_region(extent, clip, feedback)
    spec = describe_scene(image, feedback, method.list_needs(start), region=region)
    whole = open_scene(spec, spec.area.grid)
    scene = method.prepare(whole, start, feedback).scene
    labels = open_reference(reference, spec.area.grid, whole, feedback)
    samples = gather_samples(scene, labels, spec.area, feedback.part(0, 0.4))
    halves = _split_ground(samples)
    scores = []
    for fitted, scored in (halves, halves[::-1]):
        trial = fit_thresholds(fitted.bands, fitted.cloud, start, feedback.check_cancelled)
        scores.append([score_thresholds(scored.bands, scored.cloud, s) for s in (start, trial)])
        feedback.progress(0.4 + 0.2 * len(scores))
    before, after = np.mean(scores, axis=0).tolist()
    text = tr(
        "Balanced accuracy on ground left out of the fit: {before:.1%} before, {after:.1%} after."
    )
    feedback.info(text.format(before=before, after=after))
    settings = start
    if after > before:
        settings = fit_thresholds(samples.bands, samples.cloud, start, feedback.check_cancelled)
    else:
        feedback.warn(
            tr("Fitting did no better on unseen ground, so the thresholds are unchanged.")
        )
    feedback.info(", ".join(f"{name.upper()} = {getattr(settings, name):g}" for name in THRESHOLDS))
    if preset:
        with Stage(
            [*spec.files, *(labels.raster.files if isinstance(labels, MaskFile) else [])]
        ) as stage:
            stage.write_text(preset, format_preset(settings))
    return Calibration(settings, before, max(after, before))


def gather_samples(
    scene: Scene, labels: MaskFile | PolygonMask, area: Area, feedback: Feedback
) -> Samples:
    windows = sample_windows(area.window)
    if isinstance(labels, PolygonMask) and math.prod(area.window.shape) > 4_000_000:
        # A lattice over a large scene would miss small polygons.
        windows += [
            p for box in labels.boxes[:200] for p in sample_windows(box, patches=2, size=64)
        ]

    def read(window: Window) -> Samples:
        bands, codes = scene.read(window), area.blank_outside(labels.read(window), window)
        known = (codes != NO_DATA) & np.isfinite(bands["red"].values())
        places = np.array(np.nonzero(known), np.int32) + np.array(
            [[window.y], [window.x]], np.int32
        )
        return Samples({r: b[known] for r, b in bands.items()}, codes[known] == CLOUD, places)

    parts = list(map_blocks(windows, read, feedback))
    samples = Samples(
        {role: join_bands([part.bands[role] for part in parts])[0] for role in scene.roles},
        np.concatenate([part.cloud for part in parts]),
        np.hstack([part.places for part in parts]),
    )
    kinds = [np.flatnonzero(samples.cloud == kind) for kind in (True, False)]
    if min(kind.size for kind in kinds) < _LEAST_PIXELS:
        raise _need_both_kinds()
    random = np.random.default_rng(0)
    return samples.take(np.concatenate([random.permutation(k)[:_PIXELS_PER_CLASS] for k in kinds]))


def _split_ground(samples: Samples) -> tuple[Samples, Samples]:
    """Split the samples in two by a chessboard, so that each half can test a fit to the other.

    Its squares are the largest that give each colour a fair share of both cloud and clear.
    """
    size = max(int(np.ptp(samples.places, axis=1).max()) // 4, 1)
    while size:
        black = (samples.places // size).sum(axis=0) % 2 == 0
        if all(0.2 <= black[samples.cloud == kind].mean() <= 0.8 for kind in (True, False)):
            return samples.take(black), samples.take(~black)
        size //= 2
    raise _need_both_kinds()


def _need_both_kinds() -> UncloudedError:
    message = tr(
        "Calibration needs examples of both cloud and clear ground: mark more of each, or check "
        "the polygons' class field."
    )
    return UncloudedError(message, "reference")
