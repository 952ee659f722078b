"""Prints how a study area's mask agrees with the whole scene's, and what the area costs."""

from __future__ import annotations

import logging
import shutil
import tempfile
from pathlib import Path
from typing import Callable

import numpy as np
from datasets import DATA, read
from isolation import measure
from osgeo import gdal
from scenes import tile_real_cloud, tile_sentinel

from unclouded import jobs
from unclouded.core.arrays.windows import Window
from unclouded.rasters.grids.area import add_margin
from unclouded.rasters.grids.grid import Bounds

_SCENES = (
    *("scenes/ireland.tif", "hard-ground/sahara.tif", "hard-ground/everest-counts.tif"),
    *("viirs/A2023242.0918.tif", "alberta/2020-07-20.tif"),
    "sea-ice/baffin_bay/2006-07-04-terra.tif",
)
_TRIALS = 6
_TILE, _ZIPPED_TILE = 10980, 5490  # pixels. A whole one takes minutes to encode.
_WINDOW = Window(2900, 3100, 300, 300)


def find_bounds(path: Path, window: Window) -> Bounds:
    grid = jobs.Image(path).open().grid
    x, y, width, height, _ = window
    return (*grid.to_map(x, y + height), *grid.to_map(x + width, y))


def print_agreement(folder: Path) -> None:
    random, shares = np.random.default_rng(0), []
    for name in _SCENES:
        jobs.detect_clouds(DATA / name, folder / "whole.tif")
        whole = read(folder / "whole.tif")
        side = min(whole.shape) // 6
        for _ in range(_TRIALS):
            y, x = (int(random.integers(length - side)) for length in whole.shape)
            extent = find_bounds(DATA / name, Window(x, y, side, side))
            jobs.detect_clouds(DATA / name, folder / "part.tif", extent=extent)
            shares.append(np.mean(read(folder / "part.tif") == whole[y : y + side, x : x + side]))
        print(f"{name:42}", *(f"{share:7.1%}" for share in shares[-_TRIALS:]), flush=True)
    agreeing = np.count_nonzero(np.greater_equal(shares, 0.98))
    print(f"Agreement: {np.mean(shares):.1%}, and at least 98% in {agreeing} of {len(shares)}")


def detect(image: Path, output: Path, window: Window | None) -> Callable[[], object]:
    extent = find_bounds(image, window) if window else None
    return lambda: jobs.detect_clouds(image, output, extent=extent)


def print_cost(label: str, whole: Path, alone: Path, output: Path) -> None:
    ours = measure(detect, whole, output, _WINDOW, repeats=2).seconds
    theirs = measure(detect, alone, output, None, repeats=2).seconds
    print(
        f"{label}: {ours:.2f} s, against {theirs:.2f} s for a file of its own: {ours / theirs:.2f}"
    )


def zip_sentinel(folder: Path, size: int) -> Path:
    product = tile_sentinel(folder / str(size), size, "07-05")
    return Path(shutil.make_archive(str(product), "zip", product.parent, product.name))


def main() -> None:
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        print_agreement(folder)
        tile = tile_real_cloud(folder, _TILE, compress=True)[0]
        part = add_margin(_WINDOW, jobs.Image(tile).open().grid)
        options = {"srcWin": part[:4], "creationOptions": ["TILED=YES", "COMPRESS=DEFLATE"]}
        gdal.Translate(str(folder / "alone.tif"), str(tile), **options)
        print_cost("A GeoTIFF tile", tile, folder / "alone.tif", folder / "mask.tif")
        archive = zip_sentinel(folder, _ZIPPED_TILE)
        side = max(add_margin(_WINDOW, jobs.Image(archive).open().grid).shape) // 6 * 6
        print_cost("A Sentinel-2 zip", archive, zip_sentinel(folder, side), folder / "mask.tif")


if __name__ == "__main__":
    main()
