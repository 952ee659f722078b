import tracemalloc

import numpy as np
from files import write
from osgeo import gdal

from unclouded.core.arrays.windows import Window
from unclouded.rasters.formats.raster import Raster

MEGABYTE = 1 << 20


def write_ones(path, megabytes):
    values = np.ones((megabytes, 512, 512), np.float32)
    options = ["TILED=YES", "COMPRESS=DEFLATE", "BLOCKXSIZE=512", "BLOCKYSIZE=512"]
    return str(write(path, values, options=options))


def probe(path):
    raster = Raster(path, stored_only=True)
    raster.read(list(raster.bands), Window(0, 0, 12, 1))
    return raster


def test_a_small_file_is_not_decoded_again_for_each_probe(tmp_path):
    path = write_ones(tmp_path / "small.tif", 9)
    before = gdal.GetCacheUsed()
    raster = probe(path)
    held = gdal.GetCacheUsed()
    raster.release()
    assert held - gdal.GetCacheUsed() >= 9 * MEGABYTE
    assert gdal.GetCacheUsed() <= before


def test_nothing_of_a_large_file_stays_in_memory(tmp_path):
    path = write_ones(tmp_path / "large.tif", 13)
    before = gdal.GetCacheUsed()
    raster = probe(path)
    assert gdal.GetCacheUsed() <= before
    raster.release()


def test_many_small_files_share_one_budget(tmp_path):
    path = write_ones(tmp_path / "small.tif", 9)
    before = gdal.GetCacheUsed()
    rasters = [probe(path) for _ in range(10)]
    assert gdal.GetCacheUsed() - before < 24 * MEGABYTE
    assert rasters[0].read([1], Window(0, 0, 2, 2)).values.tolist() == [[[1, 1], [1, 1]]]


def test_the_probes_of_a_long_season_take_no_more_memory_than_those_of_a_short_one(tmp_path):
    def measure(dates):
        rasters = []
        tracemalloc.start()
        for day in range(dates):
            path = str(tmp_path / f"{dates}_{day}.tif")
            gdal.GetDriverByName("GTiff").Create(path, 2000, 2000, 6, options=["SPARSE_OK=YES"])
            rasters.append(raster := Raster(path, stored_only=True))
            assert raster.sample.values.size
            raster.drop_sample()
        held = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        return held

    assert measure(20) < 2 * measure(5)
