import numpy as np
import pytest
from files import info, read, read_roles, write

from unclouded import jobs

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
    assert "Test skipped, with no Thermal 3.7 µm, Thermal 11 µm band" in result["log"]


def test_an_overcast_of_ice_is_not_snow(run, data, tmp_path):
    image = run("import", INPUT=next(data.glob("products-more/*017036*")))["OUTPUT"]
    assert run("detect", INPUT=image)["SNOW_PERCENT"] < 2
    chip = read(data / "biome/SnowIce_00_1415.tif")[:7] / 1e4
    chip[4] *= 0.144 / chip[4].mean()
    chip[6] *= 0.165 / chip[6].mean()
    assert run("detect", INPUT=write(tmp_path / "a.tif", chip, ROLES))["CLOUD_PERCENT"] > 97


def test_fill_that_is_nan_in_the_thermal_bands(run, data):
    path = data / "landsat8-cirrus.tif"
    fill = (np.nan_to_num(read(path)) == 0).all(axis=0)
    assert fill.mean() > 0.1
    assert (read(run("detect", INPUT=path)["OUTPUT"])[fill] == 255).all()


def test_2_1_micrometres_stands_in_for_1_6(run, data, tmp_path):
    chip = read(data / "biome/Water_01_0922.tif")[[0, 1, 2, 3, 5]]
    result = run("detect", INPUT=write(tmp_path / "a.tif", chip, [*ROLES[:4], "swir22"]))
    assert result["SNOW_PERCENT"] > 99
    assert "2.1 µm takes its place" in result["log"]
    assert "Test: Brighter than water" in result["log"]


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
