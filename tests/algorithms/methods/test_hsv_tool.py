import numpy as np
import pytest
from files import read, read_valid, write

ROLES = ["red", "swir16", "cirrus"]


@pytest.mark.parametrize(
    ("stretch", "expected"), [(0, [191, 170, 64]), (2, [76, 51, 3])], ids=["fixed", "none"]
)
def test_stretch(run, tmp_path, stretch, expected):
    image = write(tmp_path / "a.tif", np.reshape([0.2999, 0.2, 0.01], (3, 1, 1)), ROLES)
    result = run("hsv", INPUT=image, STRETCH=stretch, COMPOSITE=tmp_path / "c.tif")
    assert read(result["COMPOSITE"]).ravel().tolist() == expected


def test_percentile_stretch_clips_each_end(run, tmp_path):
    ramp = np.linspace(0.1, 0.2, 10_000).reshape(100, 100)
    image = write(tmp_path / "a.tif", [ramp] * 3, ROLES)
    picture = read(run("hsv", INPUT=image, STRETCH=1, COMPOSITE=tmp_path / "c.tif")["COMPOSITE"])
    assert np.mean(picture == 0) == pytest.approx(0.022, abs=0.002)
    assert np.mean(picture == 255) == pytest.approx(0.022, abs=0.002)


def test_a_picture_is_taken_as_it_is_and_black_is_clear(run, tmp_path):
    picture = np.zeros((3, 10, 10), np.uint8)
    picture[:, 5, 5], picture[:, 5, 6] = (250, 250, 10), (200, 20, 220)
    result = run("hsv", INPUT=write(tmp_path / "a.bmp", picture, transform=None, driver="BMP"))
    assert read(result["OUTPUT"]).sum() == 2
    assert result["CLOUD_PERCENT"] == 2


def test_a_gap_is_no_data_in_mask_and_composite(run, tmp_path):
    values = np.array([[[0.0, 0.1]], [[0.1, np.nan]], [[0.0, 0.0]]])
    result = run(
        "hsv", INPUT=write(tmp_path / "a.tif", values, ROLES), COMPOSITE=tmp_path / "c.tif"
    )
    assert read(result["OUTPUT"]).tolist() == [[0, 255]]
    assert read_valid(result["COMPOSITE"]).tolist() == [[True, False]]
