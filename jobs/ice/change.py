"""How far each zone's ice has grown since the last day that saw the zone."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

from ...core.base.feedback import Feedback
from ...core.ice.figures import measure_change
from ...rasters.files import stamp_files
from ...rasters.grids.zones import read_pixel_areas
from ..batch import Record
from .one_day import DayResult, DayTask, choose_zones, open_map, read_maps

# An earlier day must have seen this share of what the later one does, or of what any has. Growth
# under its cloud would otherwise never show.
_LEAST_SEEN = 0.9
Change = tuple[str, float]  # the earlier day and the km² of extent gained, or "" and NaN


def list_changes(
    tasks: Sequence[DayTask], days: Sequence[DayResult], feedback: Feedback
) -> list[list[Change]]:
    """For each day, each zone's change. Those are kept, so that a later run reads no old map."""
    changes = []
    for index, (task, day) in enumerate(zip(tasks, days)):
        earlier = [_find_earlier(days[:index], zone, seen) for zone, seen in enumerate(day.seen)]
        stamps = [None if place is None else tasks[place].record.stamp for place in earlier]
        path = task.record.path.replace(".json", "_change.json")
        record = Record(path, stamp_files((), task.record.stamp, stamps))
        if (gains := record.recall("change")) is None:
            found = {p: _compare(tasks[p], task, feedback) for p in set(earlier) if p is not None}
            gains = [math.nan if p is None else found[p][zone] for zone, p in enumerate(earlier)]
            record.keep("change", gains)
        changes.append(
            [("" if p is None or math.isnan(g) else days[p].day, g) for p, g in zip(earlier, gains)]
        )
    return changes


def _find_earlier(days: Sequence[DayResult], zone: int, seen: float) -> int | None:
    least = _LEAST_SEEN * min(seen, max((day.seen[zone] for day in days), default=0))
    return next((p for p in reversed(range(len(days))) if days[p].seen[zone] >= least > 0), None)


def _compare(earlier: DayTask, later: DayTask, feedback: Feedback) -> list[float]:
    paths = [task.files.concentration for task in (earlier, later)]
    grid = open_map(paths[1]).grid
    zones = choose_zones(later.order, grid)
    with read_maps(paths, grid) as (before, after):
        areas = partial(read_pixel_areas, grid)
        coverage, count = zones.cover(grid)[0], len(zones.names)
        return list(map(float, measure_change(coverage, count, (before, after), areas, feedback)))
