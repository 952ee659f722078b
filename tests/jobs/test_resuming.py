"""A run that resumes keeps only what is whole and current."""

import os

import numpy as np
import pytest
from files import read
from layouts import DAYS, FOUR, load, put, twin
from osgeo import gdal

from unclouded import jobs

pytestmark = pytest.mark.usefixtures("data")
TOOLS = {"series": jobs.fill_series, "archive": jobs.process_scenes}


@pytest.fixture
def dates(tmp_path):
    for day in DAYS:
        twin(tmp_path / "in", day)
    return tmp_path / "in"


@pytest.mark.parametrize("damage", ["cut short", "zeros at the end", "another's"])
@pytest.mark.parametrize(
    ("tool", "pattern"),
    [
        ("series", "*.tif"),
        ("series", "masks/*.tif"),
        ("series", "sources/*.tif"),
        ("archive", "masks/*.tif"),
    ],
)
def test_a_damaged_result_is_made_again(dates, tmp_path, tool, pattern, damage):
    TOOLS[tool](dates, tmp_path / "out")
    other, path, _ = sorted((tmp_path / "out").glob(pattern))
    whole, expected = path.read_bytes(), read(path)
    half = whole[: len(whole) // 2]
    damaged = {"cut short": half, "zeros at the end": half.ljust(len(whole), b"\0")}
    path.write_bytes(damaged.get(damage) or other.read_bytes())
    TOOLS[tool](dates, tmp_path / "out")
    assert np.array_equal(read(path), expected)


def test_a_changed_side_file_counts(dates, tmp_path):
    jobs.process_scenes(dates, tmp_path / "out")
    gdal.Open(str(dates / f"{DAYS[1]}.tif")).SetMetadataItem("ACQUISITION_DATE", "2019-01-01")
    sweep = jobs.process_scenes(dates, tmp_path / "out")
    assert (sweep.processed, sweep.results[1].date) == (1, "2019-01-01")


def test_a_scene_that_now_fails_keeps_no_old_mask(dates, tmp_path):
    jobs.process_scenes(dates, tmp_path / "out")
    (dates / f"{DAYS[1]}.tif").write_text("not a raster")
    jobs.process_scenes(dates, tmp_path / "out")
    assert {name[:10] for name in os.listdir(tmp_path / "out/masks")} == set(DAYS[::2])


def test_a_date_that_changes_on_its_server_is_done_again(web, tmp_path):
    def fill():
        urls = [f"{web.url}/{day}.tif" for day in DAYS[::2]]
        path = jobs.fill_series(urls, tmp_path / "out").dates[1].path
        return read(path), os.stat(path).st_mtime_ns

    for day in DAYS[::2]:
        twin(web.folder, day)
    assert fill()[1] == fill()[1]
    changed = load(DAYS[2]) + 7
    os.utime(put(web.folder / f"{DAYS[2]}.tif", changed, FOUR), (1, 1))
    assert np.array_equal(fill()[0], changed)


def test_a_download_that_is_cut_short_is_fetched_again(rome, tmp_path):
    day = {"start": "2018-07-05", "end": "2018-07-05", "bands": "red, nir"}
    (date,) = jobs.fetch_dates(tmp_path, url=rome.url, extent=rome.bounds, **day)
    expected = read(date.path)
    os.truncate(date.path, os.path.getsize(date.path) // 2)
    jobs.fetch_dates(tmp_path, url=rome.url, extent=rome.bounds, **day)
    np.testing.assert_equal(read(date.path), expected)
