"""The second opinion, with the real packages and without them."""

import json
import os
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pytest
from datasets import rome
from driving import add_layer, press_run, settle, work_on
from files import read, write
from hypothesis import given, settings
from hypothesis import strategies as st
from osgeo import gdal
from peer_unet import run_unet
from qgis.core import QgsProcessingException
from qgis.PyQt.QtWidgets import QApplication

from unclouded import arrays, jobs
from unclouded.core.arrays.coarse import CoarseGrid
from unclouded.core.arrays.memory_mask import MemoryMask
from unclouded.core.arrays.windows import Window
from unclouded.core.unet.model import SIX_BANDS
from unclouded.core.unet.opinion import Opinion
from unclouded.core.unet.packages import write_install_command

ASKING = jobs.DetectSettings(second_opinion=True)
TOOLS = (
    "detect",
    "removeclouds",
    "fill",
    "widenmask",
    "removehaze",
    "composite",
    "fillseries",
    "processscenes",
)


@pytest.fixture
def inputs(data, tmp_path):
    """What each tool needs, on two dates of Rome."""
    folder = tmp_path / "dates"
    folder.mkdir()
    image, other = (shutil.copy(rome(date), folder) for date in ("07-05", "07-20"))
    jobs.detect_clouds(image, tmp_path / "mask.tif")
    pair = {"INPUT": image, "REFERENCES": [other]}
    return {
        "detect": {"INPUT": image},
        "removeclouds": {**pair, "METHOD": 1},
        "fill": {**pair, "MASK": tmp_path / "mask.tif"},
        "widenmask": {**pair, "MASK": tmp_path / "mask.tif"},
        "removehaze": {"INPUT": image},
        "composite": {"FOLDER": folder},
        "fillseries": {"FOLDER": folder, "OUTPUT": tmp_path / "out", "LOAD": False},
        "processscenes": {"INPUT": folder, "OUTPUT": tmp_path / "out"},
    }


@pytest.mark.parametrize("tool", TOOLS)
def test_without_the_packages_each_tool_gives_the_command(run, inputs, tmp_path, tool):
    before = os.listdir(tmp_path)
    with pytest.raises(QgsProcessingException) as refusal:
        run(tool, **inputs[tool], SECOND_OPINION=True)
    assert write_install_command() in str(refusal.value)
    assert os.listdir(tmp_path) == before


@pytest.mark.parametrize("tool", TOOLS)
def test_each_tool_asks_the_unet_only_if_told(run, unet, inputs, monkeypatch, tool):
    from unclouded.core.unet.model import UNet

    tiles, predict = [], UNet.predict
    monkeypatch.setattr(UNet, "predict", lambda *call: tiles.append(1) or predict(*call))
    run(tool, **inputs[tool])
    assert not tiles
    run(tool, **inputs[tool], SECOND_OPINION=True)
    assert tiles


def test_the_command_is_for_this_python_and_keeps_its_numpy():
    python, *words = shlex.split(write_install_command())
    asked = subprocess.check_output([python, "-c", "import sys; print(sys.prefix)"], text=True)
    assert asked.strip() == sys.prefix
    assert words[:3] == ["-m", "pip", "install"]
    assert words[-1] == f"numpy=={np.__version__}"


def find_unet_share(image, folder):
    """The U-Net's probability of cloud, from the two scores."""
    for name, chosen in (("ours", None), ("both", ASKING)):
        jobs.detect_clouds(image, folder / "mask.tif", chosen, score=folder / f"{name}.tif")
    return 2 * read(folder / "both.tif") - read(folder / "ours.tif")


@pytest.mark.parametrize(
    ("scene", "is_surface"), [("six-band/landsat7.tif", False), ("tropics/chip1.tif", True)]
)
def test_the_score_is_the_mean_of_ours_and_that_of_csmask(unet, data, tmp_path, scene, is_surface):
    share = find_unet_share(data / scene, tmp_path)
    assert -0.02 < share.min() <= share.max() < 1.02
    assert np.mean((share > 0.5) == (run_unet(data / scene, is_surface=is_surface) == 1)) > 0.96


@pytest.mark.parametrize(
    ("scene", "said"),
    [
        ("rome/2018-07-05.tif", "model_6b_l1c"),
        ("beaches/narra/2022-01-04.tif", "model_4b_l1c, on pixels of 30 m"),
        ("sea/12-12-20_16PCC_5.tif", "model_6b_l2a, on pixels of 30 m"),
        ("tropics/chip4.tif", "model_4b_l2a, on pixels of 30 m"),
        ("viirs/A2023242.0918.tif", "also needs these bands: blue, green."),
        ("products/LT05_L1TP_090085_19970406_20161231_01_T1.tar.gz", "pixels are too coarse"),
    ],
)
def test_the_model_follows_the_level_and_the_bands(run, unet, data, scene, said):
    assert said in run("detect", INPUT=data / scene, SECOND_OPINION=True)["log"]


def test_gaps_and_the_block_size_change_nothing(unet, data, tmp_path, block_size):
    values = read(data / "six-band/landsat7.tif")[:, :300]
    values[:, :40] = 0
    image = write(tmp_path / "a.tif", values, SIX_BANDS, nodata=0, options=["TILED=YES"])
    jobs.detect_clouds(image, tmp_path / "whole.tif", ASKING)
    block_size(67)
    jobs.detect_clouds(image, tmp_path / "tiled.tif", ASKING)
    mask = read(tmp_path / "whole.tif")
    assert np.array_equal(mask, read(tmp_path / "tiled.tif"))
    assert (mask[:40] == 255).all()
    truth = read(data / "six-band/landsat7_truth.tif")[40:50]
    assert np.mean(mask[40:50] == truth) > 0.8


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.integers(1, 4), st.data())
def test_any_window_of_an_opinion_is_a_part_of_the_whole(step, drawn):
    pixels = Window(0, 0, 37, 23)
    opinion = Opinion(CoarseGrid(pixels, step), MemoryMask())
    rows, columns = opinion.grid.whole.shape
    levels = np.random.default_rng(0).integers(0, 51, (rows, columns), np.uint8)
    opinion.cloud.add(Window(0, 0, columns, rows), levels)
    corner = (drawn.draw(st.integers(0, size - 1)) for size in pixels[2:4])
    window = Window(*corner, *(drawn.draw(st.integers(1, 40)) for _ in "xy")).clip(pixels)
    assert np.array_equal(opinion.read(window), opinion.read(pixels)[window.within(pixels)])


def test_it_shows_progress_and_can_be_cancelled(unet, data, old_output):
    done = []
    feedback = jobs.Feedback(progress=done.append, is_cancelled=lambda: max([0, *done]) > 0.2)
    with pytest.raises(jobs.Cancelled):
        jobs.detect_clouds(data / "scenes/ireland.tif", old_output, ASKING, feedback=feedback)
    assert done == sorted(done)
    assert done[-1] < 0.22


def test_arrays_get_the_same_mask_as_files(unet, data, tmp_path):
    chip = data / "biome/Forest_00_1008.tif"
    image = write(tmp_path / "a.tif", read(chip)[:6] / 1e4, SIX_BANDS)
    jobs.detect_clouds(image, tmp_path / "mask.tif", ASKING)
    mask = arrays.detect_clouds(dict(zip(SIX_BANDS, read(image))), ASKING)
    assert np.mean(mask == read(tmp_path / "mask.tif")) > 0.999


def test_a_preset_does_not_switch_it_off(run, unet, inputs, tmp_path):
    jobs.save_preset(jobs.DetectSettings(0.6), tmp_path / "p.json")
    given = {**inputs["processscenes"], "PRESET_FILE": tmp_path / "p.json"}
    run("processscenes", **given, SECOND_OPINION=True)
    mask = next((tmp_path / "out/masks").glob("*.tif"))
    made = json.loads(gdal.Open(str(mask)).GetMetadataItem("UNCLOUDED_SETTINGS"))
    assert (made["sensitivity"], made["second_opinion"]) == (0.6, True)


def test_the_dialog_shows_the_command_and_copies_it(dialog, canvas, sample):
    work_on(dialog, canvas, sample.cloudy)
    panel = dialog.detect.panel()
    assert panel.install_button.isHidden()
    panel.fields.set("second_opinion", True)
    settle(dialog)
    assert write_install_command() in dialog.problem.text()
    assert not dialog.bar.run_button.isEnabled()
    panel.install_button.click()
    assert QApplication.clipboard().text() == write_install_command()
    panel.fields.set("second_opinion", False)
    settle(dialog)
    assert dialog.bar.run_button.isEnabled()


def test_the_dialog_asks_for_it_in_every_step(unet, dialog, canvas, inputs):
    work_on(dialog, canvas, inputs["detect"]["INPUT"])
    dialog.restore.reference.setLayer(add_layer(inputs["fill"]["REFERENCES"][0], "clear"))
    dialog.detect.panel().fields.set("second_opinion", True)
    for widen in (True, False):
        dialog.restore.all_fields["fill"].set("widen", widen)
        assert all(step.parameters["SECOND_OPINION"] for step in dialog.steps())
    assert "filled" in press_run(dialog)
