"""The figure, and what the dialog says and offers on the way to it."""

import shutil

import numpy as np
import processing
import pytest
from driving import add_layer, click, message_of, press_run, settle, work_on
from files import read, read_valid
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsLayoutExporter,
    QgsLayoutItemLabel,
    QgsLayoutItemMap,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutItemShape,
)
from qgis.PyQt.QtWidgets import QFileDialog
from qgis.utils import iface
from waiting import spin

from unclouded import jobs
from unclouded.jobs.filling.outline import prepare_figure
from unclouded.jobs.preview.display import choose_display


@pytest.fixture
def pair(dialog, canvas, data):
    work_on(dialog, canvas, data / "rome/2018-07-05.tif", "[% 1+1 %]")
    dialog.restore.reference.setLayer(add_layer(data / "rome/2018-07-20.tif", "clear"))


def test_a_figure_has_both_pictures_an_outline_the_dates_and_the_credit(
    dialog, pair, project, tmp_path, monkeypatch
):
    opened = []
    monkeypatch.setattr(iface, "openLayoutDesigner", opened.append, raising=False)
    click(dialog.hand_in.buttons["layout"])
    assert "There is no result yet" in message_of(dialog.messages)
    results = press_run(dialog)
    click(dialog.hand_in.buttons["layout"])
    settle(dialog)
    (layout,) = opened
    assert project.layoutManager().printLayouts() == [layout]

    def list_items(kind):
        return sorted((i for i in layout.items() if isinstance(i, kind)), key=lambda i: i.x())

    before, after = list_items(QgsLayoutItemMap)
    outline, picture = after.layers()
    # An item that is only moved on the scene jumps back when the designer opens.
    (key,) = list_items(QgsLayoutItemShape)
    assert key.positionWithUnits().x() == after.positionWithUnits().x()
    assert (before.layers(), picture) == ([dialog.image.layer()], results["cloud-free"])
    outlined = sum(feature.geometry().area() for feature in outline.getFeatures())
    replaced = np.isin(read(results["cloud mask"].source()), (1, 2)).mean()
    assert outlined / picture.extent().area() == pytest.approx(replaced, abs=0.01)
    text = " ".join(label.currentText() for label in list_items(QgsLayoutItemLabel))
    assert all(word in text for word in ("2018-07-05", "2018-07-20", "Copernicus"))
    assert len(list_items(QgsLayoutItemPicture)) == len(list_items(QgsLayoutItemScaleBar)) == 1
    exporter = QgsLayoutExporter(layout)
    assert exporter.exportToPdf(str(tmp_path / "f.pdf"), exporter.PdfExportSettings()) == 0


@pytest.mark.parametrize(
    ("button", "name", "start"),
    [
        ("figure", "a.pdf", b"%PDF"),
        ("figure", "a.png", b"\x89PNG"),
        ("result", "a.jpg", b"\xff\xd8"),
        ("result", "a.tif", b"II*"),
    ],
)
def test_one_button_exports(dialog, pair, tmp_path, monkeypatch, button, name, start):
    picture = press_run(dialog)["cloud-free"]
    (folder := tmp_path / "out").mkdir()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(folder / name), ""))
    click(dialog.hand_in.buttons[button])
    settle(dialog)
    assert [path.name for path in folder.iterdir()] == [name]
    assert (folder / name).read_bytes().startswith(start)
    if name == "a.tif":
        assert np.array_equal(read(folder / name), read(picture.source()))
        assert gdal.Open(str(folder / name)).GetMetadataItem("LAYOUT", "IMAGE_STRUCTURE") == "COG"
    if name == "a.jpg":
        assert read(folder / name).shape == (3, 256, 256)


def test_a_figure_of_a_mask_is_a_step_of_a_model(run, data, tmp_path):
    image = shutil.copy(data / "rome/2018-07-05.tif", tmp_path)
    mask = run("detect", INPUT=image)["OUTPUT"]
    run("figure", INPUT=mask, BEFORE=image, TITLE="[% 1+1 %]", OUTPUT=tmp_path / "f.png")
    red, green, blue = read(tmp_path / "f.png")[:3]
    assert ((red == 255) & (green == 194) & (blue == 10)).mean() > 0.1


def test_a_result_of_the_same_date_is_no_reference(dialog, canvas, run, data):
    image = data / "rome-more/2018-03-22.tif"
    work_on(dialog, canvas, image)
    add_layer(run("removehaze", INPUT=image)["OUTPUT"], "hazeless")
    settle(dialog)
    assert dialog.restore.layers() == []
    assert not dialog.restore.methods.isEnabled()
    add_layer(data / "rome/2018-02-10.tif", "clear")
    settle(dialog)
    assert [layer.name() for layer in dialog.restore.layers()] == ["clear"]
    assert dialog.restore.methods.isEnabled()


def test_smears_are_not_called_cloud_free_and_have_no_expected_error(
    provider, project, data, tmp_path
):
    strip = str(tmp_path / "2018-07-20.tif")
    gdal.Translate(strip, str(data / "rome/2018-07-20.tif"), srcWin=(0, 0, 256, 80))
    image, mask = shutil.copy(data / "rome/2018-07-05.tif", tmp_path), str(tmp_path / "mask.tif")
    jobs.detect_clouds(image, mask)
    given = {"INPUT": image, "MASK": mask, "REFERENCES": [strip], "OUTPUT": "TEMPORARY_OUTPUT"}
    assert processing.run("unclouded:fill", given)["EXPECTED_ERROR"] > 0
    result = processing.runAndLoadResults("unclouded:fill", {**given, "INTERPOLATE": True})
    assert result["EXPECTED_ERROR"] is None
    assert [layer.name() for layer in project.mapLayers().values()] == ["2018-07-05 interpolated"]


def test_the_dialog_tells_of_a_low_sun_and_of_what_its_figures_are(dialog, strip):
    dialog.open_file(strip("0110"))
    settle(dialog)
    assert "The sun is too low in" in dialog.problem.text()
    assert dialog.legend.text().startswith("In this view:")
    press_run(dialog)
    assert "where the sun is too low" in message_of(dialog.messages)


def test_the_masked_image_can_have_no_data(dialog, canvas, data):
    work_on(dialog, canvas, data / "rome/2018-07-05.tif")
    dialog.output.wants_masked.click()
    dialog.output.masking.widgets["masked_value"].setCurrentIndex(1)
    assert 0.5 < read_valid(press_run(dialog)["masked"].source()).mean() < 0.8


def test_thresholds_are_offered_without_a_cirrus_band(dialog, canvas, data):
    work_on(dialog, canvas, data / "six-band/landsat7.tif")
    dialog.detect.choose_method("multiband")
    settle(dialog)
    (button,) = dialog.answers.buttons
    assert button.text() == "Switch off tests 2, 3a and 3b"
    click(button)
    assert "multi-band mask" in press_run(dialog)
    assert dialog.detect.panel().fields.labels["snow_cd"].font().bold()


def test_settings_that_a_new_project_takes_over_are_announced(dialog, project):
    dialog.detect.choose_method("multiband")
    dialog.detect.panel().fields.set("t6", 0.31)
    assert dialog.carried_over.isHidden()
    project.clear()
    assert dialog.carried_over.note.text() == "Kept from your last work: T6: red above 0.31."
    click(dialog.carried_over.button)
    assert dialog.carried_over.isHidden()
    assert dialog.detect.panel().fields.values["t6"] == 0.2


def test_the_ground_of_a_mostly_cloudy_scene_is_not_black(data, tmp_path):
    image = data / "rome/2018-03-07.tif"
    jobs.detect_clouds(image, tmp_path / "m.tif")
    ground = np.median(read(image)[2][read(tmp_path / "m.tif") != 1])
    low, high = choose_display(str(image)).ranges[1]
    assert (ground - low) / (high - low) > 0.15


def test_a_series_loads_as_one_quiet_group(provider, project, data, tmp_path):
    logged = []
    QgsApplication.messageLog().messageReceived.connect(lambda text, *more: logged.append(text))
    dates = [str(data / f"rome/2018-{day}.tif") for day in ("07-05", "07-20")]
    processing.runAndLoadResults("unclouded:fillseries", {"INPUTS": dates, "OUTPUT": str(tmp_path)})
    spin(0.05)
    (group,) = project.layerTreeRoot().children()
    assert [node.name() for node in group.children()] == ["2018-07-05 filled", "2018-07-20"]
    assert not any(node.isExpanded() for node in (group, *group.children()))
    assert [text for text in logged if "not recognized" in text or "OGR" in text] == []


def test_a_masked_image_is_not_called_restored(sample, tmp_path):
    masked = tmp_path / "masked.tif"
    jobs.detect_clouds(sample.cloudy, tmp_path / "mask.tif", masked=masked)
    facts = prepare_figure(
        sample.cloudy, masked, None, [], str(tmp_path / "o.gpkg"), jobs.Feedback()
    )
    assert (facts.is_pair, facts.notes) == (False, [])


def test_an_empty_dialog_does_not_take_a_result_for_its_image(dialog, run, sample):
    add_layer(run("detect", INPUT=sample.cloudy)["OUTPUT"], "mask")
    settle(dialog)
    assert dialog.image.layer() is None
