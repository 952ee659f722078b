"""Real sea ice as coarser or dimmer scenes, and the bulletin's scores on it and on open water."""

from __future__ import annotations

import tempfile
from pathlib import Path

import numpy as np
from datasets import DATA, list_cases, read
from osgeo import gdal

from unclouded import jobs
from unclouded.core.arrays.band import Array
from unclouded.core.ice.codes import EXTENT_FROM, FULL

SITES = sorted(DATA.glob("sea-ice/*/*[aA].tif"))
_RED, _SCALE = 2, 1e4
_DIM_RED, _CLOSE, _CLOUDY = 0.13, 0.8, 0.1
# What is left of blue, green, red, near infrared and 2.1 µm in ice that holds mud.
_MUDDY = np.array([0.62, 0.85, 1, 0.92, 1])


def average(values: Array, step: int = 4) -> Array:
    *rest, rows, columns = values.shape
    return values.reshape(*rest, rows // step, step, columns // step, step).mean(axis=(-3, -1))


def find_share(path: Path) -> Array:
    """At 1 km, the share of the 250 m pixels whose red is over halfway from water to floes."""
    red = read(path)[_RED]
    return average(red > np.mean(np.percentile(red, [0.5, 90])))


def save_coarse(path: Path, output: Path, *, dim: bool = False, muddy: bool = False) -> Path:
    """The scene at 1 km. `dim` is a simulation: the ice is mixed with water to a red of 0.13."""
    bands = read(path).astype(float)
    water = np.percentile(bands, 0.5, axis=(1, 2))[:, None, None]
    if dim:
        water = np.minimum(water, 0.03 * _SCALE * water / water[_RED])
        gain = (_DIM_RED * _SCALE - water[_RED]) / (np.percentile(bands[_RED], 90) - water[_RED])
        bands = water + (bands - water) * gain * (_MUDDY[:, None, None] if muddy else 1)
    coarse = average(bands).round()
    file = gdal.Translate(str(output), str(path), width=coarse.shape[2], height=coarse.shape[1])
    for number, band in enumerate(coarse, 1):
        file.GetRasterBand(number).WriteArray(band)
    del file
    return output


def map_concentration(image: Path, folder: Path) -> Array:
    """The bulletin's map of one scene, which is given a date since not all have one."""
    home = Path(tempfile.mkdtemp(dir=folder))
    gdal.Translate(str(dated := home / "2023-01-01.vrt"), str(image))
    (path,) = jobs.make_bulletin([dated], home / "ice").maps.values()
    return read(Path(path))


def score_concentration(path: Path, folder: Path) -> float:
    """The RMSE at 1 km, where the sea is seen."""
    percent = map_concentration(save_coarse(path, folder / "coarse.tif"), folder)
    return float(np.sqrt(np.mean((percent / FULL - find_share(path))[percent <= FULL] ** 2)))


def score_dim_ice(path: Path, folder: Path, *, muddy: bool = False) -> float:
    """The share of the close ice that is found. What has the 2.1 µm of cloud is no ice."""
    percent = map_concentration(
        save_coarse(path, folder / "dim.tif", dim=True, muddy=muddy), folder
    )
    is_close = (find_share(path) > _CLOSE) & (average(read(path)[-1]) < _CLOUDY * _SCALE)
    return float(((percent >= EXTENT_FROM) & (percent <= FULL))[is_close].mean())


def score_water(source: str, folder: Path) -> float:
    """The share of a source's cloudless water that is called ice."""
    cases = [case for case in list_cases(source, folder) if (case.truth == 0).any()]
    percent = np.concatenate([map_concentration(c.image, folder)[c.truth == 0] for c in cases])
    return float(np.mean(percent[percent <= FULL] >= EXTENT_FROM))


def compare_satellites(aqua: Path, terra: Path, folder: Path) -> float:
    """Terra's area of ice over Aqua's, where both see the sea."""
    maps = np.array([map_concentration(path, folder) for path in (aqua, terra)])
    both = maps[:, (maps <= FULL).all(axis=0)]
    areas = (both * (both >= EXTENT_FROM)).sum(axis=1)
    return float(areas[1] / areas[0])
