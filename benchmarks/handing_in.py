"""Prints the time of a mask's polygons beside gdal_polygonize, and the memory of an animation."""

from __future__ import annotations

import logging
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from datasets import DATA, read, rome
from isolation import measure
from osgeo import gdal, gdal_array
from scale import SENTINEL, link_dates

from unclouded import jobs

_SIDE, _DATES = 4096, 50


def write_mask(image: Path, path: Path) -> Path:
    """The mask of a real scene, tiled to a large one."""
    jobs.detect_clouds(image, small := path.with_suffix(".small.tif"))
    codes = read(small)
    tiled = np.tile(codes, [-(-_SIDE // n) for n in codes.shape])[:_SIDE, :_SIDE]
    place = {
        "outputSRS": "EPSG:32633",
        "outputBounds": [3e5, 47e5, 3e5 + 10 * _SIDE, 47e5 - 10 * _SIDE],
    }
    gdal.Translate(str(path), gdal_array.OpenArray(tiled), noData=255, **place)
    return path


def prepare_ours(mask: Path, output: Path) -> Callable[[], object]:
    trace = jobs.trace_mask
    return lambda: trace(mask, output, with_clear=True)


def prepare_gdal(mask: Path, output: Path) -> Callable[[], object]:
    return lambda: subprocess.run(["gdal_polygonize.py", "-q", mask, output], check=True)


def prepare_animation(dates: Path, output: Path) -> Callable[[], object]:
    return lambda: jobs.animate_dates(dates, output)


def main() -> None:
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for image in (rome("07-05"), DATA / "scenes/ireland.tif"):
            mask = write_mask(image, folder / image.name)
            ours, theirs = (
                measure(job, mask, folder / f"{image.stem} {job.__name__}.gpkg").seconds
                for job in (prepare_ours, prepare_gdal)
            )
            print(
                f"Polygons of {image.stem}: {ours:.1f} s, {ours / theirs:.2f} of gdal_polygonize's"
            )
        dates = link_dates(folder, SENTINEL, _DATES)
        seconds, megabytes = measure(prepare_animation, dates, folder / "season.gif")
        print(f"An animation of {_DATES} tiles: {seconds:.0f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    main()
