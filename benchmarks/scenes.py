"""Large scenes for timing, tiled from the real chips."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from datasets import DATA, labelled_cases, read, rome
from filling import HOLES, SCORED_BANDS
from osgeo import gdal, gdal_array

from unclouded.core.arrays.band import Array
from unclouded.rasters.grids.crs import to_wkt

CHIP = 256
CHIP_BANDS = ("blue", "green", "red", "nir", "swir16", "swir22", "cirrus", "lwir11")
SIX_BANDS = CHIP_BANDS[:6]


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
