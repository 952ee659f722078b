"""Prints the sea-ice bulletin's accuracy, time and memory. Name `accuracy` or `speed` for one."""

from __future__ import annotations

import logging
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import ice_cases as cases
import numpy as np
from datasets import DATA, read
from isolation import measure
from modis_granule import SCALE, scan_ground, write_level1b

from unclouded import jobs

# The band of the real scene that stands for each of MODIS's.
_BANDS = {"3": 0, "4": 1, "1": 2, "2": 3, "6": 4, "7": 4}
_PASSES = ("MOD", "0200", 127), ("MOD", "0340", 114), ("MYD", "0430", 125), ("MYD", "0610", 116)
_SCANS, _DAYS = 203, 3


def report_accuracy(folder: Path) -> None:
    def show(title: str, figures: list[float]) -> None:
        listed = " ".join(f"{figure:.3f}" for figure in figures)
        print(f"{title:34}mean {np.mean(figures):.3f}   {listed}", flush=True)

    sites = cases.SITES
    show("RMSE of concentration", [cases.score_concentration(p, folder) for p in sites])
    show("Dim ice that is found", [cases.score_dim_ice(p, folder) for p in sites])
    show("The same, made brown", [cases.score_dim_ice(p, folder, muddy=True) for p in sites])
    show(
        "Water called ice: sea, beaches", [cases.score_water(s, folder) for s in ("sea", "beaches")]
    )
    pairs = zip(sites[::2], sites[1::2])
    show("Terra's area over Aqua's", [cases.compare_satellites(*p, folder) for p in pairs])


def write_day(folder: Path) -> None:
    """Four whole granules at 1 km, tiled from a real scene of ice and cloud."""
    folder.mkdir()
    chip = read(DATA / "sea-ice/baffin_bay/2006-07-04-terra.tif")
    # Reflectance is stored times the cosine of a zenith angle of 60°.
    counts = np.tile(chip, (1, 3, 2))[:, : 10 * _SCANS, :1354] / 1e4 / 2 / SCALE
    for craft, time, longitude in _PASSES:
        path = folder / f"{craft}021KM.A2023001.{time}.061.hdf"
        places = scan_ground(longitude, 39, _SCANS)
        write_level1b(path, *places, lambda code: counts[_BANDS[code]], bands=tuple(_BANDS))


def prepare_masks(passes: Path, folder: Path) -> Callable[[], None]:
    def work() -> None:
        for path in passes.iterdir():
            jobs.import_product(path, folder / "image.tif")
            jobs.detect_clouds(folder / "image.tif", folder / "mask.tif")

    return work


def prepare_bulletin(passes: Path, output: Path) -> Callable[[], object]:
    return lambda: jobs.make_bulletin(passes, output)


def report_speed(folder: Path) -> None:
    write_day(passes := folder / "passes")
    masks = measure(prepare_masks, passes, folder)
    day = measure(prepare_bulletin, passes, folder / "day")
    print(f"A day of four granules: {day.seconds:.1f} s and {day.megabytes:.0f} MB")
    print(f"  over importing and masking them: {day.seconds / masks.seconds:.2f}")
    again = measure(prepare_bulletin, passes, folder / "day")
    print(f"  a second run, over the first: {again.seconds / day.seconds:.3f}")
    for path in list(passes.iterdir()):
        for number in range(2, _DAYS + 1):
            os.link(path, passes / path.name.replace("2023001", f"2023{number:03}"))
    more = measure(prepare_bulletin, passes, folder / "more")
    print(f"{len(_PASSES) * _DAYS} granules: {more.megabytes:.0f} MB")


def main(chosen: list[str]) -> None:
    logging.disable(logging.WARNING)
    for name, report in (("accuracy", report_accuracy), ("speed", report_speed)):
        if not chosen or name in chosen:
            with tempfile.TemporaryDirectory() as folder:
                report(Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
