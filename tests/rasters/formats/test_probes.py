import numpy as np
import pytest
from files import write
from osgeo import gdal

from unclouded.rasters.formats.raster import Raster


def write_large(path, low):
    values = np.random.default_rng(0).integers(low, low + 10, (2, 2048, 2048), np.uint16)
    return str(write(path, values))


@pytest.fixture
def decoded(monkeypatch):
    windows, decode = [], Raster._decode

    def count(self, dataset, bands, window):
        windows.append(window)
        return decode(self, dataset, bands, window)

    monkeypatch.setattr(Raster, "_decode", count)
    return windows


def test_a_large_file_is_sampled_once(tmp_path, decoded):
    path = write_large(tmp_path / "a.tif", 100)
    first = Raster(path).sample_values(1)
    assert decoded
    decoded.clear()
    assert np.array_equal(Raster(path).sample_values(1), first)
    assert not decoded


def test_each_reader_keeps_its_own_no_data(tmp_path):
    path = write_large(tmp_path / "a.tif", 100)
    assert Raster(path).sample_values(1).min() == 100
    assert Raster(path, extra_nodata={0: [(100, 104)]}).sample_values(1).min() == 105
    assert Raster(path).sample_values(1).min() == 100


def test_a_rewritten_file_is_sampled_again_also_behind_a_vrt(tmp_path):
    path, stack = write_large(tmp_path / "a.tif", 100), str(tmp_path / "a.vrt")
    gdal.BuildVRT(stack, [path]).FlushCache()
    assert [Raster(name).sample_values(1).min() for name in (path, stack)] == [100, 100]
    write_large(tmp_path / "a.tif", 500)
    assert [Raster(name).sample_values(1).min() for name in (path, stack)] == [500, 500]
