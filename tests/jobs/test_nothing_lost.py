"""No tool destroys what it did not make."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from datasets import DATA
from files import write_polygons
from osgeo import gdal

from unclouded import jobs
from unclouded.rasters.sources.modis.bands import name_platform, to_temperature
from unclouded.rasters.writing.hidden import HiddenFolder, remove_leftovers
from unclouded.rasters.writing.staging import require_apart


@pytest.fixture
def scenes(data, tmp_path):
    """Two dates, in a folder inside that of their originals."""
    for folder in (tmp_path, tmp_path / "clipped"):
        folder.mkdir(exist_ok=True)
        for name in ("2017-10-22.tif", "2017-10-27.tif"):
            shutil.copyfile(DATA / "series/site1" / name, folder / name)
    return tmp_path / "clipped"


def test_only_a_dead_job_s_folder_is_removed(tmp_path):
    script = "from unclouded.rasters.writing.hidden import *; print(HiddenFolder(sys.argv[1]).path)"
    dead = subprocess.check_output([sys.executable, "-c", script, tmp_path], text=True).strip()
    for name in ("recent", "old"):
        (tmp_path / f".unclouded-{name}").mkdir()
    os.utime(tmp_path / ".unclouded-old", (1, 1))
    assert os.path.isdir(dead)
    with HiddenFolder(str(tmp_path)) as running:
        remove_leftovers(str(tmp_path), ())
        assert set(os.listdir(tmp_path)) == {os.path.basename(running.path), ".unclouded-recent"}


def test_a_series_does_not_replace_the_originals_of_its_dates(scenes):
    before = (scenes.parent / "2017-10-22.tif").read_bytes()
    with pytest.raises(jobs.UncloudedError, match="not written by this tool"):
        jobs.fill_series(scenes, scenes.parent)
    assert (scenes.parent / "2017-10-22.tif").read_bytes() == before


@pytest.mark.parametrize(
    ("tool", "name"),
    [
        (jobs.fill_series, "summary.csv"),
        (jobs.fill_series, "masks/2017-10-22.tif"),
        (jobs.process_scenes, "summary.csv"),
        (jobs.process_scenes, "index.html"),
        (jobs.process_scenes, "masks/2017-10-22_mask.tif"),
        (jobs.process_scenes, "thumbnails/2017-10-22.png"),
    ],
)
def test_a_folder_tool_keeps_what_it_did_not_write(scenes, tmp_path, tool, name):
    (own := tmp_path / "out" / name).parent.mkdir(parents=True)
    own.write_text("mine")
    with pytest.raises(jobs.UncloudedError, match="not written by this tool"):
        tool(scenes, tmp_path / "out")
    assert own.read_text() == "mine"


def test_an_empty_output_is_not_taken_for_done(scenes, tmp_path):
    path = jobs.fill_series(scenes, tmp_path / "out").dates[0].path
    os.truncate(path, 0)
    jobs.fill_series(scenes, tmp_path / "out")
    assert os.path.getsize(path)


@pytest.mark.parametrize("share", [0.0005, 0.01, 0.065, 0.5])
def test_a_download_that_ends_in_zeros_is_refused(strip, tmp_path, share):
    whole = Path(strip("0140")).read_bytes()
    kept = int(len(whole) * (1 - share))
    (path := tmp_path / "granule.hdf").write_bytes(whole[:kept].ljust(len(whole), b"\0"))
    with pytest.raises(jobs.UncloudedError, match="ends in zeros"):
        jobs.import_product(path, tmp_path / "out.tif")


def test_the_satellite_is_never_guessed():
    assert name_platform({"SHORTNAME": "MYD021KM"}, "MOD021KM.hdf") == "Aqua"
    assert name_platform({}, "MOD021KM.A2007001.hdf") == "Terra"
    assert name_platform({}, "modis.hdf") == "MODIS"
    with pytest.raises(jobs.UncloudedError, match="Terra or Aqua"):
        to_temperature(np.ones(1), "MODIS", "31")


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@contextmanager
def refused(folder):
    """Gives a job's feedback. The job must stop before any progress, and change no file."""
    before, steps = snapshot(folder), []
    with pytest.raises(jobs.UncloudedError, match="is also an input"):
        yield jobs.Feedback(progress=steps.append)
    assert not steps
    assert snapshot(folder) == before


def save_zones(folder, name):
    whole = write_polygons(folder / "whole.geojson", [(-20, 30, 20, 50, "cloud")], 4326)
    options = ["GEOMETRY=AS_WKT", "CREATE_CSVT=YES"] if name.endswith(".csv") else []
    gdal.VectorTranslate(str(folder / name), whole, layerCreationOptions=options)
    return folder / name


def test_every_job_with_an_output_file_is_guarded():
    # These name their own files in a folder, or have no input.
    spared = {"fetch_dates", "find_references", "load_preset", "save_preset", "write_sample"}
    names = {name for name in jobs.__all__ if name.islower()}
    assert {name for name in names if not hasattr(getattr(jobs, name), "__wrapped__")} == spared


@pytest.mark.parametrize(
    ("given", "key", "name"),
    [
        ("zones.csv", "output", "zones.csv"),
        ("zones.csv", "report", "zones.csvt"),
        ("zones.gpkg", "report", "zones.gpkg"),
        ("zones.shp", "report", "zones.dbf"),
    ],
)
@pytest.mark.parametrize("role", ["zones", "land", "clip", "extent"])
@pytest.mark.parametrize("is_read", [False, True])
def test_a_table_does_not_replace_its_polygons(scenes, tmp_path, given, key, name, role, is_read):
    shapes = save_zones(tmp_path, given)
    if is_read:
        shapes = (jobs.Zones if role == "zones" else jobs.Polygons).from_file(shapes)
    options = {"zones": tmp_path / "whole.geojson", "output": tmp_path / "table.csv"}
    with refused(tmp_path) as feedback:
        options.update({role: shapes, key: tmp_path / name})
        jobs.tabulate_zones(scenes, **options, feedback=feedback)


def test_a_raster_does_not_replace_a_side_file_of_an_input(sample, tmp_path):
    gdal.Translate(str(tmp_path / "scene.bsq"), str(sample.cloudy), format="ENVI")
    with refused(tmp_path) as feedback:
        jobs.detect_clouds(tmp_path / "scene.bsq", tmp_path / "scene.dat", feedback=feedback)
    clip = save_zones(tmp_path, "area.tab")
    with refused(tmp_path) as feedback:
        jobs.detect_clouds(sample.cloudy, tmp_path / "area.dat", clip=clip, feedback=feedback)


def test_a_mask_does_not_replace_a_band_of_its_product(data, tmp_path):
    folder = shutil.copytree(next(data.glob("products/LC08_L1TP*")), tmp_path / "product")
    product, band = next(folder.glob("*MTL.txt")), next(folder.glob("*_B1.TIF"))
    with refused(tmp_path) as feedback:
        jobs.detect_clouds(product, band, feedback=feedback)


@pytest.mark.parametrize("key", ["output", "source", "count"])
@pytest.mark.parametrize("form", ["folder", "generator", "folder of mosaics"])
def test_a_mosaic_does_not_replace_a_date_that_it_leaves_out(scenes, tmp_path, key, form):
    for path in scenes.iterdir() if form == "folder of mosaics" else ():
        gdal.Open(str(path), gdal.GA_Update).SetMetadataItem("UNCLOUDED_METHOD", "composite")
    inputs = scenes.iterdir() if form == "generator" else scenes
    outputs = {"output": tmp_path / "mosaic.tif", key: scenes / "2017-10-22.tif"}
    with refused(tmp_path) as feedback:
        jobs.composite_images(inputs, **outputs, start="2017-10-25", feedback=feedback)


def test_what_an_input_folder_holds_is_kept_but_for_the_tool_s_own_result(scenes, tmp_path):
    zones = save_zones(tmp_path, "zones.gpkg")
    jobs.detect_clouds(scenes / "2017-10-22.tif", scenes / "mask.tif")
    (scenes / "notes.csv").write_text("mine")
    with refused(tmp_path) as feedback:
        jobs.composite_images(scenes, scenes / "mask.tif", feedback=feedback)
    with refused(tmp_path) as feedback:
        jobs.tabulate_zones(scenes, zones, scenes / "notes.csv", feedback=feedback)
    for tool in (jobs.fill_series, jobs.process_scenes):
        with refused(tmp_path) as feedback:
            tool(scenes, tmp_path / "out", summary=scenes / "notes.csv", feedback=feedback)
    for _ in range(2):
        table = jobs.tabulate_zones(scenes, zones, scenes / "a.csv", report=scenes / "a.html")
        assert table.dates == 2


def test_the_file_behind_any_source_is_kept(tmp_path):
    """Seeded: names, the ways to spell a source, and links to the file."""
    random = np.random.default_rng(34)
    forms = ("{}", "{}|layername=a", "/vsizip/{}/a/b.shp", "GPKG:{}:a", 'NETCDF:"{}":red')
    for number in range(60):
        path = tmp_path / ("".join(random.choice(list("aB é云.-_"), 6)) + f"{number}.gpkg")
        path.write_text("mine")
        (link := tmp_path / f"link{number}").symlink_to(path)
        source = random.choice(forms).format(path)
        output = random.choice([str(path), str(link), os.path.relpath(path)])
        with pytest.raises(jobs.UncloudedError, match="is also an input"):
            require_apart([source], [output])
        require_apart([source], [f"{path}.tif"])
