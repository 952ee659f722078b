"""Past a limit, a tool refuses at once. Each case runs in a process with little memory and time."""

import os
import subprocess
import sys
from datetime import date, timedelta

import numpy as np
import pytest
from files import UTM, read, write
from osgeo import gdal

from unclouded import jobs

ROLES = ["blue", "green", "red", "nir"]
CAPS = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (300, 300))
resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256))
from unclouded import jobs
try:
    jobs.{call}
except jobs.UncloudedError as error:
    print(error)
"""


def call_capped(folder, call):
    """What the refusal says, or "" if there is none."""
    command = [sys.executable, "-c", CAPS.format(call=call)]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr[-2000:]
    return done.stdout


def write_fields(path, side, **options):
    noise = np.random.default_rng(0).uniform(0, 0.02, (4, side, side))
    values = np.array([0.04, 0.06, 0.05, 0.3])[:, None, None] + noise
    return write(path, values.astype(np.float32), ROLES, **options)


def test_a_fine_chip_does_not_make_a_coarse_scene_huge(tmp_path):
    for name, size in (("2020-01-01.tif", 10), ("2020-01-02.tif", 1000)):
        write_fields(tmp_path / name, 512, transform=(UTM[0], size, 0, UTM[3], 0, -size))
    assert "51,200 × 51,200 pixels" in call_capped(tmp_path, "composite_images('.', 'out.tif')")


def test_a_vast_image_needs_a_study_area(tmp_path):
    small = write_fields(tmp_path / "small.tif", 300)
    gdal.Translate(str(tmp_path / "vast.vrt"), small, srcWin=(0, 0, 10**6, 10**6), noData=0)
    assert "set a study area" in call_capped(tmp_path, "detect_clouds('vast.vrt', 'out.tif')")
    extent = UTM[0], UTM[3] - 3000, UTM[0] + 3000, UTM[3]
    assert not call_capped(tmp_path, f"detect_clouds('vast.vrt', 'out.tif', extent={extent})")
    assert np.array_equal(read(tmp_path / "out.tif"), np.zeros((100, 100)))


def test_thousands_of_bands(tmp_path):
    gdal.GetDriverByName("GTiff").Create(str(tmp_path / "cube.tif"), 8, 8, 5000)
    assert "5,000 bands" in call_capped(tmp_path, "detect_clouds('cube.tif', 'out.tif')")


def test_200_dates_with_few_open_files(tmp_path):
    (tmp_path / "dates").mkdir()
    for day in range(200):
        write_fields(tmp_path / f"dates/{date(2020, 1, 1) + timedelta(day)}.tif", 16)
    call = "composite_images('dates', 'out.tif', jobs.CompositeSettings(register=False))"
    assert not call_capped(tmp_path, call)
    assert sorted(os.listdir(tmp_path)) == ["dates", "out.tif"]


def test_a_path_that_is_not_in_utf_8(tmp_path):
    write_fields(tmp_path / "2020-01-01.tif", 16)
    folder = tmp_path / os.fsdecode(b"caf\xe9")
    folder.mkdir()
    (tmp_path / "2020-01-01.tif").rename(folder / "2020-01-01.tif")
    with pytest.raises(jobs.UncloudedError, match="not in UTF-8"):
        jobs.detect_clouds(folder / "2020-01-01.tif", tmp_path / "out.tif")
    with pytest.raises(jobs.UncloudedError, match="not in UTF-8"):
        jobs.composite_images(folder, tmp_path / "out.tif")
    with pytest.raises(jobs.UncloudedError, match="not in UTF-8"):
        jobs.detect_clouds(write_fields(tmp_path / "a.tif", 16), folder / "out.tif")
