"""No tool destroys what it did not make."""

import os
import shutil
import subprocess
import sys

import pytest
from datasets import DATA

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
