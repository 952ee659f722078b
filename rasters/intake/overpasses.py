"""One date from each overpass, however many tiles or versions of it there are."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import combinations

import numpy as np

from ...core.arrays.band import Array, Band
from ...core.arrays.windows import Window, sample_windows
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.dates.overpasses import group_passes
from ...core.sensors.dates import guess_date
from ..files import stamp_files
from ..grids.align import align, find_overlap, overlaps
from ..grids.grid import Grid
from ..grids.union import join_grids
from ..sources.spec import SceneSpec
from .places import group_by_place

_LEAST_PIXELS = 100
# The correlation and the median difference of reflectance where they overlap. Tiles are corrected
# and projected one by one. Files of one footprint may be two satellites', and must agree better.
_TILES, _COPIES = (0.9, 0.015), (0.995, 0.002)
# Of the steps between neighbouring pixels. Two satellites on one day stay well under it.
_SAME_ACQUISITION = 0.98
_SAME_FOOTPRINT = 0.9  # of their pixels
_GRANULE = timedelta(
    minutes=5
)  # the tiles of a pass are nearer in time than two granules of a swath


def find_versions(specs: Sequence[SceneSpec], feedback: Feedback) -> set[int]:
    """The places of those that are another's acquisition at a lower level of processing.

    Of the two, reflectance is kept before radiance, and else the darker, as it has no atmosphere.
    """
    dropped: set[int] = set()
    passes = group_passes([spec.acquisition for spec in specs], _GRANULE)
    for first, second in (pair for group in passes for pair in combinations(group, 2)):
        ours, theirs = specs[first], specs[second]
        if {first, second} & dropped or not ours.grid.matches(theirs.grid):
            continue
        if "red" not in ours.roles or "red" not in theirs.roles:
            continue
        reds = np.array([_sample(spec, ours.grid, ours.grid.whole) for spec in (ours, theirs)])
        reds = reds[:, np.isfinite(reds).all(axis=0)]
        steps = np.diff(reds)
        if reds.shape[1] < _LEAST_PIXELS or not steps.any(axis=1).all():
            continue
        rise = float(np.median(reds[1] - reds[0]))
        rise = _is_raw(theirs) - _is_raw(ours) or rise
        if abs(rise) > _COPIES[1] and np.corrcoef(steps)[0, 1] > _SAME_ACQUISITION:
            brighter, darker = (second, first) if rise > 0 else (first, second)
            dropped.add(brighter)
            text = tr("“{name}” is passed over: it is another version of “{other}”.")
            feedback.warn(text.format(name=specs[brighter].name, other=specs[darker].name))
    return dropped


def _is_raw(spec: SceneSpec) -> bool:
    units = spec.roles["red"].units
    return units.is_uncalibrated or not units.is_known


def join_overpasses(specs: Sequence[SceneSpec], feedback: Feedback) -> list[SceneSpec]:
    """One date for each overpass of each place, in the order of their first tiles."""

    def agree(first: int, second: int) -> bool:
        feedback.check_cancelled()
        return _may_be_tiles(specs[first], specs[second])

    groups = [
        [scenes[index] for index in place]
        for scenes in group_passes([spec.acquisition for spec in specs], _GRANULE, agree)
        for place in (
            [[0]] if len(scenes) == 1 else group_by_place([specs[i].grid for i in scenes])
        )
    ]
    joined: list[SceneSpec] = []
    taken = {spec.name.casefold() for spec in specs}
    for tiles in ([specs[index] for index in group] for group in sorted(groups)):
        if len(tiles) > 1:
            text = tr("These are of one overpass, and count as one date: {names}.")
            feedback.info(text.format(names=", ".join(tile.name for tile in tiles)))
        joined.append(_join(tiles, taken) if len(tiles) > 1 else tiles[0])
        taken.add(joined[-1].name.casefold())
    return joined


def _may_be_tiles(first: SceneSpec, second: SceneSpec) -> bool:
    """Whether they have the same bands, and the same values where they overlap."""
    is_alike = first.roles.keys() == second.roles.keys() and first.has_mask == second.has_mask
    if not (is_alike and "red" in first.roles and first.grid.transform and second.grid.transform):
        return False
    if not overlaps(first.grid, second.grid):
        return True
    shared = find_overlap(second.grid, first.grid)
    ours, theirs = (_sample(spec, first.grid, shared) for spec in (first, second))
    both = np.isfinite(ours + theirs)
    if np.count_nonzero(both) < _LEAST_PIXELS:
        return True
    ours, theirs = ours[both], theirs[both]
    is_copy = shared.width * shared.height > _SAME_FOOTPRINT * first.grid.width * first.grid.height
    correlation, difference = _COPIES if is_copy else _TILES
    # Flat water or cloud has nothing to correlate.
    is_flat = min(ours.std(), theirs.std()) < _COPIES[1]
    is_repeated = is_flat or np.corrcoef(ours, theirs)[0, 1] > correlation
    return bool(is_repeated and np.median(np.abs(ours - theirs)) < difference)


def _sample(spec: SceneSpec, grid: Grid, part: Window) -> Array:
    band = spec.roles["red"]
    source, number = band.address
    view = align(source.open(), grid, spec.name, smooth=True)
    samples = []
    for window in sample_windows(part, patches=3, size=64):
        values, missing = view.read([number], window)
        samples.append(Band(values, *band.units[:2], missing).values().ravel())
    spec.close()
    return np.concatenate(samples)


def _join(tiles: Sequence[SceneSpec], taken: Collection[str]) -> SceneSpec:
    first = tiles[0]
    words = [re.split(r"[_ ]", tile.name) for tile in tiles]
    name = "_".join(word for word in words[0] if all(word in other for other in words))
    if guess_date(name) != first.day.isoformat():
        name = f"{name}_{first.day}".strip("_")
    files = [file for tile in tiles for file in tile.files]
    return replace(
        first,
        name=first.name if name.casefold() in taken else name,
        grid=join_grids([tile.grid for tile in tiles], [tile.name for tile in tiles]),
        files=files,
        files_stamp=stamp_files(files),
        mask=None,
        tiles=tiles,
    )
