import numpy as np
import pytest
from scipy import ndimage

from unclouded.core.arrays.filters import grow_flags
from unclouded.core.masks.refine import RefineSettings, refine_codes


def test_specks_holes_and_no_data():
    mask = np.zeros((20, 20), np.uint8)
    mask[2:12, 2:12], mask[15, 15:17], mask[18, :5] = 1, 2, 3
    mask[4, 4], mask[8, 8] = 0, 255
    expected = mask.copy()
    expected[4, 4], expected[15] = 1, 0
    assert np.array_equal(refine_codes(mask, RefineSettings(median_size=1)), expected)


@pytest.mark.parametrize(
    ("distance", "spacing"), [(1, (1, 1)), (4.5, (1, 1)), (70, (30, 20)), (90, (1, 1))]
)
def test_growth_is_a_disc(distance, spacing):
    flags = np.random.default_rng(0).random((40, 50)) < 0.004
    expected = ndimage.distance_transform_edt(~flags, spacing) <= distance
    assert np.array_equal(grow_flags(flags, distance, spacing), expected)
