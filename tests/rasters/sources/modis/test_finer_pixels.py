"""Level-1B at 500 m and 250 m, on files that are written here."""

import os

import numpy as np
import pytest
from files import info, names, pixel_lonlat, read, read_roles
from modis_granule import SCALE, scan_ground, write_level1b
from qgis.core import QgsProcessingException
from scipy import ndimage, spatial

from unclouded.core.sensors.geolocation import to_xyz
from unclouded.core.sensors.sun import locate_sun
from unclouded.rasters.intake.layouts import Folder, read_layout

pytestmark = pytest.mark.usefixtures("without_hdf4")

LON, LAT = scan_ground(122, 38, 3)
BOHAI = "400000,420000,4200000,4210000 [EPSG:32651]"


def write_file(folder, fineness, counts, **options):
    name = f"MOD02{' 1H Q'[fineness]}KM.A2023001.0300.061.202300112000{fineness}.hdf"
    return write_level1b(folder / name, LON, LAT, counts, fineness=fineness, **options)


@pytest.mark.parametrize("fineness", [2, 4])
def test_each_map_pixel_is_a_nearest_fine_one(run, tmp_path, fineness):
    xyz = to_xyz(*scan_ground(122, 38, 3, fineness=fineness))
    counts = dict(zip("12", np.indices(xyz.shape[:2])))
    file = write_file(tmp_path, fineness, counts.get, bands=("1", "2"))
    output = run("import", INPUT=file, SUN_CORRECTION=False)["OUTPUT"]
    assert info(output)["geoTransform"][1] == 1000 / fineness
    picked = np.rint(read(output) / SCALE)
    seen = np.isfinite(picked[0])
    assert np.array_equal(ndimage.binary_fill_holes(seen), seen)
    places = to_xyz(*pixel_lonlat(output, seen))[::7]
    rows, columns = picked[:, seen][:, ::7].astype(int)
    is_nadir = np.abs(columns / fineness - 677) < 100
    error = np.linalg.norm(xyz[rows, columns] - places, axis=1)
    nearest = spatial.cKDTree(xyz.reshape(-1, 3)).query(places[is_nadir])[0]
    assert np.percentile(error[is_nadir] - nearest, 95) < 0.02
    # Half the diagonal of a 1 km pixel at the swath's edge is 2.6 km.
    assert np.percentile(error, 99.5) < 2.6 / fineness


def test_alone_it_finds_the_sun_from_the_time(run, tmp_path):
    os.truncate(write_file(tmp_path, 1, lambda code: 1), 5000)
    result = run("import", INPUT=write_file(tmp_path, 4, lambda code: 2000), EXTENT=BOHAI)
    output = result["OUTPUT"]
    assert "it ends too early" in result["log"]
    with pytest.raises(QgsProcessingException, match="MOD021KM or 02MOD file beside it"):
        run("multiband", INPUT=output)
    assert names(output) == ["red (MODIS 1)", "nir (MODIS 2)"]
    sun = locate_sun(np.datetime64("2023-01-01T03:00:02").item(), np.array(122.0), np.array(38.0))
    assert read(output).mean() == pytest.approx(2000 * SCALE / sun[2], rel=0.005)


def test_each_band_comes_from_the_finest_file_that_the_grid_needs(run, tmp_path):
    files = {f: write_file(tmp_path, f, lambda code, f=f: 1000 * f) for f in (1, 2, 4)}

    def sources(file, **options):
        bands = read_roles(run("import", INPUT=file, EXTENT=BOHAI, **options)["OUTPUT"])
        # The sun of the 1 km file halves the light.
        return [round(bands[r].mean() / SCALE / 2000) for r in ("red", "swir16", "cirrus")]

    assert sources(files[4]) == sources(files[1], RESOLUTION=250) == [4, 2, 1]
    assert sources(files[2]) == [2, 2, 1]
    assert sources(files[1]) == [1, 1, 1]
    (scene,) = (
        s
        for s in read_layout(Folder(str(tmp_path), os.listdir(tmp_path), []))
        if s.name.endswith("hdf")
    )
    assert (scene.path, len(scene.files)) == (files[1], 3)


def test_dead_rows_are_mended_in_scans_of_twenty(run, tmp_path):
    ground = np.random.default_rng(0).integers(2000, 9000, (60, 2708))
    dead = np.isin(np.arange(60) % 20, (0, 4, 5, 19))[:, None]
    counts = {"6": np.where(dead, 65531, ground), "7": ground}
    file = write_file(tmp_path, 2, counts.get, bands=("6", "7"))
    bands = read(run("import", INPUT=file, SWATH=True, SUN_CORRECTION=False)["OUTPUT"])
    np.testing.assert_allclose(bands, [ground * SCALE] * 2, rtol=1e-4)
