import os
import resource
import shutil

import numpy as np
import pytest
from files import write

from unclouded.core.arrays.windows import Window
from unclouded.rasters.formats.raster import Raster

VALUES = np.random.default_rng(0).integers(1, 9000, (3, 600, 1600), np.uint16)
WINDOWS = [Window(0, 0, 1600, 600), Window(500, 60, 600, 500), Window(1590, 590, 10, 10)]
FORMATS = {
    "rows.tif": ("GTiff", ["COMPRESS=DEFLATE"]),
    "tiles.jp2": ("JP2OpenJPEG", ["REVERSIBLE=YES", "QUALITY=100"]),
}


def open_counting(path):
    """The raster, and the windows that it decodes."""
    driver, options = FORMATS[path.name]
    raster, decoded = (
        Raster(write(path, VALUES, driver=driver, options=options), stored_only=True),
        [],
    )
    decode = raster._decode
    raster._decode = lambda *given: decoded.append(given[-1]) or decode(*given)
    return raster, decoded


def check_windows(raster):
    for window in WINDOWS:
        wanted = VALUES[[2, 0]][window.within(raster.grid.whole)]
        assert np.array_equal(raster.read([3, 1], window).values, wanted)


@pytest.mark.parametrize("name", FORMATS)
def test_each_pixel_is_decoded_once(tmp_path, name):
    raster, decoded = open_counting(tmp_path / name)
    check_windows(raster)
    assert sum(window.width * window.height for window in decoded) == VALUES[0].size


def test_closing_frees_the_disk_and_reading_goes_on(tmp_path):
    raster, _ = open_counting(tmp_path / "rows.tif")
    check_windows(raster)
    assert raster._decoded.size == VALUES.nbytes
    raster.close()
    assert raster._decoded.size == 0
    check_windows(raster)


def test_a_nearly_full_disk_is_left_alone(tmp_path, monkeypatch):
    raster, _ = open_counting(tmp_path / "rows.tif")
    usage = shutil.disk_usage(tmp_path)._replace(free=10**8)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage)
    check_windows(raster)
    assert raster._decoded.size == 0


def test_many_slow_files_do_not_use_up_the_open_files(tmp_path):
    path = write(tmp_path / "rows.tif", VALUES[:, :64], options=["COMPRESS=DEFLATE"])
    before = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (len(os.listdir("/proc/self/fd")) + 200, before[1]))
    try:
        rasters = [Raster(path, stored_only=True) for _ in range(250)]
        found = [raster.read([1], Window(0, 0, 9, 9)).values for raster in rasters]
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, before)
    assert np.all(np.array(found) == VALUES[:1, :9, :9])
