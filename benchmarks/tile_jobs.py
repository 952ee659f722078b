"""The jobs on whole tiles that `speed` times, and their peers."""

import subprocess
import tempfile
import warnings
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from datasets import DATA
from osgeo import gdal
from scenes import (
    tile_dates,
    tile_landsat,
    tile_little_cloud,
    tile_real_cloud,
    tile_season,
    tile_sentinel,
)

from unclouded import jobs
from unclouded.core.arrays.band import Array
from unclouded.core.arrays.windows import Window, split_window

Work = Callable[[], object]
# JPEG 2000 gets a ninth of a tile, as it is slow to write.
TILE, LANDSAT, NINTH, SMALL = 10980, 7680, 3660, 4096
COMPRESSED = [
    "TILED=YES",
    "COMPRESS=DEFLATE",
    "ZLEVEL=1",
    "INTERLEAVE=BAND",
    "NUM_THREADS=ALL_CPUS",
]


def fill(folder: Path) -> Work:
    image, mask, reference = tile_dates(folder, TILE)
    return lambda: jobs.fill_image(image, mask, [reference], folder / "out.tif")


def remove_clouds(folder: Path) -> Work:
    image, reference = tile_real_cloud(folder, TILE)
    return lambda: jobs.remove_clouds(image, [reference], folder / "out.tif")


def restore(folder: Path) -> Work:
    files = tile_dates(folder, TILE)
    return lambda: jobs.restore_image(*files, folder / "out.tif")


def mask_real_cloud(folder: Path) -> tuple[Path, Path, Path]:
    """A smaller scene, the detector's mask of it, and a reference."""
    image, reference = tile_real_cloud(folder, SMALL)
    jobs.detect_clouds(image, folder / "real_mask.tif")
    return image, folder / "real_mask.tif", reference


def small_fill(folder: Path) -> Work:
    image, mask, reference = mask_real_cloud(folder)
    return lambda: jobs.fill_image(image, mask, [reference], folder / "out.tif")


def small_removal(folder: Path) -> Work:
    image, reference = tile_real_cloud(folder, SMALL)
    return lambda: jobs.remove_clouds(image, [reference], folder / "out.tif")


def small_restore(folder: Path) -> Work:
    files = mask_real_cloud(folder)
    return lambda: jobs.restore_image(*files, folder / "out.tif")


def light_removal(folder: Path) -> Work:
    image, reference, *_ = tile_little_cloud(folder, SMALL)
    return lambda: jobs.remove_clouds(image, [reference], folder / "out.tif")


def clear_day(folder: Path) -> Work:
    dates = tile_little_cloud(folder, SMALL)
    return lambda: jobs.composite_images(dates, folder / "out.tif", date="2018-06-10")


def light_restore(folder: Path) -> Work:
    image, reference, *_ = tile_little_cloud(folder, SMALL)
    jobs.detect_clouds(image, mask := folder / "light_mask.tif")
    return lambda: jobs.restore_image(image, mask, reference, folder / "out.tif")


def fill_series(folder: Path) -> Work:
    """Each run has a folder of its own, or it would only resume the last."""
    dates = sorted(DATA.glob("rome/*.tif"))
    return lambda: jobs.fill_series(dates, tempfile.mkdtemp(dir=folder))


def detect_each(folder: Path) -> Work:
    dates = sorted(DATA.glob("rome/*.tif"))
    return lambda: [jobs.detect_clouds(date, folder / "mask.tif") for date in dates]


def import_landsat(folder: Path) -> Work:
    product = tile_landsat(folder / "landsat", LANDSAT)
    return lambda: jobs.import_product(product, folder / "out.tif")


def import_sentinel(folder: Path) -> Work:
    product = tile_sentinel(folder, NINTH, "07-05")
    return lambda: jobs.import_product(product, folder / "out.tif")


def _translate(folder: Path, bands: Iterable[Path], *, alike: bool) -> Work:
    """`alike` makes our kind of file: scaled, in Float32, and compressed on all cores."""
    stack, names = str(folder / "bands.vrt"), sorted(map(str, bands))
    gdal.BuildVRT(
        stack, names, separate=True, resolution="highest", resampleAlg="bilinear"
    ).FlushCache()
    options = ["-ot", "Float32", "-scale", "5000", "55000", "0", "1"]
    options += [part for option in COMPRESSED for part in ("-co", option)]
    command = ["gdal_translate", "-q", *(options if alike else []), stack, str(folder / "out.tif")]
    return lambda: subprocess.run(command, check=True)


def gdal_translate(folder: Path, *, alike: bool = True) -> Work:
    bands = tile_landsat(folder / "landsat", LANDSAT).glob("*_B[0-9]*.TIF")
    return _translate(folder, bands, alike=alike)


def plain_copy(folder: Path) -> Work:
    """gdal_translate with no options, which neither calibrates nor compresses."""
    return gdal_translate(folder, alike=False)


def translate_jp2(folder: Path) -> Work:
    return _translate(folder, tile_sentinel(folder, NINTH, "07-05").glob("**/*.jp2"), alike=True)


def composite(folder: Path, size: int = TILE) -> Work:
    dates = tile_season(folder, size)
    return lambda: jobs.composite_images(dates, folder / "out.tif")


def nanmedian(folder: Path, size: int = TILE) -> Work:
    """After our own detector, by the block, and on as many threads as ours."""
    dates = tile_season(folder, size)
    masks = [folder / f"mask_{number}.tif" for number in range(len(dates))]

    def take_median(window: Window) -> Array:
        stack, codes = (
            np.array([gdal.Open(str(path)).ReadAsArray(*window[:4]) for path in paths])
            for paths in (dates, masks)
        )
        clear = ((codes == 0) | (codes == 3))[:, None]
        return np.nan_to_num(np.nanmedian(np.where(clear, stack, np.float32(np.nan)), axis=0))

    def work() -> None:
        warnings.simplefilter("ignore", RuntimeWarning)
        for date, mask in zip(dates, masks):
            jobs.detect_clouds(date, mask)
        target = gdal.GetDriverByName("GTiff").Create(
            str(folder / "out.tif"), size, size, 6, gdal.GDT_UInt16, COMPRESSED
        )
        windows = split_window(Window(0, 0, size, size), 256, 256)
        with ThreadPoolExecutor(2) as pool:
            for window, median in zip(windows, pool.map(take_median, windows)):
                target.WriteArray(median.astype(np.uint16), window.x, window.y)
        target.FlushCache()

    return work


def small_composite(folder: Path) -> Work:
    """Comparing the dates takes as long here as on a whole tile."""
    return composite(folder, NINTH)


def small_nanmedian(folder: Path) -> Work:
    return nanmedian(folder, NINTH)
