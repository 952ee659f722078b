"""Filling an image's own no data, and nothing beyond its footprint."""

import chain
import numpy as np
import pytest
from datasets import rome, write_like
from files import read, read_valid
from osgeo import gdal

from unclouded import jobs
from unclouded.core.dates.footprint import find_footprint

ROWS, COLUMNS = np.indices((256, 256))
STRIPES = (ROWS + COLUMNS // 7) % 32 < 8
HOLE, BAY = (np.hypot(ROWS - 120, COLUMNS - x) < 40 for x in (150, 255))
COLLAR, FRAME = ROWS + 2 * COLUMNS < 150, (ROWS < 2) | (COLUMNS > 252)
NONE = np.zeros_like(HOLE)


@pytest.mark.parametrize(
    ("gaps", "outside"),
    [
        (STRIPES, NONE),
        (HOLE, NONE),
        (BAY, NONE),
        (NONE, COLLAR),
        (NONE, FRAME),
        (HOLE, COLLAR),
        (NONE, COLLAR | BAY),
        (HOLE, FRAME),
    ],
)
def test_footprints(gaps, outside):
    assert np.array_equal(find_footprint(~(gaps | outside), 16), ~outside)


def test_stripes_come_back(data, tmp_path):
    assert chain.score_stripes("06-10", "05-31", tmp_path) <= 0.012


@pytest.mark.parametrize("algorithm", ["fill", "removeclouds"])
def test_gaps_are_filled_or_reported_and_the_collar_stays(run, data, tmp_path, algorithm):
    stored, gaps = read(rome("06-10")), STRIPES | HOLE
    image = write_like(rome("06-10"), stored * ~(gaps | COLLAR), tmp_path / "cut.tif")
    given = {"INPUT": image, "REFERENCES": [rome("05-31")], "SOURCE": tmp_path / "s.tif"}
    if algorithm == "fill":
        given["MASK"] = run("detect", INPUT=image)["OUTPUT"]
    left = run(algorithm, **given, FILL_GAPS=False)
    assert np.array_equal(read_valid(left["OUTPUT"]), ~(gaps | COLLAR))
    assert "FILL_GAPS" in left["log"]
    result = run(algorithm, **given, FILL_GAPS=True)
    valid = read_valid(result["OUTPUT"])
    assert not valid[COLLAR].any()
    assert f"{(~valid).sum():,} pixels of no data at the edge" in result["log"]
    assert valid[ROWS + 2 * COLUMNS > 190].all()
    assert (read(result["SOURCE"])[gaps & valid] == 1).all()
    assert np.array_equal(read(result["OUTPUT"])[:, valid & ~gaps], stored[:, valid & ~gaps])


def test_a_gap_in_one_band_leaves_the_others_as_measured(run, data, tmp_path):
    stored = (read(rome("06-10")) / 1e4).astype(np.float32)
    cut = stored.copy()
    cut[11, STRIPES] = np.nan
    image = write_like(rome("06-10"), cut, tmp_path / "cut.tif")
    filled = read(
        run("removeclouds", INPUT=image, REFERENCES=[rome("05-31")], FILL_GAPS=True)["OUTPUT"]
    )
    assert np.array_equal(filled[:11], stored[:11])
    assert np.abs(filled[11] - stored[11])[STRIPES].mean() < 0.015


def test_interpolation_is_not_advised_when_it_is_on(data, tmp_path, caplog):
    strip = str(tmp_path / "2018-07-20.tif")
    gdal.Translate(strip, str(data / "rome/2018-07-20.tif"), srcWin=(0, 0, 256, 80))
    settings = jobs.FillSettings(interpolate=True)
    result = jobs.remove_clouds(data / "rome/2018-05-06.tif", [strip], tmp_path / "a.tif", settings)
    assert result.unfilled == 256 * (256 - 80)
    assert "no clear ground to interpolate from" in caplog.text
