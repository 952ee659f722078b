"""The automatic detector's first pass: what lies around each place in a scene."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array, Band
from ..arrays.coarse import CoarseGrid
from ..arrays.threads import map_blocks
from ..arrays.windows import Window, join_windows, split_window
from ..base.feedback import Feedback
from ..base.lazy import ndimage
from ..scenes.scene import Site
from . import colours, network
from .features import describe_cells, describe_pixels, summarise_cells
from .log_odds import adjust_by_surroundings, adjust_by_tests, find_surf_zone
from .pictures import Palette
from .proxy_bands import with_proxy_bands
from .regions import LevelMap
from .spectral import run_tests

_CELL_SIZE = 60  # metres, unless that makes too many
_WIDEST_CELL = 8  # pixels, for imagery that is finer than any the network has learnt from
_MOST_CELLS = 1_100_000
# Log odds for raw counts, which are mostly Gaofen's. Left out of training, its cloud came too wide.
_COUNTS_LEAN = -0.4
_PIECE = 352  # cells, so that three span the largest square scene


class Context(NamedTuple):
    """The network's first pass over a scene's cells, with which it then weighs each pixel."""

    grid: CoarseGrid
    planes: Array  # the network's, by cell
    weights: network.Weights
    surf: Array  # the cells in which what looks like snow is foam
    palette: Palette | None = None  # if the scene is a picture

    def weigh(self, values: Mapping[str, Array], x: Array, y: Array) -> Array:
        """The log odds of cloud and of shadow, for reflectance at these pixel centres."""
        context = self.grid.interpolate(self.planes, x, y)
        if self.palette:
            features = colours.describe_pixels(self.palette.show(values), self.palette.tones)
        else:
            features = describe_pixels(values)
        return network.weigh_pixels(self.weights, context, features)

    def find_surf(self, window: Window) -> Array:
        return self.grid.read_flags(self.surf, smooth=False)(window)


def lay_cells(site: Site) -> CoarseGrid:
    return site.lay_cells(_MOST_CELLS, min(_CELL_SIZE, _WIDEST_CELL * site.pixel_size))


def read_cells(
    grid: CoarseGrid,
    read: Callable[[Window], Mapping[str, Band]],
    feedback: Feedback,
    *,
    striped: bool = False,
    summarise: Callable[[Mapping[str, Band], int], Mapping[str, Array]] = summarise_cells,
) -> dict[str, Array]:
    names: list[str] = []

    def read_piece(piece: Window) -> list[Array]:
        cells = summarise(read(piece._replace(step=1)), grid.step)
        names[:] = cells
        return [np.clip(plane, -1000, 1000).astype(np.float16) for plane in cells.values()]

    planes = grid.gather(read_piece, feedback, striped=striped)
    return dict(zip(names, planes))


def _close_gaps(cells: dict[str, Array]) -> dict[str, Array]:
    """Fill no data from the nearest valid cell, since its edge would look like cloud."""
    gaps = np.isnan(cells["red"] + cells["nir"])
    if gaps.all() or not gaps.any():
        return cells
    nearest = ndimage.distance_transform_edt(gaps, return_distances=False, return_indices=True)
    return {name: plane[tuple(nearest)] for name, plane in cells.items()}


def find_context(
    grid: CoarseGrid,
    cells: Mapping[str, Array],
    levels: LevelMap,
    palette: Palette | None,
    feedback: Feedback,
) -> Context:
    weights = network.load_weights(network.COLOUR_WEIGHTS_FILE if palette else network.WEIGHTS_FILE)
    whole = Window(0, 0, *grid.whole.shape[::-1])

    def work(piece: Window) -> list[Array]:
        padded = piece.grow(network.REACH).clip(whole)
        cut = padded.within(whole)
        part = _close_gaps({name: plane[cut].astype(np.float32) for name, plane in cells.items()})
        inner = piece.within(padded)
        if palette:
            features = colours.describe_cells(palette.show(part), palette.tones)
            planes = network.find_context(weights, features)[inner]
            planes[0] += _COUNTS_LEAN * ("nir" in palette.display)
            return [planes.astype(np.float16), np.zeros(piece.shape, bool)]
        here = levels.at(Window(*(n * grid.step for n in padded[:4]))._replace(step=grid.step))
        planes = network.find_context(weights, describe_cells(part, here.is_surface))
        complete = with_proxy_bands(part)
        found = run_tests(complete, here)
        planes[0] += adjust_by_tests(complete, found, here)
        odds = network.weigh_pixels(weights, planes.copy(), describe_pixels(part))
        planes[0] += adjust_by_surroundings(complete, *odds)
        return [planes[inner].astype(np.float16), find_surf_zone(complete, found, here)[inner]]

    pieces = split_window(whole, _PIECE, _PIECE)
    planes, surf = join_windows(whole, pieces, map_blocks(pieces, work, feedback, heavy=True))
    return Context(grid, planes, weights, surf, palette)
