"""Prints how long a table of 10,000 fields takes, beside one zone that covers them all."""

import logging
import shutil
import tempfile
import time
from pathlib import Path

import numpy as np
from datasets import read, rome, write_like
from osgeo import gdal, ogr

from unclouded import jobs
from unclouded.rasters.grids.crs import to_wkt

_TILES, _FIELDS_ACROSS, _DATES = 16, 100, 3
_WEST, _NORTH, _PIXEL, _CRS = 300_000, 4_700_000, 10, "EPSG:32633"
_BANDS = {"blue": 1, "green": 2, "red": 3, "nir": 7}


def write_dates(folder: Path) -> list[Path]:
    """One real date, tiled to 4096² pixels, under several days."""
    values = np.tile(read(rome("07-05"))[list(_BANDS.values())], (1, _TILES, _TILES))
    plain = gdal.Open(str(write_like(None, values, folder / "plain.tif")), gdal.GA_Update)
    plain.SetGeoTransform((_WEST, _PIXEL, 0, _NORTH, 0, -_PIXEL))
    plain.SetProjection(to_wkt(_CRS))
    for number, role in enumerate(_BANDS, 1):
        plain.GetRasterBand(number).SetDescription(role)
    paths = [folder / f"2018-07-0{day + 1}.tif" for day in range(_DATES)]
    gdal.Translate(str(paths[0]), plain, creationOptions=["TILED=YES", "COMPRESS=DEFLATE"])
    for path in paths[1:]:
        shutil.copy(paths[0], path)
    return paths


def make_zones(across: int) -> jobs.Zones:
    """Squares whose corners are moved a little, so that their edges cut pixels."""
    side = 256 * _TILES * _PIXEL / across
    corners = side * np.stack(np.meshgrid(*[np.arange(across + 1)] * 2), axis=-1)
    corners = corners + np.random.default_rng(0).uniform(-40, 40, corners.shape)
    shapes = []
    for row, column in np.ndindex(across, across):
        ring = corners[row + np.array([0, 0, 1, 1, 0]), column + np.array([0, 1, 1, 0, 0])]
        text = ",".join(f"{_WEST + x} {_NORTH - y}" for x, y in ring)
        shapes.append(bytes(ogr.CreateGeometryFromWkt(f"POLYGON(({text}))").ExportToWkb()))
    return jobs.Zones([""] * len(shapes), shapes, _CRS)


def main() -> None:
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        dates = write_dates(folder)
        jobs.detect_clouds(dates[0], folder / "mask.tif")
        for title, masks in (("Detecting", []), ("With masks", [folder / "mask.tif"] * _DATES)):
            seconds = []
            for zones in map(make_zones, (1, _FIELDS_ACROSS)):
                start = time.perf_counter()
                jobs.tabulate_zones(
                    dates, zones, folder / "t.csv", masks=masks, report=folder / "p.html"
                )
                seconds.append(time.perf_counter() - start)
            one, many = seconds
            print(f"{title:12}{many:.1f} s against {one:.1f} s: {many / one:.2f}, at most 2")


if __name__ == "__main__":
    main()
