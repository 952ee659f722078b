"""Gaofen and its kin as delivered, and any file that RPCs or control points place."""

import shutil
import tarfile
import zipfile

import numpy as np
import pytest
from files import info, names, read, write, write_polygons
from hypothesis import given, settings
from hypothesis import strategies as st
from osgeo import gdal

from unclouded import jobs
from unclouded.core.arrays.windows import Window
from unclouded.rasters.grids.grid import read_grid
from unclouded.rasters.sources.describe import describe_scene


@pytest.fixture(scope="module")
def reports(data):
    return data.parent / "reports"


@pytest.fixture
def scene(reports, tmp_path):
    """A cloudy scene of counts, in a folder of its own."""
    (folder := tmp_path / "scene").mkdir()
    for path in reports.glob("gaofen-counts/in/*20180705*"):
        shutil.copyfile(path, folder / path.name)
    return next(folder.glob("*.tiff"))


def retag(scene, **items):
    text = "".join(f"<{key}>{value}</{key}>" for key, value in items.items())
    old = scene.with_suffix(".xml").read_text()
    declaration = '<?xml version="1.0" encoding="GB2312"?><!-- 高分 -->'
    scene.with_suffix(".xml").write_text(declaration + old.replace(">", ">" + text, 1), "gbk")


def locate(path, column=0, row=0):
    """As GDAL's warper places a pixel."""
    return gdal.Transformer(gdal.Open(str(path)), None, []).TransformPoint(0, column, row)[1][:2]


def test_the_xml_gives_the_day_the_sun_and_the_bands(scene):
    for path in list(scene.parent.iterdir()):
        path.rename(path.with_stem("renamed"))
    warnings = []
    spec = describe_scene(scene.with_stem("renamed"), jobs.Feedback(warn=warnings.append))
    assert str(spec.acquisition.moment) == "2018-07-05 03:10:00"
    assert tuple(spec.sun) == (140, 65)
    assert [band.role for band in spec.bands] == ["blue", "green", "red", "nir"]
    assert warnings == []


def test_a_true_zenith_and_a_time_in_utc_are_read_alike(scene):
    retag(scene, SolarZenith=25, CenterTime="2018-07-05T03:10:00.25")
    spec = describe_scene(scene)
    assert (str(spec.acquisition.moment), spec.sun.elevation) == ("2018-07-05 03:10:00", 65)


@pytest.mark.parametrize(
    ("satellite", "places", "nir"),
    [
        ("GF6", [1, 2, 3, 7, 4, 5, 0, 2], 4),
        ("HJ2A", [1, 2, 3, 7, 4], 4),
        ("HJ2B", [1, 2, 3, 4, 7], 5),
        ("ZY3-2", [1, 2, 3, 7], 4),
    ],
)
def test_its_kin(data, scene, tmp_path, satellite, places, nir):
    retag(scene, SatelliteID=satellite)
    counts = read(data / "rome/2018-07-05.tif")[places] // (10 if "ZY" in satellite else 2)
    counts = np.minimum(counts, 4095).astype(np.uint16)
    shutil.copyfile(write(tmp_path / "counts.tif", counts, transform=None), scene)
    assert describe_scene(scene).roles["nir"].address[1] == nir
    warnings = []
    cover = jobs.detect_clouds(
        scene, tmp_path / "m.tif", feedback=jobs.Feedback(warn=warnings.append)
    )
    assert 15 < cover.cloud < 40
    assert any("is not reflectance" in warning for warning in warnings)


def test_however_it_is_handed_in_it_gives_one_mask(scene, tmp_path):
    with (
        tarfile.open(tmp_path / "a.tar.gz", "w:gz") as tar,
        zipfile.ZipFile(tmp_path / "a.zip", "w") as zipped,
    ):
        for path in scene.parent.iterdir():
            tar.add(path, path.name)
            zipped.write(path, path.name)
    jobs.import_product(scene, tmp_path / "imported.tif")
    jobs.detect_clouds(scene, tmp_path / "expected.tif")
    archives = (tmp_path / name for name in ("a.tar.gz", "a.zip", "imported.tif"))
    for path in (scene.with_suffix(".xml"), scene.parent, *archives):
        jobs.detect_clouds(path, tmp_path / "mask.tif")
        np.testing.assert_array_equal(read(tmp_path / "mask.tif"), read(tmp_path / "expected.tif"))
        assert locate(tmp_path / "mask.tif") == pytest.approx(locate(scene), abs=1e-7)


def test_the_cure_for_counts_is_the_users_gains(run, scene, tmp_path):
    zones = write_polygons(tmp_path / "z.geojson", [(116, 39, 117, 40, "")], 4326)
    with pytest.raises(jobs.UncloudedError, match=r"raw counts.*GAINS"):
        jobs.tabulate_zones([scene], zones, tmp_path / "t.csv")
    imported = run("import", INPUT=scene, GAINS="0.2, 0.17, 0.13, 0.13", BIASES="0 0 0 1")["OUTPUT"]
    # π d² / (irradiance × sin 65°), with the Earth 1.0167 units from the sun
    expected = (0.13 * read(scene)[3] + 1) * np.pi * 1.0167**2 / (1075 * 0.9063)
    np.testing.assert_allclose(read(imported)[3], expected, rtol=1e-3)
    assert names(imported) == ["blue", "green", "red", "nir"]
    assert jobs.tabulate_zones([imported], zones, tmp_path / "t.csv").dates == 1
    with pytest.raises(jobs.UncloudedError, match="has 4 bands"):
        jobs.import_product(scene, tmp_path / "o.tif", gains=[0.2])


@pytest.fixture(params=["rpc", "control points"])
def pair(request, reports, tmp_path):
    """Two dates, 40 columns and 30 rows apart, and their twins on a map."""
    scenes, twins = (sorted(reports.glob(f"gaofen-rpc/{p}")) for p in ("in/*.tiff", "twin/*.tif"))
    if request.param == "control points":
        corners = [(x, y) for x in (0, 50, 96) for y in (0, 40, 96)]
        for place, twin in enumerate(twins):
            points = [gdal.GCP(*locate(twin, *corner), 0, *corner) for corner in corners]
            scenes[place] = tmp_path / twin.name
            gdal.Translate(str(scenes[place]), str(twin), GCPs=points, outputSRS="EPSG:4326")
    return scenes, twins


def test_results_lie_where_the_input_lies_and_dates_are_lined_up(pair, tmp_path):
    for (cloudy, clear), name in zip(pair, ("ours", "twin")):
        jobs.remove_clouds(
            cloudy, clear, tmp_path / f"{name}.tif", mask=tmp_path / f"{name}_mask.tif"
        )
        jobs.composite_images([cloudy, clear], tmp_path / f"{name}_mosaic.tif", date="2018-07-05")
    for end in ("", "_mask", "_mosaic"):
        ours, twin = (tmp_path / f"{name}{end}.tif" for name in ("ours", "twin"))
        assert "geoTransform" not in info(ours)
        assert locate(ours, 9, 70) == pytest.approx(locate(twin, 9, 70), abs=2e-5)
        assert np.mean(np.abs(read(ours).astype(int) - read(twin)) > 30) < 0.02


def test_a_study_area_keeps_its_place_and_its_values(pair, tmp_path):
    ((scene, _), (twin, _)) = pair
    (west, north), (east, south) = locate(twin, 20.2, 30.2), locate(twin, 59.8, 79.8)
    jobs.detect_clouds(scene, tmp_path / "whole.tif")
    jobs.detect_clouds(scene, tmp_path / "part.tif", extent=(west, south, east, north))
    np.testing.assert_array_equal(
        read(tmp_path / "part.tif"), read(tmp_path / "whole.tif")[30:80, 20:60]
    )
    assert locate(tmp_path / "part.tif") == pytest.approx(locate(scene, 20, 30), abs=2e-5)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.integers(-50, 50), st.integers(-50, 50), st.integers(1, 4))
def test_any_window_of_a_curved_model_is_where_it_was(reports, x, y, step):
    dataset = gdal.Translate("", str(next(reports.glob("gaofen-rpc/in/*.tiff"))), format="MEM")
    rpc = dataset.GetMetadata("RPC")
    rpc["SAMP_NUM_COEFF"] = " ".join(["0", "1", "0.2", "0", "0.03", *["0"] * 15])
    dataset.SetMetadata(rpc, "RPC")
    grid = read_grid(dataset)
    part = grid.crop(Window(x, y, 12 * step, 12 * step, step))
    assert grid.to_pixels(*part.to_map(5, 7)) == pytest.approx(
        (x + 5 * step, y + 7 * step), abs=0.01
    )


def test_damaged_rpcs_and_a_format_that_cannot_keep_them_are_refused(reports, tmp_path):
    image = sorted(shutil.copytree(reports / "gaofen-rpc/in", tmp_path / "in").glob("*.tiff"))[0]
    with pytest.raises(jobs.UncloudedError, match="Only a GeoTIFF keeps RPCs"):
        jobs.detect_clouds(image, tmp_path / "mask.nc")
    image.with_suffix(".rpb").chmod(0o644)
    image.with_suffix(".rpb").write_text("")
    with pytest.raises(jobs.UncloudedError, match="rpb” is damaged"):
        jobs.detect_clouds(image, tmp_path / "mask.tif")


@pytest.mark.parametrize("lost", [[".rpb"], [".rpb", ".xml"]])
def test_a_missing_rpb_is_named_and_both_cures_work(scene, tmp_path, lost):
    for ending in lost:
        scene.with_suffix(ending).rename(tmp_path / f"aside{ending}")
    for path in (scene, scene.parent):
        with pytest.raises(jobs.UncloudedError, match=rf"{scene.stem}\.rpb” is missing"):
            jobs.detect_clouds(path, tmp_path / "mask.tif")
    assert describe_scene(shutil.copyfile(scene, tmp_path / "mine.tif")).grid.transform is None
    (tmp_path / "aside.rpb").rename(scene.with_suffix(".rpb"))
    assert describe_scene(scene).grid.has_model
