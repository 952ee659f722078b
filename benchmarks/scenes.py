"""Large scenes for timing, tiled from the real chips."""

import shutil
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from datasets import CLEAR_ROME_DATES, DATA, labelled_cases, read, rome
from filling import CLOUDY_DATES, HOLES, SCORED_BANDS
from osgeo import gdal, gdal_array

from unclouded.core.arrays.band import Array
from unclouded.rasters.grids.crs import to_wkt

CHIP = 256
CHIP_BANDS = ("blue", "green", "red", "nir", "swir16", "swir22", "cirrus", "lwir11")
SIX_BANDS = CHIP_BANDS[:6]
_ONE_CLOUDY_CHIP_IN = 20
# Each band's pixels, in tens of metres.
_SENTINEL_BANDS = {"01": 6, "02": 1, "03": 1, "04": 1, "05": 2, "06": 2, "07": 2, "08": 1}
_SENTINEL_BANDS.update({"8A": 2, "09": 6, "10": 6, "11": 2, "12": 2})


def tile_scene(
    path: Path,
    width: int,
    height: int,
    roles: Sequence[str],
    *,
    compress: bool = False,
) -> Path:
    """Reflectance × 10000. Biome has no coastal band, so blue stands in for it."""
    if path.exists():
        return path
    picks = [CHIP_BANDS.index("blue" if role == "coastal" else role) for role in roles]
    chips = np.array([read(case.image)[picks] for case in labelled_cases("biome")])
    return write_tiles(path, width, height, chips, roles, compress=compress)


def tile_dates(folder: Path, size: int) -> tuple[Path, Path, Path]:
    """Six bands of two Rome dates, and real cloud shapes over about 30% of the first."""
    paths = tuple(folder / f"{name}_{size}.tif" for name in ("cloudy", "holes", "clear"))
    if not paths[0].exists():
        for path, date in ((paths[0], "07-20"), (paths[2], "06-10")):
            write_tiles(path, size, size, read(rome(date))[None, SCORED_BANDS], SIX_BANDS)
        holes = np.array([read(DATA / f"biome/{name}_truth.tif")[None] for name in HOLES])
        write_tiles(paths[1], size, size, holes, (), compress=True)
    return paths


def tile_real_cloud(folder: Path, size: int, *, compress: bool = False) -> tuple[Path, Path]:
    """A Rome date of which a quarter is cloud and a fifth shadow, and a clear one."""
    paths = folder / f"real_cloud_{size}.tif", folder / f"real_clear_{size}.tif"
    for path, date in zip(paths, ("07-05", "07-20")):
        if not path.exists():
            chip = read(rome(date))[None, SCORED_BANDS]
            write_tiles(path, size, size, chip, SIX_BANDS, compress=compress)
    return paths


def tile_little_cloud(folder: Path, size: int) -> list[Path]:
    """Six dates. About 2% of the first is cloud, in patches that lie all over it."""
    paths = []
    for date in ("06-10", "07-20", "05-31", "03-07", "09-28", "05-06"):
        paths.append(path := folder / f"little_cloud_{size}_2018-{date}.tif")
        days = [date] if len(paths) > 1 else [*[date] * _ONE_CLOUDY_CHIP_IN, "07-05"][1:]
        if not path.exists():
            chips = np.array([read(rome(day))[SCORED_BANDS] for day in days])
            write_tiles(path, size, size, chips, SIX_BANDS)
    return paths


def tile_season(folder: Path, size: int) -> list[Path]:
    """Twelve Rome dates, seven of them with cloud."""
    paths = []
    for date in sorted((*CLEAR_ROME_DATES, *CLOUDY_DATES[1:])):
        paths.append(path := folder / f"season_{size}_2018-{date}.tif")
        if not path.exists():
            write_tiles(path, size, size, read(rome(date))[None, SCORED_BANDS], SIX_BANDS)
    return paths


def tile_landsat(folder: Path, size: int) -> Path:
    """A product's folder, with its bands compressed as USGS does."""
    if folder.exists():
        return folder
    source = next(DATA.glob("products/LC08_L1TP*"))
    folder.mkdir()
    shutil.copy(next(source.glob("*MTL.txt")), folder)
    for band in (path for path in source.glob("*.TIF") if "B8" not in path.name):
        chip = np.pad(gdal.Open(str(band)).ReadAsArray(64, 64, 128, 128), 64, "reflect")
        write_tiles(folder / band.name, size, size, chip[None, None], (), compress=True)
    return folder


def tile_sentinel(folder: Path, size: int, date: str) -> Path:
    """A .SAFE folder of a Rome date, in lossless JPEG 2000 at each band's own resolution."""
    source = next(DATA.glob("products/S2B_MSIL1C*"))
    product = folder / source.name.replace("20240305", f"2018{date.replace('-', '')}")
    if product.exists():
        return product
    shutil.copytree(
        source, product, ignore=shutil.ignore_patterns("*.jp2"), copy_function=shutil.copyfile
    )
    metadata = product / "MTD_MSIL1C.xml"
    metadata.write_text(metadata.read_text().replace("2024-03-05", f"2018-{date}"))
    for (code, coarseness), chip in zip(_SENTINEL_BANDS.items(), read(rome(date))):
        side, name = size // coarseness, next(source.glob(f"**/IMG_DATA/*_B{code}.jp2"))
        dataset = gdal.GetDriverByName("MEM").Create("", side, side, 1, gdal.GDT_UInt16)
        dataset.SetGeoTransform((300_000, 10 * coarseness, 0, 4_700_000, 0, -10 * coarseness))
        dataset.SetProjection(to_wkt("EPSG:32633"))
        whole = np.pad(chip + np.uint16(1000), (0, size - CHIP), "symmetric")
        dataset.WriteArray(whole[coarseness // 2 :: coarseness, coarseness // 2 :: coarseness])
        tile = {1: 1024, 2: 640, 6: 192}[coarseness]
        options = ["REVERSIBLE=YES", "QUALITY=100", f"BLOCKXSIZE={tile}", f"BLOCKYSIZE={tile}"]
        path = str(product / name.relative_to(source))
        gdal.GetDriverByName("JP2OpenJPEG").CreateCopy(path, dataset, options=options)
    return product


def write_tiles(
    path: Path,
    width: int,
    height: int,
    chips: Array,
    roles: Sequence[str],
    *,
    compress: bool = False,
) -> Path:
    """Lay (chips, bands, rows, columns) at random."""
    options = ["TILED=YES", "BIGTIFF=IF_SAFER", "INTERLEAVE=BAND"]
    options += ["COMPRESS=DEFLATE", "PREDICTOR=2", "ZLEVEL=1"] if compress else []
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(chips.dtype)
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(path), width, height, chips.shape[1], kind, options
    )
    dataset.SetGeoTransform((300_000, 30, 0, 4_500_000, 0, -30))
    dataset.SetProjection(to_wkt("EPSG:32651"))
    dataset.SetMetadata({"SUN_AZIMUTH": "150", "SUN_ELEVATION": "45"})
    for number, role in enumerate(roles, 1):
        dataset.GetRasterBand(number).SetDescription(role)
        dataset.GetRasterBand(number).SetScale(0.01 if role == "lwir11" else 0.0001)
    random = np.random.default_rng(0)
    for top in range(0, height, CHIP):
        row = np.concatenate(chips[random.integers(len(chips), size=-(-width // CHIP))], axis=2)
        dataset.WriteArray(row[:, : height - top, :width], 0, top)
        dataset.FlushCache()
    return path
