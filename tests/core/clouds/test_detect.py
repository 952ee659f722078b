import numpy as np
import pytest
from detections import RELEASED
from files import info, read, read_roles, write

from unclouded import jobs
from unclouded.core.clouds.fitting import map_levels
from unclouded.core.clouds.limits import measure_levels
from unclouded.core.clouds.proxy_bands import with_proxy_bands
from unclouded.core.clouds.spectral import run_tests
from unclouded.rasters.reading.scene import open_scene
from unclouded.rasters.sources.describe import describe_scene

ROLES = ["blue", "green", "red", "nir", "swir16", "swir22", "cirrus"]


@pytest.mark.parametrize(
    ("scene", "code"),
    [
        ("rome/2018-02-10", 0),  # a town under a low winter sun
        ("rome/2018-05-06", 1),  # overcast
        ("biome/Barren_08_0207", 0),  # bright desert
        ("biome/Barren_00_0214", 0),  # hazy water
        ("biome/Water_01_0922", 3),  # sea ice
        ("biome/SnowIce_00_1415", 3),  # high, dry snow that shows at 1.38 µm
        ("biome/Forest_06_0515", 1),  # ice cloud that looks like snow
        ("etm-pair/nov_dn", 0),  # 8-bit, with terrain shadow
    ],
)
def test_guard_against_regression_on_hard_scenes(run, data, scene, code):
    assert np.mean(read(run("detect", INPUT=data / f"{scene}.tif")["OUTPUT"]) == code) > 0.99


@pytest.mark.parametrize(
    ("spectrum", "code"),
    [
        ((0.16, 0.19, 0.21, 0.13, 0.015, 0.01, 0.002), 0),  # muddy water
        ((0.21, 0.15, 0.11, 0.26, 0.17, 0.10, 0.002), 0),  # fields through a long path of air
        ((0.17, 0.21, 0.28, 0.33, 0.42, 0.37, 0.03), 0),  # a high desert
    ],
)
def test_typical_spectra_of_ground(run, tmp_path, spectrum, code):
    image = write(tmp_path / "a.tif", np.reshape(spectrum, (7, 1, 1)) * np.ones((20, 20)), ROLES)
    assert (read(run("detect", INPUT=image)["OUTPUT"]) == code).all()


def test_sensitivity_cuts_the_score(run, data, tmp_path):
    shares = []
    for sensitivity in (0.2, 0.5, 0.8):
        result = run(
            "detect",
            INPUT=data / "rome/2018-07-05.tif",
            SENSITIVITY=sensitivity,
            SCORE=tmp_path / "s.tif",
        )
        cloud, score = read(result["OUTPUT"]) == 1, read(result["SCORE"])
        assert score[~cloud].max() <= 1 - sensitivity + 1e-6 < score[cloud].min()
        shares.append(result["CLOUD_PERCENT"])
    assert shares[0] < shares[1] < shares[2]
    assert "Test: High cloud" in result["log"]
    assert "Test skipped, with no mwir37, lwir11 band" in result["log"]


def test_an_overcast_of_ice_is_not_snow(run, data, tmp_path):
    image = run("import", INPUT=next(data.glob("products-more/*017036*")))["OUTPUT"]
    assert run("detect", INPUT=image)["SNOW_PERCENT"] < 2
    chip = read(data / "biome/SnowIce_00_1415.tif")[:7] / 1e4
    chip[4] *= 0.144 / chip[4].mean()
    chip[6] *= 0.165 / chip[6].mean()
    assert run("detect", INPUT=write(tmp_path / "a.tif", chip, ROLES))["CLOUD_PERCENT"] > 97


@pytest.mark.parametrize("bands", [[1, 2, 3, 4], [1, 2, 3], [2, 3]], ids=["SPOT", "ASTER", "two"])
def test_a_sensor_with_no_blue_band(run, data, tmp_path, bands):
    chip = data / "biome/Forest_00_1008.tif"
    image = write(tmp_path / "a.tif", read(chip)[bands], [ROLES[band] for band in bands])
    truth = read(data / "biome/Forest_00_1008_truth.tif") == 1
    assert np.mean((read(run("detect", INPUT=image)["OUTPUT"]) == 1) == truth) > 0.9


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


def test_the_edge_of_no_data_is_no_cloud(run, data, tmp_path):
    counts = read(data / "rome/2018-07-05.tif")[[1, 2, 3, 7, 11, 12, 10]]
    rows, columns = np.indices(counts.shape[1:])
    kept = (rows + columns > 120) & (rows % 40 > 8)
    whole, cut = (
        read(run("detect", INPUT=write(tmp_path / "a.tif", values, ROLES, nodata=0))["OUTPUT"]) == 1
        for values in (counts, counts * kept)
    )
    assert cut[kept].mean() == pytest.approx(whole[kept].mean(), abs=0.02)


def test_fill_that_is_nan_in_the_thermal_bands(run, data):
    path = data / "landsat8-cirrus.tif"
    fill = (np.nan_to_num(read(path)) == 0).all(axis=0)
    assert fill.mean() > 0.1
    assert (read(run("detect", INPUT=path)["OUTPUT"])[fill] == 255).all()


def test_the_weights_are_small_and_hold_no_pickle():
    assert RELEASED.stat().st_size < 2e6
    with np.load(RELEASED, allow_pickle=False) as file:
        assert all(np.isfinite(file[name]).all() for name in file.files)


def test_2_1_micrometres_stands_in_for_1_6(run, data, tmp_path):
    chip = read(data / "biome/Water_01_0922.tif")[[0, 1, 2, 3, 5]]
    result = run("detect", INPUT=write(tmp_path / "a.tif", chip, [*ROLES[:4], "swir22"]))
    assert result["SNOW_PERCENT"] > 99
    assert "2.1 µm takes its place" in result["log"]
    assert "Test: Brighter than water" in result["log"]


def test_2_1_micrometres_fills_the_gaps_of_1_6(run, data, tmp_path):
    chip = read(data / "biome/Water_01_0922.tif")[:6] / 1e4
    chip[4, 100:] = np.nan
    assert run("detect", INPUT=write(tmp_path / "a.tif", chip, ROLES[:6]))["SNOW_PERCENT"] > 99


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


def test_gaps(run, sample, tmp_path):
    bands = read_roles(sample.cloudy)
    whole = read(run("detect", INPUT=sample.cloudy, SHADOWS=False)["OUTPUT"])
    bands["red"][:20] = bands["cirrus"][300:] = bands["lwir11"][300:] = np.nan
    transform = info(sample.cloudy)["geoTransform"]
    image = write(tmp_path / "a.tif", list(bands.values()), list(bands), transform=transform)
    mask = read(run("detect", INPUT=image, SHADOWS=False)["OUTPUT"])
    assert (mask[:20] == 255).all()
    assert np.mean(mask[300:] == whole[300:]) > 0.99


@pytest.mark.parametrize("tiles", [1, 3])
def test_the_block_size_changes_nothing(data, tmp_path, block_size, tiles):
    values = np.tile(read(data / "six-band/landsat7.tif"), (1, tiles, tiles))
    image = write(tmp_path / "a.tif", values, ROLES[:6], options=["TILED=YES"])
    jobs.detect_clouds(image, tmp_path / "whole.tif")
    block_size(67 * tiles)
    jobs.detect_clouds(image, tmp_path / "tiled.tif")
    assert (read(tmp_path / "whole.tif") == 2).any()
    assert np.array_equal(read(tmp_path / "whole.tif"), read(tmp_path / "tiled.tif"))


@pytest.mark.parametrize("shape", [(1, 1), (1, 40), (3, 2)])
@pytest.mark.parametrize("value", [0.1, 0.8, np.nan])
def test_tiny_and_empty_images(run, tmp_path, shape, value):
    sun = {"SUN_AZIMUTH": "150", "SUN_ELEVATION": "90"}
    image = write(tmp_path / "a.tif", np.full((6, *shape), value), ROLES[:6], metadata=sun)
    assert (read(run("detect", INPUT=image)["OUTPUT"]) == {0.1: 0, 0.8: 1}.get(value, 255)).all()


def test_an_empty_band_counts_as_absent(run, sample, tmp_path):
    bands = read_roles(sample.cloudy)
    bands["swir16"][:] = np.nan
    empty = run("detect", INPUT=write(tmp_path / "a.tif", list(bands.values()), list(bands)))
    del bands["swir16"]
    absent = run("detect", INPUT=write(tmp_path / "b.tif", list(bands.values()), list(bands)))
    assert np.array_equal(read(empty["OUTPUT"]), read(absent["OUTPUT"]))
    assert "hold no data" in empty["log"]


def test_saturated_cloud_is_never_clear(run, data):
    july = data / "etm-pair/july_dn.tif"
    saturated = read(july)[0] == 255
    assert saturated.sum() > 800
    assert (read(run("detect", INPUT=july)["OUTPUT"])[saturated] == 1).all()


@pytest.mark.parametrize("method", ["detect", "multiband", "hsv", "threshold"])
def test_saturation_flags_are_bright_in_every_detector(run, tmp_path, method):
    roles = ["coastal", "blue", "green", "red", "nir", "cirrus", "swir16"]
    values = np.empty((7, 64, 64), np.uint16)
    values[:] = np.reshape([1100, 900, 800, 500, 3000, 10, 1500], (7, 1, 1))
    values[:, 20:40, 20:40] = np.reshape([65535] * 5 + [50, 65535], (7, 1, 1))
    image = write(tmp_path / "a.tif", values, roles, scale=0.0001)
    assert (read(run(method, INPUT=image)["OUTPUT"])[22:38, 22:38] == 1).all()
