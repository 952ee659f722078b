import numpy as np
import pytest
from files import UTM, read, write, write_mask

ROWS, COLUMNS = np.mgrid[:200, :200]
SOUTH_EAST = {"SUN_AZIMUTH": "135", "SUN_ELEVATION": "45"}


def disc(row, column, radius=12):
    return np.hypot(ROWS - row, COLUMNS - column) < radius


CLOUD = disc(120, 120) | disc(80, 160)
# The second cloud is higher.
SHADOW = disc(90, 90) | disc(35, 115)
LAKE, DARK_FIELD = disc(105, 105, 5), disc(110, 30)


def scene(cloud, shadow):
    bands = np.reshape([0.06, 0.32, 0.2], (3, 1, 1)) * np.random.default_rng(0).normal(
        1, 0.04, (200, 200)
    )
    bands[:, shadow | DARK_FIELD] *= 0.35
    bands[:, LAKE] = [[0.04], [0.025], [0.01]]
    bands[:, cloud] = 0.6
    return bands


@pytest.mark.parametrize(
    ("place", "flip"),
    [
        ({"metadata": SOUTH_EAST}, np.s_[...]),
        ({}, np.s_[...]),
        ({"transform": None}, np.s_[...]),
        (
            {"metadata": SOUTH_EAST, "transform": (10, 54e-5, 0, 60, 0, -27e-5), "epsg": 4326},
            np.s_[...],
        ),
        ({"metadata": SOUTH_EAST, "transform": (*UTM[:5], 30)}, np.s_[..., ::-1, :]),
    ],
    ids=["projected", "no sun", "no place", "geographic", "south up"],
)
def test_shadows_but_no_lake_or_dark_field(run, tmp_path, place, flip):
    image = write(tmp_path / "a.tif", scene(CLOUD, SHADOW)[flip], ["red", "nir", "swir16"], **place)
    mask = write_mask(tmp_path / "m.tif", (CLOUD + 2 * LAKE)[flip], **place)
    found = read(run("shadows", INPUT=image, MASK=mask)["OUTPUT"])[flip]
    assert np.array_equal(found == 1, CLOUD)
    assert np.mean(found[SHADOW] == 2) > 0.95
    assert not found[LAKE | DARK_FIELD].any()


def test_a_shadow_whose_cloud_is_outside(run, tmp_path):
    shadow, nothing = disc(175, 170), np.zeros(CLOUD.shape, bool)
    image = write(tmp_path / "a.tif", scene(nothing, shadow), ["red", "nir", "swir16"])
    mask = write_mask(tmp_path / "m.tif", nothing)
    found = read(run("shadows", INPUT=image, MASK=mask, SUN_AZIMUTH=90, SUN_ELEVATION=45)["OUTPUT"])
    assert np.mean(found[shadow] == 2) > 0.95
    assert not found[~shadow].any()


def test_it_chains_after_a_published_detector(run, data):
    chip = data / "biome/Forest_00_1008.tif"
    mask = run("multiband", INPUT=chip, TEST_2=False)["OUTPUT"]
    found = read(run("shadows", INPUT=chip, MASK=mask)["OUTPUT"])
    truth = read(data / "biome/Forest_00_1008_truth.tif")
    assert np.mean(truth[found == 2] == 2) > 0.8
    assert np.mean(found[truth == 2] == 2) > 0.5
