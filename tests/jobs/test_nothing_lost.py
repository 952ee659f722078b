"""No tool destroys what it did not make."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from datasets import DATA

from unclouded import jobs
from unclouded.rasters.sources.modis.bands import name_platform, to_temperature
from unclouded.rasters.writing.hidden import HiddenFolder, remove_leftovers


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
