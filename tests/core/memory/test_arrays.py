"""`unclouded.arrays` on numpy, against the file API."""

import os
import subprocess
import sys

import numpy as np
import pytest
from datasets import rome
from files import names, read

from unclouded import arrays, jobs

DAYS = ["07-05", "07-20", "06-10"]


def load(path, **options):
    """With all that the file says of itself."""
    raster = jobs.Image(path).open()
    band, grid = raster.bands[1], raster.grid
    options = {"nodata": band.nodata, "place": grid.find_middle(grid.whole), **options}
    return arrays.Image(read(path), names(path), pixel_size=grid.pixel_size(), **options)


@pytest.mark.parametrize("method", ["clouds", "hsv", "multiband", "threshold"])
def test_each_detector_gives_the_mask_of_its_file_function(data, tmp_path, method):
    getattr(jobs, f"detect_{method}")(rome("07-05"), tmp_path / "mask.tif")
    mask = getattr(arrays, f"detect_{method}")(load(rome("07-05")))
    assert mask.dtype == np.uint8
    assert np.array_equal(mask, read(tmp_path / "mask.tif"))


def test_cloud_removal_equals_that_of_files(data, tmp_path):
    image, mask, source = (tmp_path / f"{name}.tif" for name in ("image", "mask", "source"))
    jobs.remove_clouds(rome("07-05"), rome("07-20"), image, mask=mask, source=source)
    filled = arrays.remove_clouds(load(rome("07-05")), load(rome("07-20")))
    for found, path in zip(filled, (image, mask, source)):
        assert np.array_equal(found, read(path))
    assert filled.image.dtype == read(image).dtype


def test_alpha_and_the_fill_equal_those_of_files(data, tmp_path):
    mask, output = tmp_path / "mask.tif", tmp_path / "out.tif"
    jobs.detect_clouds(rome("07-05"), mask)
    given = load(rome("07-05")), read(mask), load(rome("07-20"))
    alphas = jobs.restore_image(rome("07-05"), mask, rome("07-20"), output).alphas
    restored = arrays.restore_image(*given)
    assert restored.alphas == alphas
    assert np.array_equal(restored.image, read(output))
    jobs.fill_image(rome("07-05"), mask, rome("07-20"), output)
    assert np.array_equal(arrays.fill_image(*given).image, read(output))


def test_haze_removal_equals_that_of_files(data, tmp_path):
    jobs.remove_haze(rome("07-05"), tmp_path / "out.tif")
    cleared = arrays.remove_haze(load(rome("07-05")))
    assert np.array_equal(cleared, read(tmp_path / "out.tif"))
    assert not np.array_equal(cleared, read(rome("07-05")))


def test_the_mosaic_equals_that_of_files(data, tmp_path):
    image, source, count = (tmp_path / f"{name}.tif" for name in ("image", "source", "count"))
    paths = [rome(day) for day in DAYS]
    jobs.composite_images(paths, image, source=source, count=count)
    mosaic = arrays.composite_images([*map(load, paths)], dates=[f"2018-{day}" for day in DAYS])
    for found, path in zip(mosaic, (image, source, count)):
        assert np.array_equal(found, read(path))


def test_it_runs_where_gdal_and_xarray_cannot_be_imported():
    script = (
        "import sys; sys.modules.update(osgeo=None, xarray=None, qgis=None)\n"
        "import numpy as np; from unclouded import arrays\n"
        "print(arrays.detect_threshold({'nir': np.full((9, 9), 255, np.uint8)}).max())"
    )
    output = subprocess.check_output([sys.executable, "-c", script], env=os.environ, text=True)
    assert output.strip() == "1"


def test_a_linear_change_is_restored_inside_the_mask_only():
    random = np.random.default_rng(0)
    before = {role: random.uniform(0.05, 0.3, (90, 120)) for role in ("red", "nir")}
    truth = np.array([0.8 * before["red"] + 0.02, 1.2 * before["nir"]])
    mask = np.zeros((90, 120), bool)
    mask[30:60, 40:80] = True
    cloudy = np.where(mask, 0.9, truth)
    # Noise is no ground, so there is no telling its cloud.
    settings = jobs.FillSettings(screen_references=False)
    filled = arrays.fill_image(dict(zip(before, cloudy)), mask, before, settings)
    values = np.array([filled.image["red"], filled.image["nir"]])
    assert np.abs(values - truth).mean(axis=0)[mask].mean() < 0.002
    assert np.array_equal(values[:, ~mask], cloudy[:, ~mask])
    assert np.array_equal(filled.source, mask)


def test_what_is_masked_in_a_reference_is_not_ground():
    mask = np.indices((60, 60))[0] < 20
    plane = np.random.default_rng(0).uniform(0.1, 0.3, mask.shape)
    reference = {"red": np.ma.array(plane, mask=mask)}
    filled = arrays.fill_image({"red": plane}, mask, reference)
    assert np.array_equal(np.isnan(filled.image["red"]), mask)
    filled = arrays.fill_image({"red": np.ma.array(plane)}, mask, reference)
    assert np.array_equal(filled.image["red"].mask, mask)


def test_units_are_questioned_as_for_a_file(data):
    shifted = arrays.Image(read(rome("07-05")) / 1e8, names(rome("07-05")))
    with pytest.raises(jobs.UncloudedError, match="scaled twice"):
        arrays.detect_clouds(shifted)


SQUARE = np.full((4, 4), 0.2)


@pytest.mark.parametrize(
    ("image", "mask", "message"),
    [
        (SQUARE, SQUARE > 0, "must map roles"),
        ({}, SQUARE > 0, "one or more arrays"),
        ({"red": SQUARE, "nir": SQUARE[1:]}, SQUARE > 0, "shapes"),
        (arrays.Image(SQUARE[None], ["red", "nir"]), SQUARE > 0, "2 names for 1 bands"),
        (arrays.Image({"red": SQUARE}, pixel_size=0), SQUARE > 0, "of metres"),
        ({"red": SQUARE}, np.ones((5, 5)), "image's pixels"),
        ({"red": SQUARE}, SQUARE, "codes"),
    ],
)
def test_arrays_that_would_be_misread_are_refused(image, mask, message):
    with pytest.raises(jobs.UncloudedError, match=message):
        arrays.fill_image(image, mask, image)


def test_a_missing_band_is_named():
    with pytest.raises(jobs.UncloudedError, match="no band named “nir”"):
        arrays.detect_clouds({"red": SQUARE})


def test_bands_can_be_chosen_by_number_as_for_a_file(data):
    values = read(rome("07-05"))[[7, 3, 2, 1]]
    listed = arrays.Image(values, ["nir", "red", "green", "blue"])
    numbered = arrays.Image(values, {"blue": 4, "green": 3, "red": 2, "nir": 1})
    assert np.array_equal(arrays.detect_clouds(numbered), arrays.detect_clouds(listed))


def test_a_stack_of_dates_is_not_taken_for_one():
    with pytest.raises(jobs.UncloudedError, match="2 dates"):
        arrays.detect_clouds(arrays.Image(np.array([SQUARE] * 4), ["red", "nir"] * 2))
