"""EXTENT and CLIP, on every tool."""

import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest
from datasets import DATA, rome
from files import info, read, read_valid, write_polygons
from qgis.core import QgsProcessingException

from unclouded import jobs
from unclouded.core.arrays.windows import Window
from unclouded.rasters.formats.raster import Raster

WINDOW = Window(60, 40, 90, 70)
PART = np.s_[..., 40:110, 60:150]


def bounds_of(path, window):
    grid = jobs.Image(path).open().grid
    x, y, width, height, _ = window
    return (*grid.to_map(x, y + height), *grid.to_map(x + width, y))


def as_extent(path, window, crs="EPSG:4326"):
    west, south, east, north = bounds_of(path, window)
    return f"{west!r},{east!r},{south!r},{north!r} [{crs}]"


@pytest.fixture(scope="module")
def mask(data, tmp_path_factory):
    path = tmp_path_factory.mktemp("area") / "mask.tif"
    jobs.detect_clouds(rome("07-05"), path)
    return str(path)


@pytest.fixture
def calls(mask):
    image, clear = {"INPUT": rome("07-05")}, str(rome("07-20"))
    masked = {**image, "MASK": mask}
    dates = {**masked, "REFERENCES": [clear]}
    return {
        **dict.fromkeys(("detect", "hsv", "multiband", "threshold", "removehaze"), image),
        **dict.fromkeys(("shadows", "applymask"), masked),
        **dict.fromkeys(("fill", "widenmask"), dates),
        "segment": {**image, "THRESHOLDS": "0.15"},
        "refinemask": {"INPUT": mask, "GROW_CLOUD": 5},
        "restore": {**image, "MASK": mask, "REFERENCE": clear},
        "removeclouds": {**image, "REFERENCES": [clear]},
        "composite": {"INPUTS": [str(rome("07-05")), clear]},
    }


def test_every_tool_that_reads_a_raster_takes_an_area(provider):
    for algorithm in provider.algorithms():
        has_both = all(algorithm.parameterDefinition(name) for name in ("EXTENT", "CLIP"))
        # The last two draw a finished result as it is.
        assert has_both == (algorithm.name() not in ("sample", "figure", "export"))


@pytest.mark.parametrize(
    "name",
    [
        *("detect", "hsv", "multiband", "threshold", "segment", "shadows", "refinemask"),
        *("applymask", "widenmask", "restore", "fill", "removeclouds", "removehaze", "composite"),
    ],
)
def test_the_result_is_that_part_of_the_whole(run, calls, tmp_path, name):
    whole = read(run(name, **calls[name])["OUTPUT"])[PART]
    part = run(name, **calls[name], EXTENT=as_extent(rome("07-05"), WINDOW))["OUTPUT"]
    assert np.mean(np.isclose(read(part), whole, rtol=0.02)) > 0.98
    assert bounds_of(part, Window(0, 0, 90, 70)) == pytest.approx(bounds_of(rome("07-05"), WINDOW))
    boxes = [bounds_of(part, box) for box in (Window(0, 0, 30, 70), Window(60, 0, 30, 70))]
    strips = write_polygons(tmp_path / "strips.geojson", [(*box, "") for box in boxes], 4326)
    valid = read_valid(run(name, **calls[name], CLIP=strips)["OUTPUT"])
    assert valid.shape == (70, 90)
    assert not valid[:, 30:60].any()
    assert valid[:, :30].all()


def test_percentages_are_of_the_polygons(mask, tmp_path):
    boxes = Window(60, 40, 30, 70), Window(120, 40, 30, 70)
    shapes = [jobs.Polygons.from_bounds(bounds_of(mask, box)).shapes[0] for box in boxes]
    clip = jobs.Polygons(shapes)
    inside = read(mask)[PART][:, np.r_[:30, 60:90]]
    cover = jobs.detect_clouds(rome("07-05"), tmp_path / "out.tif", clip=clip)
    assert (cover.pixels, cover.cloud) == (inside.size, pytest.approx(100 * np.mean(inside == 1)))
    assert jobs.assess_accuracy(mask, mask, clip=clip).confusion.sum() == inside.size


def test_only_the_area_and_its_margin_are_read_and_the_mask_agrees(data, tmp_path, monkeypatch):
    path, window = DATA / "scenes/ireland.tif", Window(700, 900, 200, 200)
    jobs.detect_clouds(path, tmp_path / "whole.tif")
    windows, decode = [], Raster._decode

    def note(self, dataset, bands, window):
        windows.append(window)
        return decode(self, dataset, bands, window)

    extent = bounds_of(path, window)
    monkeypatch.setattr(Raster, "_decode", note)
    jobs.detect_clouds(path, tmp_path / "part.tif", extent=extent)
    assert min(each.y for each in windows) > 500
    assert max(each.y + each.height for each in windows) < 1600
    whole = read(tmp_path / "whole.tif")[900:1100, 700:900]
    assert np.mean(read(tmp_path / "part.tif") == whole) > 0.98


def test_a_mask_that_was_cut_to_the_area_still_leaves_ground_to_learn_from(mask, tmp_path):
    image, clear = rome("07-05"), rome("07-20")
    rows, columns = np.nonzero(np.isin(read(mask), (1, 2)))
    extent = bounds_of(image, Window(int(np.median(columns)), int(np.median(rows)), 12, 12))
    jobs.detect_clouds(image, tmp_path / "cut.tif", extent=extent)
    for name, given in (("a.tif", mask), ("b.tif", tmp_path / "cut.tif")):
        jobs.fill_image(image, given, clear, tmp_path / name, extent=extent)
    assert np.array_equal(read(tmp_path / "a.tif"), read(tmp_path / "b.tif"))


def test_an_area_is_read_from_a_zip_in_place(data, tmp_path, monkeypatch):
    folder = next(DATA.glob("products/S2B_MSIL1C*"))
    archive = shutil.make_archive(tmp_path / folder.stem, "zip", folder.parent, folder.name)
    extent = bounds_of(folder, Window(5, 5, 20, 20))
    jobs.detect_clouds(folder, tmp_path / "a.tif", extent=extent)
    unpacked, open_member = [], zipfile.ZipFile.open

    def note(self, member):
        unpacked.append(Path(member.filename).suffix)
        return open_member(self, member)

    monkeypatch.setattr(zipfile.ZipFile, "open", note)
    jobs.detect_clouds(archive, tmp_path / "b.tif", extent=extent)
    assert set(unpacked) == {".xml"}
    assert np.array_equal(read(tmp_path / "a.tif"), read(tmp_path / "b.tif"))


def test_folder_tools_cut_every_scene(data, tmp_path):
    (folder := tmp_path / "dates").mkdir()
    for date in ("07-05", "07-20"):
        shutil.copyfile(rome(date), folder / rome(date).name)
    extent = bounds_of(rome("07-05"), WINDOW)
    jobs.process_scenes(folder, tmp_path / "swept", extent=extent)
    series = jobs.fill_series(folder, tmp_path / "filled", extent=extent)
    for path in (*tmp_path.glob("swept/masks/*.tif"), *(date.path for date in series.dates)):
        assert info(path)["size"] == [90, 70]


def test_an_area_elsewhere_is_refused(run, data):
    with pytest.raises(QgsProcessingException, match="does not overlap"):
        run("detect", INPUT=rome("07-05"), EXTENT="0,1,0,1 [EPSG:4326]")
