import numpy as np
import pytest
from files import info, read, read_valid, write
from qgis.core import QgsProcessingException

from unclouded.core.published.multiband import ROLES

# Limits under which no test hides another.
APART = {"t1": 0.6, "t2": 0.1, "t3": 0.04, "t4": 0.1, "t5": 0.01, "t6": 0.4, "t7": -0.1, "t8": 0.1}


@pytest.mark.parametrize(
    ("threshold", "moved", "pixel"),  # red, cirrus, swir16, coastal
    [
        ("T1", 0.8, (0.7, 0.02, 0.1, 0.1)),
        ("T2", 0.3, (0.15, 0.2, 0.01, 0.1)),
        ("T3", 0.06, (0.05, 0.05, 0.01, 0.1)),
        ("T4", 0.04, (0.05, 0.05, 0.01, 0.1)),
        ("T5", 0.004, (0.5, 0.005, 0.1, 0.1)),
        ("T6", 0.55, (0.5, 0.005, 0.1, 0.1)),
        ("T7", 0.05, (0.3, 0.02, 0.3, 0.3)),
        ("T8", -0.05, (0.3, 0.02, 0.3, 0.3)),
        ("T9", 0.35, (0.3, 0.02, 0.3, 0.3)),
        ("T10", 0.35, (0.3, 0.02, 0.3, 0.3)),
    ],
)
def test_each_threshold_alone_changes_a_pixel(run, tmp_path, threshold, moved, pixel):
    image = write(tmp_path / "a.tif", np.reshape(pixel, (4, 1, 1)), ROLES)
    limits = {name.upper(): value for name, value in APART.items()}
    assert run("multiband", INPUT=image, **limits)["CLOUD_PERCENT"] == 100
    assert run("multiband", INPUT=image, **{**limits, threshold: moved})["CLOUD_PERCENT"] == 0


@pytest.fixture
def four_pixels(tmp_path):
    values = [[[3500, 2500, 500, 2000]], [[10, 10, 500, 80]], [[100, 100, 100, 100]]]
    return write(tmp_path / "a.tif", np.array(values, np.uint16), ROLES[:3], scale=0.0001)


def test_tests_output_and_log(run, tmp_path, four_pixels):
    result = run("multiband", INPUT=four_pixels, TESTS=tmp_path / "t.tif")
    assert read(result["TESTS"]).tolist() == [[1 + 8, 8, 2 + 4, 0]]
    assert "Test 3b flags 50.00% of the pixels, and 25.00% that no other does" in result["log"]
    assert "Test 4 is skipped" in result["log"]


def test_switches_and_presets(run, four_pixels):
    assert read(run("multiband", INPUT=four_pixels, TEST_3B=False)["OUTPUT"]).tolist() == [
        [1, 0, 1, 0]
    ]
    assert run("multiband", INPUT=four_pixels, PRESET=4)["CLOUD_PERCENT"] == 100
    assert run("multiband", INPUT=four_pixels, PRESET=4, T2=0.009)["CLOUD_PERCENT"] == 75


def test_masked_image(run, tmp_path, four_pixels):
    zero = run("multiband", INPUT=four_pixels, MASKED=tmp_path / "z.tif")["MASKED"]
    assert read(zero)[0].tolist() == [[0, 0, 0, 2000]]
    assert read_valid(zero).all()
    assert info(zero)["bands"][0]["scale"] == 0.0001
    blank = run("multiband", INPUT=four_pixels, MASKED=tmp_path / "n.tif", MASKED_VALUE=1)["MASKED"]
    assert read_valid(blank).tolist() == [[False, False, False, True]]


def test_t7_above_t8_is_refused(run, four_pixels):
    with pytest.raises(QgsProcessingException, match=r"T7.*is above.*T8"):
        run("multiband", INPUT=four_pixels, T7=0.1)
