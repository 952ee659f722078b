"""Prints how often a season's dates are wrongly lowered by 0.1, asked about, or left too bright.

Each real season is judged whole and in random parts: as it is, with Sentinel-2's offset added to
its later dates, and with it added to all.
"""

import logging
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from datasets import DATA
from osgeo import gdal

from unclouded import jobs
from unclouded.core.arrays.band import Array
from unclouded.core.base.errors import UncloudedError
from unclouded.core.sensors.plausibility import SENTINEL_OFFSET
from unclouded.core.sensors.units import Clues, choose_units
from unclouded.core.series import offsets
from unclouded.core.series.offsets import Date, Standing, Verdict
from unclouded.rasters.intake.clear_share import measure_seen
from unclouded.rasters.sources.describe import describe_scene

FOUR = ("blue", "green", "red", "nir")
PARTS, FEWEST, MOST = 200, 2, 8  # of each season, and their numbers of dates
SEEN = 25  # percent of a date that the detector leaves, for it to count as seen
SCALE = 0.0001
COLUMNS = ("seasons", "asked", "lowered wrongly", "missed", "wrong after yes")


class Observation(NamedTuple):
    day: int
    is_seen: dict[bool, bool]  # by whether it has four bands
    readings: dict[tuple[bool, bool], Date]  # by whether it has four bands, and the offset
    shares: dict[tuple[bool, int], float]  # that are clear, by that and by offsets added


def list_seasons() -> Iterator[list[Path]]:
    patterns = ["beaches/narra/*[0-9].tif", "rome*/*.tif", "hls/*S30/*.tif", "hls/*L30/*.tif"]
    patterns += [f"series/{site.name}/*[0-9].tif" for site in sorted(DATA.glob("series/site*"))]
    for pattern in patterns:
        yield sorted(DATA.glob(pattern), key=lambda path: path.name)
    for clear in sorted(DATA.glob("pairs/*_clear.tif")):
        # They have no dates, so either may come first.
        pair = [clear, clear.with_name(clear.name.replace("clear", "cloudy"))]
        yield from (pair, pair[::-1])


def read_alone(stored: dict[str, Array], day: int) -> Date:
    """As a date is described by itself, where a cirrus band can prove the offset."""
    try:
        offset = choose_units(stored, {}, Clues("", is_float=False)).offset
    except UncloudedError:
        offset = 0
    levels = offsets.measure_levels({role: v * SCALE + offset for role, v in stored.items()})
    return Date(levels, day, Standing.LOWERED if offset else Standing.OPEN)


def observe(path: Path, place: int, scratch: Path) -> Observation:
    spec = describe_scene(jobs.Image(path, scale=SCALE, offset=0))
    day = place if path.parent.name == "pairs" else spec.day.toordinal()
    raster = spec.sources[0].open()
    stored = {role: raster.sample_values(band.address[1]) for role, band in spec.roles.items()}
    is_seen, readings, shares = {}, {}, {}
    for is_four in (True, False):
        roles = [role for role in (FOUR if is_four else offsets.ROLES) if role in stored]
        numbers = [spec.roles[role].address[1] for role in roles]
        gdal.Translate(str(scratch / "date.vrt"), str(path), bandList=numbers)
        bands = {role: number for number, role in enumerate(roles, 1)}
        image = jobs.Image(scratch / "date.vrt", bands, SCALE, 0)
        cover = jobs.detect_clouds(image, scratch / "mask.tif")
        is_seen[is_four] = 100 - cover.cloud - cover.shadow >= SEEN
        for count in (-1, 0, 1):
            added = count * SENTINEL_OFFSET
            shares[is_four, count] = measure_seen(describe_scene(image), added, jobs.Feedback())
        for is_raised in (True, False):
            added = is_raised * SENTINEL_OFFSET / SCALE
            readings[is_four, is_raised] = read_alone({r: stored[r] + added for r in roles}, day)
    return Observation(day, is_seen, readings, shares)


def judge(season: Sequence[Observation], first_raised: int, is_four: bool) -> Counter[str]:
    """The dates from `first_raised` on hold the offset. All counts are of seasons."""
    truth = np.arange(len(season)) >= first_raised
    dates = [each.readings[is_four, bool(raised)] for each, raised in zip(season, truth)]
    verdicts = offsets.find_offsets(dates)
    is_asked = offsets.needs_asking(
        dates, verdicts, lambda i, offset: season[i].shares[is_four, int(truth[i]) - bool(offset)]
    )
    seen = np.array([each.is_seen[is_four] for each in season])
    is_settled = Verdict.DOUBT not in verdicts
    chosen = [is_settled and verdict in (Verdict.HOLDS, Verdict.FOLLOWS) for verdict in verdicts]
    lowered = np.array([date.standing is Standing.LOWERED for date in dates])
    lowered |= offsets.choose_holders(dates, verdicts) if is_asked else chosen
    flags = (
        True,
        is_asked,
        not is_asked and (lowered & ~truth).any(),
        not is_asked and (~lowered & truth & seen).any(),
        is_asked and truth.any() and ((lowered != truth) & seen).any(),
    )
    return Counter(dict(zip(COLUMNS, map(int, flags))))


def survey(seasons: Sequence[Sequence[Observation]]) -> dict[tuple[str, str], Counter[str]]:
    """By whether the seasons are whole, and by which dates hold the offset."""
    random = np.random.default_rng(0)
    cases = [("whole", season) for season in seasons]
    for season in (season for season in seasons if len(season) > FEWEST):
        for size in random.integers(FEWEST, min(MOST, len(season)) + 1, PARTS):
            places = sorted(random.choice(len(season), size, replace=False))
            cases.append(("parts", [season[place] for place in places]))
    totals: dict[tuple[str, str], Counter[str]] = {}
    for kind, season in cases:
        starts = {"none": len(season), "later": int(random.integers(1, len(season))), "all": 0}
        for name, first_raised in starts.items():
            for is_four in (True, False):
                totals.setdefault((kind, name), Counter()).update(
                    judge(season, first_raised, is_four)
                )
    return totals


def observe_all() -> list[list[Observation]]:
    with tempfile.TemporaryDirectory() as scratch:
        return [
            [observe(path, place, Path(scratch)) for place, path in enumerate(paths)]
            for paths in list_seasons()
        ]


def main() -> None:
    logging.disable(logging.WARNING)
    print(f"{'Seasons':8}{'Offset on':10}" + "".join(f"{name:>17}" for name in COLUMNS))
    for (kind, name), counts in survey(observe_all()).items():
        print(f"{kind:8}{name:10}" + "".join(f"{counts[column]:17}" for column in COLUMNS))


if __name__ == "__main__":
    main()
