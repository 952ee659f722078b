import numpy as np
import pytest
from detections import RELEASED
from files import read, write

from unclouded import arrays, jobs
from unclouded.core.clouds.fitting import map_levels
from unclouded.core.clouds.limits import measure_levels
from unclouded.core.clouds.proxy_bands import with_proxy_bands
from unclouded.core.clouds.spectral import run_tests
from unclouded.rasters.reading.scene import open_scene
from unclouded.rasters.sources.describe import describe_scene

ROLES = ["blue", "green", "red", "nir", "swir16", "swir22", "cirrus"]


@pytest.mark.parametrize(
    ("spectrum", "code"),
    [
        ((0.16, 0.19, 0.21, 0.13, 0.015, 0.01, 0.002), 0),  # muddy water
        ((0.21, 0.15, 0.11, 0.26, 0.17, 0.10, 0.002), 0),  # fields through a long path of air
        ((0.17, 0.21, 0.28, 0.33, 0.42, 0.37, 0.03), 0),  # a high desert
    ],
)
def test_typical_spectra_of_ground(spectrum, code):
    image = np.reshape(spectrum, (7, 1, 1)) * np.ones((20, 20))
    assert (arrays.detect_clouds(dict(zip(ROLES, image))) == code).all()


@pytest.mark.parametrize("bands", [[1, 2, 3, 4], [1, 2, 3], [2, 3]], ids=["SPOT", "ASTER", "two"])
def test_a_sensor_with_no_blue_band(data, bands):
    chip = read(data / "biome/Forest_00_1008.tif")
    mask = arrays.detect_clouds({ROLES[band]: chip[band] for band in bands})
    assert np.mean((mask == 1) == (read(data / "biome/Forest_00_1008_truth.tif") == 1)) > 0.9


def test_each_region_of_a_wide_scene_has_its_own_limits_and_sun(tmp_path):
    bands = np.reshape([0.09, 0.05, 0.3], (3, 1, 1)) * np.ones((100, 2000))
    bands[0, :, 1000:] += 0.03
    place = {"transform": (0, 0.009, 0, 0.45, 0, -0.009), "epsg": 4326}
    sun = {"SUN_AZIMUTH": "90", "SUN_ELEVATION": "50"}
    path = write(tmp_path / "a.tif", bands, ["blue", "red", "nir"], metadata=sun, **place)
    spec = describe_scene(path)
    levels = map_levels(open_scene(spec, spec.grid), jobs.Feedback()).at(spec.grid.whole)
    assert levels.haze[0, -1] - levels.haze[0, 0] == pytest.approx(0.03, abs=1e-4)
    assert np.abs(np.diff(levels.haze)).max() < 1e-4
    assert np.degrees(np.arcsin(levels.sun_height[0, [0, -1]])) == pytest.approx(
        [43.25, 56.75], abs=0.1
    )


def test_the_edge_of_no_data_is_no_cloud(data):
    counts = read(data / "rome/2018-07-05.tif")[[1, 2, 3, 7, 11, 12, 10]]
    rows, columns = np.indices(counts.shape[1:])
    kept = (rows + columns > 120) & (rows % 40 > 8)
    whole, cut = (
        arrays.detect_clouds(arrays.Image(values, ROLES, nodata=0)) == 1
        for values in (counts, counts * kept)
    )
    assert cut[kept].mean() == pytest.approx(whole[kept].mean(), abs=0.02)


def test_the_weights_are_small_and_hold_no_pickle():
    assert RELEASED.stat().st_size < 2e6
    with np.load(RELEASED, allow_pickle=False) as file:
        assert all(np.isfinite(file[name]).all() for name in file.files)


def test_2_1_micrometres_fills_the_gaps_of_1_6(data):
    chip = read(data / "biome/Water_01_0922.tif")[:6] / 1e4
    chip[4, 100:] = np.nan
    assert np.mean(arrays.detect_clouds(dict(zip(ROLES, chip))) == 3) > 0.99


@pytest.mark.parametrize(
    ("mwir", "lwir", "is_cloud"),
    [(274, 270, False), (295, 265, True), (245, 235, True)],
    ids=["patchy snow", "droplets", "ice cloud"],
)
def test_winter_land_is_told_from_cloud_at_3_7_micrometres(mwir, lwir, is_cloud):
    spectrum = {"red": 0.27, "nir": 0.39, "swir16": 0.17, "mwir37": mwir, "lwir11": lwir}
    bands = with_proxy_bands({role: np.full(4, v, np.float32) for role, v in spectrum.items()})
    levels = measure_levels(bands, sun_elevation=15, pixel_size=1000)
    assert (run_tests(bands, levels).cloud > 0).tolist() == [is_cloud] * 4
