import numpy as np
from files import read, read_valid, write, write_mask
from osgeo import gdal

from unclouded import jobs
from unclouded.core.masks.codes import Blank


def test_a_picture_that_uses_every_value_gets_a_mask_band_inside_its_file(tmp_path):
    values = np.tile(np.arange(256, dtype=np.uint8).reshape(16, 16), (3, 2, 1))
    codes = np.repeat([0, 1], 256).reshape(32, 16)
    image, mask = write(tmp_path / "rgb.tif", values), write_mask(tmp_path / "mask.tif", codes)
    output = tmp_path / "out/masked.tif"
    jobs.apply_mask(image, mask, output, jobs.MaskingSettings(masked_value=Blank.NO_DATA))
    assert np.array_equal(read_valid(output), codes == 0)
    assert np.array_equal(read(output)[:, :16], values[:, :16])
    assert list(output.parent.iterdir()) == [output]
    assert gdal.GetConfigOption("GDAL_TIFF_INTERNAL_MASK") is None
