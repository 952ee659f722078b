"""One date from each overpass, however many tiles or versions of it there are."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from ....core.arrays.band import Array, Band
from ....core.arrays.windows import Window, sample_windows
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.sensors.dates import guess_date
from ...files import stamp_files
from ...grids.align import align, find_overlap, overlaps
from ...grids.grid import Grid
from ...grids.union import join_grids
from ..spec import SceneSpec

_LEAST_PIXELS = 100
# The correlation and the median difference of reflectance where they overlap. Tiles are corrected
# and projected one by one. Files of one footprint may be two satellites', and must agree better.
_TILES, _COPIES = (0.9, 0.015), (0.995, 0.002)
# Of the steps between neighbouring pixels. Two satellites on one day stay well under it.
_SAME_ACQUISITION = 0.98
_SAME_FOOTPRINT = 0.9  # of their pixels
_GRANULE_MINUTES = 5  # the tiles of a pass are nearer in time than two granules of a swath


def drop_versions(specs: Sequence[SceneSpec], feedback: Feedback) -> list[SceneSpec]:
    """Of one acquisition at two levels of processing, keep the darker, which has no atmosphere."""
    dropped: set[int] = set()
    for (first, ours), (second, theirs) in combinations(enumerate(specs), 2):
        if (
            ours.day != theirs.day
            or {first, second} & dropped
            or not ours.grid.matches(theirs.grid)
        ):
            continue
        if "red" not in ours.roles or "red" not in theirs.roles:
            continue
        reds = np.array([_sample(spec, ours.grid, ours.grid.whole) for spec in (ours, theirs)])
        reds = reds[:, np.isfinite(reds).all(axis=0)]
        steps = np.diff(reds)
        if reds.shape[1] < _LEAST_PIXELS or not steps.any(axis=1).all():
            continue
        rise = float(np.median(reds[1] - reds[0]))
        if abs(rise) > _COPIES[1] and np.corrcoef(steps)[0, 1] > _SAME_ACQUISITION:
            brighter, darker = (second, first) if rise > 0 else (first, second)
            dropped.add(brighter)
            text = tr("“{name}” is passed over: it is another version of “{other}”.")
            feedback.warn(text.format(name=specs[brighter].name, other=specs[darker].name))
    return [spec for index, spec in enumerate(specs) if index not in dropped]


def join_overpasses(specs: Sequence[SceneSpec], feedback: Feedback) -> list[SceneSpec]:
    """In the order of each one's first tile."""
    groups: list[list[SceneSpec]] = []
    for spec in specs:
        feedback.check_cancelled()
        home = next((g for g in groups if all(_is_one_overpass(tile, spec) for tile in g)), None)
        if home is None:
            groups.append([spec])
        else:
            home.append(spec)
    joined: list[SceneSpec] = []
    for tiles in groups:
        if len(tiles) > 1:
            text = tr("These are of one overpass, and count as one date: {names}.")
            feedback.info(text.format(names=", ".join(tile.name for tile in tiles)))
        taken = [spec.name.casefold() for spec in (*specs, *joined)]
        joined.append(_join(tiles, taken) if len(tiles) > 1 else tiles[0])
    return joined


def _is_one_overpass(first: SceneSpec, second: SceneSpec) -> bool:
    platforms = {spec.metadata.get("PLATFORM") for spec in (first, second)} - {None}
    is_alike = first.roles.keys() == second.roles.keys() and first.has_mask == second.has_mask
    if first.day != second.day or len(platforms) > 1 or not is_alike or "red" not in first.roles:
        return False
    if not (first.grid.transform and second.grid.transform) or _are_apart_in_time(first, second):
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


def _are_apart_in_time(first: SceneSpec, second: SceneSpec) -> bool:
    minutes = [60 * int(time[:2]) + int(time[3:]) for time in (first.time, second.time) if time]
    return len(minutes) == 2 and abs(minutes[0] - minutes[1]) >= _GRANULE_MINUTES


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


def _join(tiles: Sequence[SceneSpec], taken: Sequence[str]) -> SceneSpec:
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
