"""The whole fill, with no file."""

import filling
import numpy as np
import pytest
from files import read

from unclouded import jobs
from unclouded.core.arrays.band import Band
from unclouded.core.filling.arrays import fill_arrays
from unclouded.core.filling.settings import FillSettings

ROLES = {"blue": 1, "green": 2, "red": 3, "nir": 7, "cirrus": 10, "swir16": 11}


def load(date):
    stored = read(filling.rome(date))
    return {role: Band(stored[place], 0.0001) for role, place in ROLES.items()}


def test_arrays_and_files_find_the_same_cloud(data, tmp_path):
    output, mask = tmp_path / "out.tif", tmp_path / "mask.tif"
    jobs.remove_clouds(filling.rome("07-05"), [filling.rome("07-20")], output, mask=mask)
    size = jobs.Image(mask).open().grid.pixel_size()
    filled = fill_arrays(load("07-05"), [load("07-20")], pixel_size=size)
    assert np.array_equal(filled.mask, read(mask))
    difference = filled.image.values - read(output)[list(ROLES.values())].astype(float)
    assert np.abs(difference).mean() < 30


def test_a_linear_change_is_restored_inside_the_mask_only():
    random = np.random.default_rng(0)
    before = {role: random.uniform(0.05, 0.3, (90, 120)) for role in ("red", "nir")}
    truth = np.array([0.8 * before["red"] + 0.02, 1.2 * before["nir"]])
    mask = np.zeros((90, 120), np.uint8)
    mask[30:60, 40:80] = 1
    cloudy = np.where(mask, 0.9, truth)
    # Noise is no ground, so there is no telling its cloud.
    settings = FillSettings(screen_references=False)
    filled = fill_arrays(dict(zip(before, cloudy)), [before], mask, settings)
    assert np.abs(filled.image.values - truth).mean(axis=0)[mask == 1].mean() < 0.002
    assert np.array_equal(filled.image.values[:, mask == 0], cloudy[:, mask == 0])
    assert np.array_equal(filled.sources, mask)


def test_what_is_masked_in_a_reference_is_not_ground():
    mask = np.where(np.indices((60, 60))[0] < 20, 1, 0)
    plane = np.random.default_rng(0).uniform(0.1, 0.3, mask.shape)
    filled = fill_arrays({"red": plane}, [{"red": np.ma.array(plane, mask=mask)}], mask)
    assert np.array_equal(filled.image.gaps()[0], mask)


@pytest.mark.parametrize(
    ("date", "mask", "message"),
    [
        ({"RED": np.ones((4, 4))}, None, "must map"),
        ({"red": np.ones((4, 4), np.uint16)}, None, "their scale"),
        ({"red": np.ones((4, 4))}, None, "give a mask"),
        ({"red": np.ones((4, 4))}, np.ones((5, 5)), "one shape"),
    ],
)
def test_arrays_that_would_be_misread_are_refused(date, mask, message):
    with pytest.raises(ValueError, match=message):
        fill_arrays(date, [date], mask)
