"""Corrections by hand, as the toolbox takes them."""

import numpy as np
import pytest
from files import UTM, read, write, write_mask, write_polygons

from unclouded import jobs
from unclouded.core.arrays.windows import Window
from unclouded.rasters.grids.grid import Grid
from unclouded.rasters.grids.polygons import PolygonMask

UNCHANGED = {"MEDIAN_SIZE": 1, "MIN_SIZE": 0, "HOLE_SIZE": 0}


def box(left, top, right, bottom, name, transform=UTM):
    west, size, _, north, *_ = transform
    return west + size * left, north - size * bottom, west + size * right, north - size * top, name


def test_later_polygons_win_and_no_data_stays(run, tmp_path):
    codes = np.zeros((20, 20))
    codes[:, 10:], codes[0] = 1, 255
    boxes = [box(0, 0, 6, 6, "cloud"), box(4, 4, 8, 8, "shadow"), box(12, 0, 14, 20, "clear")]
    mask, edits = write_mask(tmp_path / "m.tif", codes), write_polygons(tmp_path / "e.json", boxes)
    codes[1:6, :6], codes[4:8, 4:8], codes[1:, 12:14] = 1, 2, 0
    assert np.array_equal(
        read(run("refinemask", INPUT=mask, EDITS=edits, **UNCHANGED)["OUTPUT"]), codes
    )


def test_corrections_of_another_place_are_reported(run, tmp_path):
    edits = write_polygons(tmp_path / "e.json", [box(50, 50, 60, 60, "cloud")])
    mask = write_mask(tmp_path / "m.tif", np.zeros((20, 20)))
    assert "outside the image" in run("refinemask", INPUT=mask, EDITS=edits)["log"]


def test_a_coarse_mask_is_put_on_its_image(run, tmp_path):
    coarse = (UTM[0], 2 * UTM[1], 0, UTM[3], 0, 2 * UTM[5])
    mask = write_mask(tmp_path / "m.tif", np.eye(10), transform=coarse)
    image = write(tmp_path / "a.tif", np.kron(np.eye(10), np.ones((2, 2))) / 2 + 0.1)
    result = read(run("refinemask", INPUT=mask, IMAGE=image, **UNCHANGED)["OUTPUT"])
    assert np.array_equal(result, read(image) > 0.3)


@pytest.mark.parametrize("algorithm", ["removeclouds", "fill"])
def test_widening_never_overrules_them(run, sample, tmp_path, algorithm):
    place, truth = jobs.Image(sample.cloudy).open().grid.transform, read(sample.truth)
    kept, drawn = np.s_[..., 150:200, 150:240], np.s_[..., 300:320, 200:220]
    assert (truth[kept] == 1).mean() > 0.3
    assert not truth[drawn].any()
    boxes = [box(150, 150, 240, 200, "clear", place), box(200, 300, 220, 320, "cloud", place)]
    given = {"MASK": sample.truth, "WIDEN": True} if algorithm == "fill" else {}
    result = run(
        algorithm,
        INPUT=sample.cloudy,
        REFERENCES=[sample.clear],
        EDITS=write_polygons(tmp_path / "e.json", boxes),
        SOURCE=tmp_path / "s.tif",
        **given,
    )
    assert np.array_equal(read(result["OUTPUT"])[kept], read(sample.cloudy)[kept])
    assert (read(result["SOURCE"])[drawn] == 1).all()


def test_polygons_on_a_thinned_window():
    shapes = jobs.Polygons.from_bounds(box(8, 16, 24, 28, "")[:4])
    expected = np.zeros((7, 9))
    expected[3:6, 1:5] = 1
    assert np.array_equal(
        PolygonMask(shapes, Grid(40, 32, UTM), 0).read(Window(4, 4, 36, 28, 4)), expected
    )
