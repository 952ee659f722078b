"""Whatever goes wrong, the file that was there survives and nothing looks finished."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from driving import add_layer
from files import full_disk, read

from unclouded import jobs


@pytest.mark.parametrize("share", [0, 0.001, 0.5, 0.9999])
@pytest.mark.parametrize("extension", ["tif", "img"])
def test_the_disk_fills(sample, tmp_path, old_output, share, extension):
    def run(folder):
        jobs.detect_hsv(sample.cloudy, folder / "m.tif", masked=folder / f"i.{extension}")

    run(tmp_path)
    size = int((tmp_path / f"i.{extension}").stat().st_size * share)
    with pytest.raises(jobs.UncloudedError, match="free some disk space"), full_disk(size):
        run(old_output.parent)


def test_the_disk_fills_under_a_preset(old_output):
    with pytest.raises(jobs.UncloudedError, match="free some disk space"), full_disk(20):
        jobs.save_preset(jobs.HsvSettings(), old_output)


def test_read_only_folders(sample):
    # Taken first, so that it is imported while the source can still be read.
    detect = jobs.detect_hsv
    with tempfile.TemporaryDirectory() as name:
        locked, free = Path(name, "locked"), Path(name, "free")
        for folder in (locked, free):
            folder.mkdir()
        image = shutil.copy(sample.cloudy, locked)
        for folder, mode in ((Path(name), 0o755), (locked, 0o555), (free, 0o777)):
            folder.chmod(mode)
        user = os.geteuid()
        # Permissions do not bind root.
        os.seteuid(user or 65534)
        try:
            with pytest.raises(jobs.UncloudedError, match="choose a folder that you may write to"):
                detect(image, locked / "m.tif")
            assert detect(image, free / "m.tif").cloud > 0
        finally:
            os.seteuid(user)
        assert os.listdir(locked) == [Path(image).name]


def test_an_input_vanishes(sample, tmp_path, old_output, block_size):
    block_size(64)
    image = Path(shutil.copy(sample.cloudy, tmp_path / "a.tif"))

    def lose_it(done):
        # An open file outlives its name, so its content must go too, as on a lost network drive.
        if image.exists() and done > 0.3:
            with image.open("r+b") as file:
                image.unlink()
                file.truncate(0)

    with pytest.raises(jobs.UncloudedError, match="does not exist"):
        jobs.detect_hsv(image, old_output, feedback=jobs.Feedback(progress=lose_it))


def test_the_process_is_killed(sample, tmp_path):
    (tmp_path / "m.tif").write_text("old")
    code = (
        "import os, sys, unclouded as u, unclouded.rasters.writing.blocks as b; b.BLOCK_SIZE = 64\n"
        "die = u.Feedback(progress=lambda done: done > 0.5 and os.kill(os.getpid(), 9))\n"
        "u.detect_hsv(sys.argv[1], 'm.tif', masked='i.tif', feedback=die)"
    )
    assert (
        subprocess.run([sys.executable, "-c", code, sample.cloudy], cwd=tmp_path).returncode == -9
    )
    assert list(tmp_path.rglob("*.tif")) == [tmp_path / "m.tif"]
    assert (tmp_path / "m.tif").read_text() == "old"


def test_the_output_is_open_in_the_project(run, project, sample, tmp_path):
    path = run("multiband", INPUT=sample.cloudy, OUTPUT=tmp_path / "m.tif")["OUTPUT"]
    layer = add_layer(path, "mask")

    def shown():
        block = layer.dataProvider().block(1, layer.extent(), 512, 512)
        return set(bytes(block.data()))

    assert shown() == {0, 1}
    run("multiband", INPUT=sample.cloudy, T1=0, OUTPUT=path)
    assert shown() == set(read(path).ravel()) == {1}
