"""Giving a table's dates the masks that a mosaic or a filled series of them would have."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...core.base.feedback import Feedback
from ...rasters.grids.align import overlaps
from ...rasters.sources.downloads import find_quality_layer, find_surroundings
from ...rasters.sources.spec import SceneSpec
from ..series.screening import Screener, find_area
from .estimates import has_estimates
from .one_date import Coverages, enclose


def screen_in_zones(
    specs: Sequence[SceneSpec], coverages: Coverages, screener: Screener, feedback: Feedback
) -> list[SceneSpec]:
    """The dates, with a mask for each that others can judge. Only the zones' ground is screened."""
    screened = list(specs)
    groups = [group for group in _group_by_overlap(specs, coverages) if _can_judge(specs, group)]
    for step, group in enumerate(groups):
        dates = [specs[index] for index in group]
        region = dates[0].region
        if not region:
            grid = find_area(dates).grid
            region = enclose(grid.crop(coverages.find(grid)[0].bounds))
        dates = [replace(date, region=region) for date in dates]
        for index, path in zip(
            group, screener.write_masks(dates, feedback.step(step, len(groups)))
        ):
            if not specs[index].has_mask:
                screened[index] = specs[index].with_mask(path)
    return screened


def _group_by_overlap(specs: Sequence[SceneSpec], coverages: Coverages) -> list[list[int]]:
    """The places in the list of the dates that show some zone, by the first that they overlap."""
    groups: list[list[int]] = []
    for index, spec in enumerate(specs):
        grid = spec.grid
        if has_estimates(spec) or spec.holds_one_value or not (grid.transform and grid.crs):
            continue
        if coverages.find(grid)[0].zones.size:
            group = next((g for g in groups if overlaps(specs[g[0]].grid, grid)), None)
            if group is None:
                groups.append(group := [])
            group.append(index)
    return groups


def _can_judge(specs: Sequence[SceneSpec], group: Sequence[int]) -> bool:
    """Whether some date has no mask, and there is more to go by than the detector's."""
    unmasked = [specs[index] for index in group if not specs[index].has_mask]
    return any(len(group) > 1 or find_quality_layer(s) or find_surroundings(s) for s in unmasked)
