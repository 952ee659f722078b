"""Hidden pixels are told from every real value, and a class map stays one."""

import shutil

import numpy as np
import pytest
from files import info, read, read_valid, write, write_mask
from osgeo import gdal

from unclouded import jobs

COLOURS = [(0, 90, 200, 255), (0, 140, 0, 255), (200, 30, 30, 255)]
NAMES = ["water", "forest", "town"]


@pytest.fixture
def land_cover(tmp_path):
    """Class 0 lines its edge, as fill would. Gives its classes, its path and its mask's."""
    classes = np.pad(np.random.default_rng(0).integers(0, 3, (40, 40), np.uint8), 10)
    dataset = gdal.Open(write(tmp_path / "cover.tif", classes), gdal.GA_Update)
    palette = gdal.ColorTable()
    for value, colour in enumerate(COLOURS):
        palette.SetColorEntry(value, colour)
    dataset.GetRasterBand(1).SetColorTable(palette)
    dataset.GetRasterBand(1).SetCategoryNames(NAMES)
    del dataset
    codes = np.zeros((60, 60))
    codes[20:30] = 1
    return classes, tmp_path / "cover.tif", write_mask(tmp_path / "mask.tif", codes)


@pytest.mark.parametrize(("options", "hidden"), [({}, 255), ({"MASKED_VALUE": 0}, 0)])
def test_a_class_map_keeps_its_classes_and_legend(run, land_cover, options, hidden):
    classes, image, mask = land_cover
    output = run("applymask", INPUT=image, MASK=mask, **options)["OUTPUT"]
    assert np.array_equal(read(output), np.where(read(mask), hidden, classes))
    band = info(output)["bands"][0]
    assert band.get("noDataValue") == (hidden or None)
    assert band["categories"] == NAMES
    assert list(map(tuple, band["colorTable"]["entries"][:3])) == COLOURS


@pytest.mark.parametrize("seed", range(24))
def test_any_raster_shows_its_clear_pixels_unchanged_and_no_others(tmp_path, seed):
    random = np.random.default_rng(seed)
    dtype = ("uint8", "uint16", "int16", "float32")[seed % 4]
    pool = random.choice([0, 1, 2, 17, 254, 255], random.integers(2, 6), replace=False)
    values = np.pad(random.choice(pool, (30, 30)), 5, constant_values=pool[0]).astype(dtype)
    codes = random.choice([0, 0, 1, 2, 3, 255], values.shape)
    image, mask = write(tmp_path / "in.tif", values), write_mask(tmp_path / "mask.tif", codes)
    jobs.apply_mask(image, mask, output := tmp_path / "out.tif")
    shown = np.isin(codes, (0, 3))
    assert "noDataValue" in info(output)["bands"][0]
    assert np.array_equal(read_valid(output), shown)
    assert np.array_equal(read(output)[shown], values[shown])


@pytest.mark.parametrize("name", ["detect", "hsv", "threshold", "multiband"])
def test_only_the_published_workflow_blanks_with_zero(run, sample, tmp_path, name):
    result = run(name, INPUT=sample.cloudy, MASKED=tmp_path / "masked.tif")
    cloud = read(result["OUTPUT"]) == 1
    assert cloud.any()
    assert set(read_valid(result["MASKED"])[cloud]) == {name == "multiband"}
    assert not np.nan_to_num(read(result["MASKED"])[:, cloud]).any()


def test_a_folder_of_scenes_is_blanked_either_way(run, sample, tmp_path):
    (folder := tmp_path / "scenes").mkdir()
    shutil.copy(sample.cloudy, folder / "a.tif")
    for options in ({}, {"MASKED_VALUE": 0}):
        run("processscenes", INPUT=folder, OUTPUT=tmp_path / "out", WRITE_MASKED=True, **options)
        cloud = read(tmp_path / "out/masks/a_mask.tif") == 1
        assert set(read_valid(tmp_path / "out/masked/a_masked.tif")[cloud]) == {bool(options)}
