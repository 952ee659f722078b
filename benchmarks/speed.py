"""Prints our time beside each peer's, measured in one run. Name comparisons to run only those.

All of them need 30 GB of disk.
"""

import math
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np
import tile_jobs
from datasets import DATA, read
from isolation import measure, start_qgis
from osgeo import gdal
from peer_unet import UNET_PACKAGES
from scenes import CHIP_BANDS, SIX_BANDS, tile_scene

from unclouded import jobs
from unclouded.core.arrays.threads import map_blocks
from unclouded.core.sensors.geolocation import to_lonlat
from unclouded.rasters.formats.hdf4.file import HdfFile, HdfRaster
from unclouded.rasters.grids.grid import read_grid
from unclouded.rasters.grids.target_grid import GridRequest
from unclouded.rasters.sources.recognise import open_product
from unclouded.rasters.sources.swaths.on_map import SwathMap
from unclouded.rasters.writing.blocks import plan_blocks

Work = Callable[[], object]
PEERS = Path(__file__).resolve().parents[1] / "build/peers"
LANDSAT = 7680
ORDER = "modis-other/MOD021KM*"
# In stored units. A is red, B cirrus, C 1.6 µm and D coastal.
RULE = (
    "(A > 3000) | (B > 80) | ((B > 420) & (A < 2000)) | ((B < 420) & (A > 2000)) | "
    "(({cd} > -0.0009) & ({cd} < 0.002) & (D > 1700) & (A > 2000))"
).format(cd="((A * 1.0 - C) / (A * 1.0 + C))")


def four_bands(folder: Path) -> Path:
    return tile_scene(folder / "four.tif", LANDSAT, LANDSAT, ("red", "cirrus", "swir16", "coastal"))


def eight_bands(folder: Path) -> Path:
    return tile_scene(folder / "eight.tif", 4096, 4096, CHIP_BANDS)


def paper_scene(folder: Path) -> Path:
    """An 8-bit BMP of the first paper's size."""
    if not (folder / "paper.bmp").exists():
        bands = tile_scene(folder / "three.tif", 3112, 2415, ("red", "swir16", "cirrus"))
        jobs.detect_hsv(bands, folder / "m.tif", composite=folder / "paper.bmp")
    return folder / "paper.bmp"


def multiband(folder: Path) -> Work:
    image = four_bands(folder)
    return lambda: jobs.detect_multiband(image, folder / "mask.tif")


def read_and_write(folder: Path) -> Work:
    image = four_bands(folder)
    jobs.detect_multiband(image, folder / "mask.tif")
    mask = read(folder / "mask.tif")

    def work() -> None:
        source, options = gdal.Open(str(image)), ["TILED=YES", "COMPRESS=DEFLATE", "ZLEVEL=1"]
        target = gdal.GetDriverByName("GTiff").Create(
            str(folder / "m.tif"), *mask.shape, options=options
        )
        for top in range(0, LANDSAT, 256):
            source.ReadRaster(0, top, LANDSAT, 256)
            source.FlushCache()
            target.WriteArray(mask[top : top + 256], 0, top)
        target.FlushCache()

    return work


def gdal_calc(folder: Path) -> Work:
    command = ["gdal_calc.py", "--quiet", "--overwrite", "--type=Byte", f"--calc={RULE}"]
    for number, letter in enumerate("ABCD", 1):
        command += [f"-{letter}", str(four_bands(folder)), f"--{letter}_band={number}"]
    command += [
        f"--outfile={folder}/m.tif",
        "--co=TILED=YES",
        "--co=COMPRESS=DEFLATE",
        "--co=ZLEVEL=1",
    ]
    return lambda: subprocess.run(command, check=True)


def raster_calculator(folder: Path) -> Work:
    start_qgis()
    from qgis.analysis import QgsRasterCalculator, QgsRasterCalculatorEntry
    from qgis.core import QgsCoordinateTransformContext, QgsRasterLayer

    layer, entries = QgsRasterLayer(str(four_bands(folder))), []
    formula = RULE.replace(" * 1.0", "")
    for number, letter in enumerate("ABCD", 1):
        entries.append(entry := QgsRasterCalculatorEntry())
        entry.ref, entry.raster, entry.bandNumber = f"x@{number}", layer, number
        formula = formula.replace(letter, f'"x@{number}"')
    # QGIS applies the file's scale.
    for limit in (3000, 2000, 1700, 420, 80):
        formula = formula.replace(f" {limit})", f" {limit / 1e4})")
    formula = formula.replace("|", "OR").replace("&", "AND")
    grid = layer.extent(), LANDSAT, LANDSAT, entries, QgsCoordinateTransformContext()

    def work() -> None:
        if QgsRasterCalculator(formula, str(folder / "m.tif"), "GTiff", *grid).processCalculation():
            raise RuntimeError(f"the raster calculator failed on {layer.source()}")

    return work


def hsv(folder: Path) -> Work:
    image = paper_scene(folder)
    return lambda: jobs.detect_hsv(image, folder / "mask.tif")


def scikit_image(folder: Path) -> Work:
    sys.path.append(str(PEERS))
    from skimage.color import rgb2hsv

    image = paper_scene(folder)

    def work() -> object:
        hue, _, value = np.moveaxis(rgb2hsv(np.moveaxis(read(image), 0, -1)), -1, 0)
        low = (hue >= 45 / 360) & (hue <= 90 / 360) & (value > 0.7)
        return low | ((hue >= 180 / 360) & (hue <= 330 / 360) & (value > 0.5))

    return work


def detect_cloud(folder: Path) -> Work:
    image, settings = eight_bands(folder), jobs.DetectSettings(shadows=False)
    return lambda: jobs.detect_clouds(image, folder / "mask.tif", settings)


def rio_cloudmask(folder: Path) -> Work:
    sys.path.append(str(PEERS))
    from rio_cloudmask.equations import cloudmask

    image = eight_bands(folder)

    def work() -> object:
        bands = read(image) * np.float32(1e-4)
        return cloudmask(*bands[:7], bands[7] * 100 - 273.15)

    return work


def detect_all(folder: Path) -> Work:
    image = eight_bands(folder)
    return lambda: jobs.detect_clouds(image, folder / "mask.tif")


def second_opinion(folder: Path) -> Work:
    sys.path.append(str(UNET_PACKAGES))
    image, settings = eight_bands(folder), jobs.DetectSettings(second_opinion=True)
    return lambda: jobs.detect_clouds(image, folder / "mask.tif", settings)


def ukis_csmask(folder: Path) -> Work:
    sys.path.append(str(UNET_PACKAGES))
    from ukis_csmask.mask import CSmask

    image = eight_bands(folder)
    return lambda: CSmask(np.moveaxis(read(image)[:6], 0, -1) * np.float32(1e-4), list(SIX_BANDS))


def open_granule() -> tuple:
    """A real full swath, our grid for it, and four bands to put on that."""
    product = open_product(str(next(DATA.glob("modis-other/MYD35*"))), jobs.Feedback())
    bands = np.repeat(product.read_first_byte()[None].astype(np.float32), 4, axis=0)
    return product.swath, product.choose_grid(GridRequest(), jobs.Feedback()), bands


def gridding(folder: Path) -> Work:
    swath, grid, bands = open_granule()

    def work() -> object:
        on_map = SwathMap(swath, grid)
        return list(
            map_blocks(
                plan_blocks(grid.whole), lambda w: on_map.read(bands, w, np.nan), jobs.Feedback()
            )
        )

    return work


def pyresample(folder: Path) -> Work:
    sys.path.append(str(PEERS))
    from pyresample import geometry, kd_tree

    swath, grid, bands = open_granule()
    (west, north), (east, south) = grid.to_map(0, 0), grid.to_map(grid.width, grid.height)
    area = geometry.AreaDefinition(
        "a", "a", "a", grid.crs, grid.width, grid.height, (west, south, east, north)
    )
    lon, lat = to_lonlat(swath.positions())
    stack = np.ascontiguousarray(np.moveaxis(bands, 0, -1))
    return lambda: kd_tree.resample_nearest(geometry.SwathDefinition(lon, lat), stack, area, 3000)


def hdf4_files() -> list[str]:
    return [str(path) for path in sorted(DATA.glob("modis-*/*.hdf"))]


def hdf4_arrays(folder: Path) -> Work:
    return lambda: [[file.read(name).size for name in file] for file in map(HdfFile, hdf4_files())]


def driver_arrays(folder: Path) -> Work:
    def read_group(group: object) -> dict:
        sizes = {name: group.OpenMDArray(name) for name in group.GetMDArrayNames() or ()}
        for name in group.GetGroupNames() or ():
            sizes.update(read_group(group.OpenGroup(name)))
        return sizes

    def work() -> None:
        for path in hdf4_files():
            file = gdal.OpenEx(path, gdal.OF_MULTIDIM_RASTER, open_options=["LIST_SDS=YES"])
            arrays = read_group(file.GetRootGroup())
            for name in HdfFile(path):
                arrays[name].Read()

    return work


def hdf4_windows(folder: Path) -> Work:
    def work() -> None:
        band = HdfRaster(HdfFile(str(next(DATA.glob(ORDER)))), "EV_250_Aggr1km_RefSB")
        for window in plan_blocks(band.grid.whole):
            band.read([1], window)

    return work


def driver_windows(folder: Path) -> Work:
    def work() -> None:
        band = gdal.Open(str(next(DATA.glob(ORDER))))
        for window in plan_blocks(read_grid(band).whole):
            band.ReadRaster(*window[:4])

    return work


# Ours, the peer, the most that our time may be over the peer's, and how often to time both.
COMPARISONS = (
    (multiband, read_and_write, 1.5, 5),
    (multiband, gdal_calc, 1 / 4, 3),
    (multiband, raster_calculator, 1 / 15, 2),
    (hsv, scikit_image, 1 / 10, 3),
    (detect_cloud, rio_cloudmask, 1 / 3, 3),
    (detect_all, ukis_csmask, 1 / 8, 2),
    (second_opinion, ukis_csmask, math.inf, 2),
    (gridding, pyresample, 1 / 2, 3),
    (hdf4_arrays, driver_arrays, 1, 2),
    (hdf4_windows, driver_windows, 1, 3),
    (tile_jobs.fill, tile_jobs.restore, 3, 1),
    (tile_jobs.remove_clouds, tile_jobs.restore, 5, 1),
    (tile_jobs.small_fill, tile_jobs.small_restore, 3, 2),
    (tile_jobs.small_removal, tile_jobs.small_restore, 5, 2),
    (tile_jobs.light_removal, tile_jobs.light_restore, 2.5, 2),
    (tile_jobs.clear_day, tile_jobs.light_restore, 8, 2),
    (tile_jobs.fill_series, tile_jobs.detect_each, 5, 2),
    (tile_jobs.import_landsat, tile_jobs.gdal_translate, 1.2, 1),
    (tile_jobs.import_landsat, tile_jobs.plain_copy, math.inf, 1),
    (tile_jobs.import_sentinel, tile_jobs.translate_jp2, 1.2, 1),
    (tile_jobs.composite, tile_jobs.nanmedian, 1, 1),
    (tile_jobs.small_composite, tile_jobs.small_nanmedian, math.inf, 1),
)


def main(chosen: list[str]) -> None:
    print(f"{'job':16}{'beside':18}  seconds: ours, peer   MB: ours, peer   time ratio, target")
    # A job is timed once for all its peers, and a peer once for all jobs.
    time_once = cache(measure)
    with tempfile.TemporaryDirectory() as folder:
        for job, peer, target, repeats in COMPARISONS:
            if not chosen or {job.__name__, peer.__name__} & set(chosen):
                ours, theirs = (
                    time_once(each, Path(folder), repeats=repeats) for each in (job, peer)
                )
                ratio = ours.seconds / theirs.seconds
                print(
                    f"{job.__name__:16}{peer.__name__:18}{ours.seconds:14.2f}{theirs.seconds:7.2f}"
                    f"{ours.megabytes:11.0f}{theirs.megabytes:6.0f}{ratio:14.3f}{target:8.3f}",
                    "" if ratio <= target else "missed",
                    flush=True,
                )


if __name__ == "__main__":
    main(sys.argv[1:])
