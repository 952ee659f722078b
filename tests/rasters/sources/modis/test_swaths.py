"""Gridding swaths in hard places."""

import numpy as np
import pytest
from files import info, read
from modis_granule import SCALE, scan_ground, write_level1b
from scipy import ndimage, spatial

from unclouded import jobs
from unclouded.core.sensors.geolocation import expand_ties, to_xyz
from unclouded.rasters.grids.crs import transform_points
from unclouded.rasters.grids.target_grid import GridRequest
from unclouded.rasters.sources.recognise import open_product
from unclouded.rasters.sources.swaths.on_map import SwathMap

pytestmark = pytest.mark.usefixtures("without_hdf4")


def test_positions_from_the_5_km_points(data):
    true = np.load(data / "modis-other/geolocation_1km.npz")
    xyz = to_xyz(true["longitude"], true["latitude"])
    error = np.linalg.norm(expand_ties(xyz[2::5, 2::5], 1354, curved=True) - xyz, axis=-1)
    assert np.percentile(error, 99) < 0.25


def holes_in(valid):
    return np.count_nonzero(ndimage.binary_fill_holes(valid) & ~valid)


@pytest.mark.parametrize(("name", "crs"), [("MYD35*", ""), ("MOD05*", ""), ("MOD05*", "EPSG:4326")])
def test_real_full_swaths(data, name, crs):
    with open_product(str(next(data.glob(f"modis-other/{name}"))), jobs.Feedback()) as product:
        grid = product.choose_grid(GridRequest(crs, 0.05 if crs else 2000), jobs.Feedback())
        xyz = product.swath.positions().reshape(-1, 3)
        index = np.arange(len(xyz)).reshape(-1, 1354)
        taken = SwathMap(product.swath, grid).read(index, grid.whole, -1)
    assert holes_in(taken >= 0) == 0
    rows, columns = np.random.default_rng(0).integers(0, taken.shape, (30_000, 2)).T
    places = to_xyz(
        *transform_points(*grid.to_map(columns + 0.5, rows + 0.5), grid.crs, "EPSG:4326")
    )
    picked, nearest = (
        taken[rows, columns],
        spatial.cKDTree(xyz).query(places, distance_upper_bound=1)[0],
    )
    assert (picked[nearest < 0.4] >= 0).all()
    # Half the diagonal of a pixel at the swath's edge is 2.6 km.
    assert np.linalg.norm(xyz[picked] - places, axis=1)[picked >= 0].max() < 3.2


@pytest.mark.parametrize("crs", ["", "EPSG:4326"])
@pytest.mark.parametrize("place", [(122, 38), (180, -20), (40, 84), (-100, -86)])
def test_a_feature_at_the_edge_appears_once(tmp_path, place, crs):
    lon, lat = scan_ground(*place, 12, heading=90 if abs(place[1]) > 80 else -12)
    xyz = to_xyz(lon, lat)
    spot = np.linalg.norm(xyz - xyz[59, 20], axis=-1) < 4
    assert ndimage.label(spot)[1] > 1, "the bow-tie shows it in two scans"
    counts = np.where(spot, 9000, 1000)
    granule = write_level1b(
        tmp_path / "a.hdf", lon, lat, lambda code: counts, zenith=0, bands=("1",)
    )
    jobs.import_product(granule, tmp_path / "a.tif", crs=crs)
    red = read(tmp_path / "a.tif")
    assert ndimage.label(red > 5000 * SCALE, np.ones((3, 3)))[1] == 1
    assert holes_in(np.isfinite(red)) == 0
    assert red.size < 30e6


@pytest.mark.parametrize("fault", [-999, 0, 60, np.nan])
def test_fill_and_corrupt_scans(tmp_path, fault):
    lon, lat = scan_ground(122, 38, 12)
    ramp = np.broadcast_to(1000 + 50 * np.arange(120)[:, None], lon.shape)
    for name in ("clean", "faulty"):
        granule = write_level1b(tmp_path / f"{name}.hdf", lon, lat, lambda code: ramp, bands=("1",))
        jobs.import_product(granule, tmp_path / f"{name}.tif")
        lon[:10] = lat[:10] = lat[50:70] = fault
    clean, faulty = tmp_path / "clean.tif", tmp_path / "faulty.tif"
    assert info(faulty)["geoTransform"] == info(clean)["geoTransform"]
    assert holes_in(np.isfinite(read(faulty))) == 0
    assert np.nanpercentile(np.abs(read(faulty) - read(clean)), 95) == 0
