import json
import os
import shutil

import numpy as np
import processing
import pytest
from files import info, read
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsProcessingFeedback

from unclouded import jobs
from unclouded.rasters.writing.staging import Stage


def test_a_mask_carries_its_colours_names_and_settings(run, sample):
    facts = info(run("multiband", INPUT=sample.cloudy, T6=0.25)["OUTPUT"])
    band = facts["bands"][0]
    assert (band["type"], band["noDataValue"], band["block"]) == ("Byte", 255, [256, 256])
    assert band["categories"] == ["Clear", "Cloud", "Cloud shadow", "Snow or ice"]
    assert band["colorTable"]["entries"][1][:3] == [255, 194, 10]
    assert facts["metadata"]["IMAGE_STRUCTURE"]["COMPRESSION"] == "DEFLATE"
    assert json.loads(facts["metadata"][""]["UNCLOUDED_SETTINGS"])["t6"] == 0.25


@pytest.mark.parametrize(
    ("extension", "driver"),
    [("img", "HFA"), ("png", "PNG"), ("dat", "ENVI"), ("jp2", "JP2OpenJPEG")],
)
def test_the_name_picks_the_format(run, sample, tmp_path, extension, driver):
    output = run("hsv", INPUT=sample.cloudy, OUTPUT=tmp_path / f"out/m.{extension}")["OUTPUT"]
    assert info(output)["driverShortName"] == driver
    assert np.array_equal(read(output), read(run("hsv", INPUT=sample.cloudy)["OUTPUT"]))
    assert all(
        name.startswith("m.") and "part" not in name for name in os.listdir(tmp_path / "out")
    )


@pytest.mark.parametrize("name", ["m.jpg", "m.vrt", "m.docx", "m.mbtiles", "m.sqlite"])
def test_unfit_formats_are_refused(run, sample, tmp_path, name):
    with pytest.raises(QgsProcessingException, match=r"end the name in \.tif"):
        run("hsv", INPUT=sample.cloudy, OUTPUT=tmp_path / name)


def test_an_input_is_never_overwritten(run, sample, tmp_path):
    image = shutil.copy(sample.cloudy, tmp_path / "a.tif")
    (tmp_path / "link.tif").symlink_to(image)
    gdal.Translate(str(tmp_path / "a.vrt"), str(image))
    (tmp_path / "b.vrt").write_text((tmp_path / "a.vrt").read_text().replace("a.tif", "a.vrt"))
    for source, output in (
        (tmp_path / "b.vrt", image),
        (image, image),
        (image, tmp_path / "link.tif"),
        (tmp_path / "a.vrt", image),
    ):
        with pytest.raises(QgsProcessingException, match="is also an input"):
            run("hsv", INPUT=source, OUTPUT=output)
    assert len(read(image)) == 9


def test_cancel_leaves_the_old_file(run, sample, block_size, old_output):
    block_size(64)
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda percent: percent > 30 and feedback.cancel())
    result = run(
        "hsv",
        feedback,
        INPUT=sample.cloudy,
        OUTPUT=old_output,
        MASKED=old_output.with_name("b.tif"),
    )
    assert "OUTPUT" not in result
    assert 30 < feedback.progress() < 40


@pytest.mark.parametrize("exceptions", [False, True])
def test_a_truncated_input_leaves_the_old_file(run, sample, tmp_path, old_output, exceptions):
    image = shutil.copy(sample.cloudy, tmp_path / "a.tif")
    os.truncate(image, os.path.getsize(image) // 2)
    before = gdal.GetUseExceptions()
    (gdal.UseExceptions if exceptions else gdal.DontUseExceptions)()
    try:
        with pytest.raises(QgsProcessingException, match=r"^“a.tif” is damaged"):
            run("hsv", INPUT=image, OUTPUT=old_output)
        assert gdal.GetUseExceptions() == exceptions
    finally:
        (gdal.UseExceptions if before else gdal.DontUseExceptions)()


@pytest.fixture
def held_open(monkeypatch):
    """Files that cannot be renamed or replaced, as on Windows while a program has them open."""
    paths, replace = set(), os.replace

    def refuse(source, target):
        if os.fspath(target) in paths:
            raise PermissionError(13, "used by another process")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refuse)
    return paths


def test_a_result_that_is_open_gets_another_name(provider, project, sample, tmp_path, held_open):
    (old := tmp_path / "mask.tif").write_text("old")
    held_open.add(str(old))
    processing.runAndLoadResults(
        "unclouded:threshold", {"INPUT": str(sample.cloudy), "OUTPUT": str(old)}
    )
    assert [layer.source() for layer in project.mapLayers().values()] == [
        str(tmp_path / "mask (2).tif")
    ]
    assert old.read_text() == "old"


def test_the_python_api_finds_that_out_before_the_work(sample, old_output, held_open):
    held_open.add(str(old_output))
    steps = []
    with pytest.raises(jobs.UncloudedError, match="close any program"):
        jobs.detect_threshold(
            sample.cloudy, old_output, feedback=jobs.Feedback(progress=steps.append)
        )
    assert not steps


def test_outputs_are_made_in_a_folder_with_the_usual_rights(tmp_path):
    (tmp_path / "usual").mkdir()
    with Stage() as stage:
        folder = os.path.dirname(stage.reserve(tmp_path / "a.tif"))
        assert os.stat(folder).st_mode == os.stat(tmp_path / "usual").st_mode
