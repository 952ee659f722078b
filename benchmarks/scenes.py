"""Large scenes for timing, tiled from the real Biome chips."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from datasets import labelled_cases, read
from osgeo import gdal

from unclouded.rasters.crs import to_wkt

CHIP = 256
CHIP_BANDS = ("blue", "green", "red", "nir", "swir16", "swir22", "cirrus", "lwir11")
SIX_BANDS = CHIP_BANDS[:6]


def create(
    path: Path, width: int, height: int, count: int, kind: int, *options: str
) -> gdal.Dataset:
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(path), width, height, count, kind, ["TILED=YES", "BIGTIFF=IF_SAFER", *options]
    )
    dataset.SetGeoTransform((300_000, 30, 0, 4_500_000, 0, -30))
    dataset.SetProjection(to_wkt("EPSG:32651"))
    return dataset


def tile_scene(
    path: Path,
    width: int,
    height: int,
    roles: Sequence[str],
    *,
    compress: bool = False,
    only: Sequence[str] = (),
) -> Path:
    """Reflectance × 10000. Biome has no coastal band, so blue stands in for it."""
    if path.exists():
        return path
    picks = [CHIP_BANDS.index("blue" if role == "coastal" else role) for role in roles]
    cases = [case for case in labelled_cases("biome") if not only or case.name in only]
    chips = np.array([read(case.image)[picks] for case in cases])
    options = ["INTERLEAVE=BAND", *["COMPRESS=DEFLATE", "PREDICTOR=2", "ZLEVEL=1"] * compress]
    dataset = create(path, width, height, len(roles), gdal.GDT_UInt16, *options)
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
