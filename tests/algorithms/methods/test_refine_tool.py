import numpy as np
import pytest
from files import read, write_mask
from qgis.core import QgsProcessingException
from scipy import ndimage

from unclouded import jobs

OFF = {"MEDIAN_SIZE": 1, "MIN_SIZE": 0, "HOLE_SIZE": 0}


def test_growth_in_metres(run, tmp_path):
    mask = np.zeros((9, 9), np.uint8)
    mask[4, 4] = 1
    options = {**OFF, "GROW_CLOUD": 60, "DISTANCE_UNIT": 1}
    assert (
        read(
            run("refinemask", INPUT=write_mask(tmp_path / "m.tif", mask), **options)["OUTPUT"]
        ).sum()
        == 13
    )
    with pytest.raises(QgsProcessingException, match="give the growth in pixels"):
        run("refinemask", INPUT=write_mask(tmp_path / "n.tif", mask, transform=None), **options)


@pytest.mark.parametrize("seed", range(3))
def test_the_block_size_changes_nothing(tmp_path, block_size, seed):
    noise = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=(150, 170)), 1.2)
    mask = write_mask(tmp_path / "m.tif", np.select([noise > 0.05, noise < -0.2], [1, 2]))
    settings = jobs.RefineSettings(3, 12, 9, 1.5, 2)
    jobs.refine_mask(mask, tmp_path / "a.tif", settings)
    block_size(23)
    jobs.refine_mask(mask, tmp_path / "b.tif", settings)
    assert np.array_equal(read(tmp_path / "a.tif"), read(tmp_path / "b.tif"))
