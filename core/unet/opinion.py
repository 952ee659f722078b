"""The U-Net's probability of cloud in a whole scene, made tile by tile and kept compressed.

Its shadows are not used, as it takes dark sea and dark ground for them.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.cells import average_cells
from ..arrays.coarse import CoarseGrid
from ..arrays.memory_mask import MemoryMask
from ..arrays.resample import fill_smoothly, interpolate_lattice
from ..arrays.threads import map_blocks
from ..arrays.windows import Window
from ..base.errors import UncloudedError
from ..base.feedback import Feedback
from ..base.text import tr
from ..clouds.automatic import Model
from ..clouds.settings import DetectSettings
from ..scenes.scene import Scene
from ..sensors.bands import name_roles
from .model import FOUR_BANDS, PIXEL_SIZE, TILE, UNet, name_model
from .packages import require_packages, write_install_command

_OVERLAP = 52  # cells over which tiles are blended: a fifth, as in ukis-csmask
_STRIDE = TILE - _OVERLAP
_OWN_SHARE = 0.1  # of the time
_COARSEST_PIXEL = 600  # metres. On coarser pixels the U-Net finds next to no cloud.
_LEVELS = 50  # that a probability is kept in. More would compress less well.
_WIDEST_CELL = 10  # pixels, so that a tile of very fine imagery still fits in memory
# Cells may be this share of a pixel coarser than the U-Net's, so that 20 m stays as it is.
_ROUNDING = 0.4


class Opinion(NamedTuple):
    """The U-Net's probability of cloud over a whole scene, kept compressed by cell."""

    grid: CoarseGrid
    cloud: MemoryMask  # by cell

    def read(self, window: Window) -> Array:
        """The probability of cloud at the pixels of a window."""
        x, y = (
            np.clip(centres / self.grid.step - 0.5, 0, count - 1)
            for centres, count in zip(window.centres(), self.grid.whole.shape[::-1])
        )
        left, top = int(x[0]), int(y[0])
        width, height = int(np.ceil(x[-1])) + 1 - left, int(np.ceil(y[-1])) + 1 - top
        # A preview of a wide view needs only some of the cells.
        cells = Window(left, top, width, height, max(window.step // self.grid.step, 1))
        nodes = self.cloud.read(cells) / np.float32(_LEVELS)
        # A spare row and column keep the last cell's value whatever the window.
        nodes = np.pad(nodes, ((0, 1), (0, 1)), "edge")
        return interpolate_lattice(nodes, (x - left) / cells.step, (y - top) / cells.step)


@lru_cache(maxsize=1)
def _load(name: str) -> UNet:
    try:
        return UNet(name)
    except (ImportError, OSError, KeyError) as error:
        message = tr(
            "The second opinion's packages do not work ({error}). Switch it off, or remove "
            "ukis-csmask and onnxruntime and install them again:\n{command}",
            error=error,
            command=write_install_command(),
        )
        raise UncloudedError(message, "second_opinion") from error


def share_time(feedback: Feedback, detection: DetectSettings) -> tuple[Feedback, Feedback]:
    """The feedback for our own first pass, and that for the U-Net's."""
    share = _OWN_SHARE if detection.second_opinion else 1
    return feedback.part(0, share), feedback.part(share, 1)


def add_second_opinion(
    model: Model, scene: Scene, detection: DetectSettings, feedback: Feedback
) -> Model:
    """The model averaged with the U-Net, if that is asked for and the scene is one for it."""
    if not detection.second_opinion:
        return model
    require_packages(detection)
    name = name_model(scene.roles, is_surface=model.levels.overall.is_surface)
    if name is None or scene.display or model.context is None or model.pixel_size > _COARSEST_PIXEL:
        text = tr("“{name}” gets no second opinion: {reason}")
        feedback.warn(text.format(name=scene.name, reason=_explain_refusal(model, scene)))
        return model
    opinion = scene.remember("second opinion", lambda: _ask(name, scene, feedback))
    return model._replace(read_opinion=opinion.read)


def _explain_refusal(model: Model, scene: Scene) -> str:
    if scene.display:
        return tr("the U-Net needs reflectance.")
    if absent := [role for role in FOUR_BANDS if role not in scene.roles]:
        return tr("the U-Net also needs these bands: {roles}.", roles=name_roles(absent))
    if model.pixel_size > _COARSEST_PIXEL or {"mwir37", "lwir11"} <= set(scene.roles):
        return tr("its pixels are too coarse for the U-Net.")
    return tr("it has too few pixels, or too little detail.")


def _ask(name: str, scene: Scene, feedback: Feedback) -> Opinion:
    step = int(np.clip(PIXEL_SIZE / scene.site.pixel_size + _ROUNDING, 1, _WIDEST_CELL))
    text = tr("Second opinion: ukis-csmask's {model}, on pixels of {size:.0f} m.")
    feedback.info(text.format(model=name, size=step * scene.site.pixel_size))
    opinion = Opinion(CoarseGrid(scene.site.pixels, step), MemoryMask())
    unet = _load(name)
    for strip, found in _predict_strips(unet, scene.select(unet.roles), opinion.grid, feedback):
        opinion.cloud.add(strip, np.rint(found * _LEVELS).astype(np.uint8))
    return opinion


def _predict_strips(
    unet: UNet, scene: Scene, grid: CoarseGrid, feedback: Feedback
) -> Iterator[tuple[Window, Array]]:
    """Yield the probability of cloud in strips of cells, each as soon as its tiles are done.

    They come from the top down.
    """
    rows, columns = grid.whole.shape
    tops, lefts = (range(0, max(size - _OVERLAP, 1), _STRIDE) for size in (rows, columns))
    rising = np.minimum((np.arange(TILE, dtype=np.float32) + 1) / _OVERLAP, 1)
    taper = np.minimum(rising, rising[::-1])
    weights = taper[:, None] * taper

    def predict(tile: Window) -> Array:
        pixels = Window(*(n * grid.step for n in tile[:4])).clip(grid.pixels)
        bands = scene.read(pixels)
        values = np.array([average_cells(bands[role], grid.step) for role in unet.roles])
        return _predict_tile(unet, values)

    # The weighted probabilities, and the weights.
    sums = np.zeros((2, TILE, lefts[-1] + TILE), np.float32)
    for index, top in enumerate(tops):
        tiles = [Window(left, top, TILE, TILE) for left in lefts]
        results = map_blocks(tiles, predict, feedback.step(index, len(tops)), heavy=True)
        for found, left in zip(results, lefts):
            sums[0, :, left : left + TILE] += found * weights
            sums[1, :, left : left + TILE] += weights
        height = rows - top if top == tops[-1] else _STRIDE
        done = sums[:, :height, :columns]
        yield Window(0, top, columns, height), done[0] / done[1]
        sums[:, :_OVERLAP] = sums[:, _STRIDE:]
        sums[:, _OVERLAP:] = 0


def _predict_tile(unet: UNet, values: Array) -> Array:
    """A tile's probability of cloud, from (bands, rows, columns) reflectance.

    That may have gaps, and be smaller than a tile.
    """
    known = np.isfinite(values)
    if not known.any():
        return np.zeros((TILE, TILE), np.float32)
    if not known.all():
        # The edge of a black gap would pass for that of a cloud.
        filled = np.concatenate([fill_smoothly(v[None], k) for v, k in zip(values, known)])
        values = np.where(known, values, filled)
    padding = [(0, 0), *((0, TILE - size) for size in values.shape[1:])]
    return unet.predict(dict(zip(unet.roles, np.pad(values, padding, "symmetric"))))[0]
