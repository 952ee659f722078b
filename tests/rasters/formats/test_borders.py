"""A border of one value is no data, and saturated cloud is not."""

import numpy as np
import pytest
from files import read, write

NAMES = ["blue", "green", "red", "nir", "swir16"]
ROWS, COLUMNS = np.mgrid[:256, :256]
WEDGES = (ROWS + 3 * COLUMNS < 120) | (ROWS > 240)


@pytest.fixture(scope="module")
def counts(data):
    return read(data / "rome/2018-07-05.tif")[[1, 2, 3, 7, 11]]


@pytest.mark.parametrize(
    ("value", "dtype", "tags"),
    [
        (0, np.uint16, {"nodata": 9999}),
        (1, np.uint16, {}),
        (9999, np.uint16, {}),
        (32767, np.int16, {"nodata": 0}),
        (65535, np.uint16, {"nodata": 0}),
        (-1, np.float32, {"nodata": np.nan}),
        (-999, np.int16, {}),
    ],
)
def test_a_constant_border_is_no_data(run, counts, tmp_path, value, dtype, tags):
    path = write(
        tmp_path / "a.tif", np.where(WEDGES, dtype(value), counts.astype(dtype)), NAMES, **tags
    )
    assert np.array_equal(read(run("detect", INPUT=path)["OUTPUT"]) == 255, WEDGES)


def test_cloud_that_saturates_at_the_edge_is_cloud(run, data, tmp_path):
    clipped = np.minimum(read(data / "rome/2018-09-18.tif")[[1, 2, 3, 7]], 3000)
    full = (clipped == 3000).all(axis=0)
    assert full[[0, -1]].sum() + full[:, [0, -1]].sum() > 100
    mask = read(run("detect", INPUT=write(tmp_path / "a.tif", clipped, NAMES))["OUTPUT"])
    assert (mask[full] == 1).all()


def test_a_white_border_beside_saturated_cloud(run, counts, tmp_path):
    picture = np.where(WEDGES, 255, np.minimum(counts[:4] // 12, 255)).astype(np.uint8)
    cloud = (picture == 255).all(axis=0) & ~WEDGES
    mask = read(run("detect", INPUT=write(tmp_path / "a.tif", picture, NAMES))["OUTPUT"])
    assert (mask[WEDGES] == 255).all()
    assert np.mean(mask[cloud] == 1) > 0.9
