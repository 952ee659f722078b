"""Fetches one clear date of some fields from each live catalogue, and checks that it looks right.

With two arguments, it tries that address and collection instead.
"""

import logging
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from osgeo import gdal

from unclouded import jobs

FIELD = (12.713, 42.053, 12.735, 42.075)  # near Rome, in degrees
# Reflectance of its summer ground. An offset that is left in, or taken off twice, is outside.
_PLAUSIBLE = {"red": (0.02, 0.2), "nir": (0.15, 0.5)}
_DARKEST_RED = (0, 0.1)


class Trial(NamedTuple):
    url: str
    collection: str
    start: str = "2023-07-08"
    end: str = "2023-07-26"


# Sentinel-2 is tried before and after it gained its offset.
TRIALS = (
    Trial("Earth Search", "Sentinel-2"),
    Trial("Earth Search", "Sentinel-2", "2018-07-18", "2018-07-22"),
    Trial("Planetary Computer", "Sentinel-2"),
    Trial("Planetary Computer", "Sentinel-2", "2018-07-18", "2018-07-22"),
    Trial("Planetary Computer", "Landsat"),
    Trial("Planetary Computer", "HLS"),
    Trial("Planetary Computer", "MODIS"),
)


def check(trial: Trial, extent: tuple[float, ...] = FIELD) -> str:
    """A line that starts with "ok" or "FAILED"."""
    start, title = time.monotonic(), f"{trial.url}, {trial.collection}, {trial.start[:4]}"
    with tempfile.TemporaryDirectory() as folder:
        try:
            dates = jobs.fetch_dates(
                folder, extent=extent, bands=list(_PLAUSIBLE), max_cloud=5, **trial._asdict()
            )
        except jobs.UncloudedError as error:
            return f"FAILED {title}: {error}"
        if not dates:
            return f"FAILED {title}: no clear date was found"
        red, nir = gdal.Open(dates[0].path).ReadAsArray()
    levels = np.nanmedian(red), np.nanmedian(nir), np.nanmin(red)
    limits = *_PLAUSIBLE.values(), _DARKEST_RED
    is_plausible = all(low < level < high for level, (low, high) in zip(levels, limits))
    return (
        f"{'ok' if is_plausible else 'FAILED'} {title}: {len(dates)} dates in "
        f"{time.monotonic() - start:.0f} s. In {dates[0].name}, red is {levels[0]:.3f}, near "
        f"infrared {levels[1]:.3f}, and the darkest red {levels[2]:.3f}"
    )


def main(*chosen: str) -> int:
    logging.basicConfig(level=logging.WARNING)
    with ThreadPoolExecutor(len(TRIALS)) as pool:
        lines = list(pool.map(check, [Trial(*chosen)] if chosen else TRIALS))
    print("\n".join(lines))
    return int(any(line.startswith("FAILED") for line in lines))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
