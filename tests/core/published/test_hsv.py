import colorsys

import numpy as np
import pytest
from files import read, read_valid, write

from unclouded.core.published import hsv

ROLES = ["red", "swir16", "cirrus"]


def test_all_colours_agree_with_exact_arithmetic():
    green, blue = (axis.ravel() for axis in np.mgrid[:256, :256])
    for level in range(256):
        red = np.full_like(green, level)
        top, bottom = np.max([red, green, blue], 0), np.min([red, green, blue], 0)
        spread = top - bottom
        # The hue times the spread, which is a whole number.
        hue = np.select(
            [top == blue, top == green],
            [240 * spread + 60 * (red - green), 120 * spread + 60 * (blue - red)],
            (60 * (green - blue)) % np.maximum(360 * spread, 1),
        )
        low = (spread > 0) & (45 * spread <= hue) & (hue <= 90 * spread) & (top * 10 > 7 * 255)
        high = (spread > 0) & (180 * spread <= hue) & (hue <= 330 * spread) & (top * 2 > 255)
        found = hsv.find_cloud_types(np.array([red, green, blue], np.uint8), hsv.HsvSettings())
        assert np.array_equal(found, [low, high]), level


def test_hue_and_value_are_the_standard_ones():
    colours = np.random.default_rng(1).integers(0, 256, (3, 500), np.uint8)
    expected = np.array([colorsys.rgb_to_hsv(*colour / 255) for colour in colours.T])
    hue, value = hsv.measure_hue_value(colours)
    np.testing.assert_allclose(hue, expected[:, 0] * 360, atol=1e-9)
    np.testing.assert_allclose(value, expected[:, 2])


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
