"""Prints how the time to describe dates grows with their number. The target ratio is 12."""

from __future__ import annotations

import tempfile
import time
from pathlib import Path

import numpy as np
from datasets import DATA
from osgeo import gdal

from unclouded import jobs
from unclouded.rasters.intake.date_input import Choices
from unclouded.rasters.intake.dates import describe_dates

FEW, MANY, ROUNDS = 25, 250, 3
CODES = ("B02", "B03", "B04", "B08")
LAYOUTS = ("stacks", "band files", "stacks with masks")


def write_season(folder: Path, count: int, layout: str) -> list[Path]:
    """Repeat one site's dates, and give the paths of their masks if the layout has any."""
    sources, masks = sorted(DATA.glob("series/site1/*[0-9].tif")), []
    (folder / "dates").mkdir(parents=True)
    for number in range(count):
        source, day = sources[number % len(sources)], np.datetime64("2017-01-01") + 5 * number
        if layout == "band files":
            for band, code in enumerate(CODES, 1):
                gdal.Translate(f"{folder}/dates/{day}_{code}.tif", str(source), bandList=[band])
        else:
            gdal.Translate(f"{folder}/dates/{day}.tif", str(source))
        if layout == "stacks with masks":
            masks.append(folder / f"{day}_mask.tif")
            gdal.Translate(str(masks[-1]), str(source.with_name(f"{source.stem}_bad.tif")))
    return masks


def measure(folder: Path, masks: list[Path]) -> float:
    start = time.perf_counter()
    describe_dates(
        folder / "dates", jobs.Feedback().progress_only(), Choices(masks=masks)
    ).require()
    return time.perf_counter() - start


def main() -> None:
    print(f"| Layout | {FEW} dates | {MANY} dates | Ratio |\n|---|---|---|---|")
    for layout in LAYOUTS:
        with tempfile.TemporaryDirectory() as scratch:
            folders = {count: Path(scratch, str(count)) for count in (FEW, MANY)}
            masks = {count: write_season(home, count, layout) for count, home in folders.items()}
            times = [[measure(folders[n], masks[n]) for n in folders] for _ in range(ROUNDS)]
        few, many = np.min(times, axis=0)
        print(f"| {layout} | {few:.2f} s | {many:.2f} s | {many / few:.1f} |")


if __name__ == "__main__":
    main()
