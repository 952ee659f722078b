import gc
import os
import shutil
import time

import numpy as np
import pytest
from datasets import rome
from display import STRETCHES, save_picture
from driving import add_layer, drag, message_of, picture_of, press_run, settle, work_on
from files import read, read_roles
from qgis.core import QgsPointXY, QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QApplication
from waiting import spin, wait_for

import unclouded
from unclouded import jobs
from unclouded.ui.dialog import Dialog


@pytest.fixture
def scene(dialog, canvas, sample):
    dialog.detect.choose_method("multiband")
    dialog.restore.choose_method("restore")
    return work_on(dialog, canvas, sample.cloudy)


def test_move_t6_and_alpha_then_run(dialog, scene, sample, project):
    dialog.detect.panel().fields.widgets["t6"].slider.setValue(100)
    dialog.restore.reference.setLayer(add_layer(sample.clear, "other"))
    dialog.restore.alpha.slider.setValue(250)
    layers = press_run(dialog)
    bands = read_roles(sample.cloudy)
    cloud = (bands["red"] > 0.1) | (bands["cirrus"] > 0.008)
    assert np.array_equal(read(layers["multi-band mask"].source()), cloud)
    expected = np.where(cloud, 0.75 * read(sample.clear), read(sample.cloudy))
    np.testing.assert_allclose(read(layers["restored"].source()), expected, rtol=1e-6)
    assert len(project.layerTreeRoot().findGroup("scene").findLayers()) == 2


def test_styles_survive_garbage_collection(dialog, scene):
    for _ in range(20):
        gc.collect()
        dialog.bar.run_button.click()
        gc.collect()
        settle(dialog)
    masks = [layer for layer in QgsProject.instance().mapLayers().values() if layer is not scene]
    assert len({mask.name() for mask in masks}) == 20
    assert [mask.renderer().classes()[1].label for mask in masks] == ["Cloud"] * 20


def test_an_empty_project_offers_the_sample(dialog):
    settle(dialog)
    assert not dialog.bar.run_button.isEnabled()
    assert "try the sample scene" in dialog.bar.run_button.toolTip()
    dialog.image.sample_button.click()
    settle(dialog)
    assert dialog.image.bands["red"].currentBand() == 4
    assert dialog.restore.reference.currentLayer().name() == "Synthetic clear date"
    assert "reflectance from 0 to 1" in dialog.image.units.text()


def test_a_product_is_imported(dialog, strip):
    dialog.open_file(strip("0130"))
    settle(dialog)
    assert "MODIS 1" in dialog.image.bands["red"].currentText()
    dialog.open_file(strip("0050"))
    settle(dialog)
    assert "night" in message_of(dialog.messages)


def test_shares_show_which_tests_matter(dialog, scene):
    panel = dialog.detect.panel()
    assert panel.shares["1"].toolTip().endswith("alone 0.0%.")
    panel.fields.widgets["test_3b"].click()
    settle(dialog)
    assert panel.shares["3b"].toolTip() == "Test 3b is off."
    assert not panel.shares["1"].toolTip().endswith("alone 0.0%.")


def test_a_threshold_with_no_effect_says_why(dialog, scene):
    panel = dialog.detect.panel()
    assert "T1 has no effect now: test 2 or 3b" in panel.note.text()
    panel.fields.widgets["t1"].box.setValue(0.1)
    assert "no effect" not in panel.note.text()


def test_a_contradiction_is_shown_at_its_field(dialog, scene):
    dialog.detect.panel().fields.widgets["t7"].box.setValue(0.5)
    settle(dialog)
    assert "T7" in dialog.problem.text()
    assert not dialog.bar.run_button.isEnabled()
    assert not dialog.steps_box.tabIcon(1).isNull()
    dialog.detect.reset_button.click()
    settle(dialog)
    assert dialog.detect.panel().fields.widgets["t7"].box.value() == -0.0009
    assert dialog.bar.run_button.isEnabled()


def test_dragging_on_the_plots(dialog, scene):
    dialog.steps_box.setCurrentWidget(dialog.detect)
    dialog.detect.choose_method("threshold")
    settle(dialog)
    panel = dialog.detect.panel()
    drag(panel.plot, (panel.plot.position_of("cloud_threshold"), 9), (panel.plot.width() / 2, 9))
    assert panel.fields.widgets["cloud_threshold"].box.value() == pytest.approx(0.5, abs=0.01)
    dialog.detect.choose_method("hsv")
    settle(dialog)
    panel = dialog.detect.panel()
    box = panel.plot.box_of("high")
    drag(panel.plot, (box.center().x(), box.bottom()), (box.center().x(), box.center().y()))
    assert panel.fields.values["high_value"] == pytest.approx(0.75, abs=0.02)
    panel.composite_button.click()
    settle(dialog)
    assert len(np.unique(picture_of(dialog))) > 100, "a mask has four colours"


def test_bands_can_be_changed(dialog, scene, sample, tmp_path):
    dialog.detect.choose_method("threshold")
    dialog.image.band_layers["nir"].setLayer(add_layer(sample.clear, "other"))
    jobs.detect_threshold(sample.clear, tmp_path / "m.tif")
    mask = press_run(dialog)["threshold mask"]
    assert np.array_equal(read(mask.source()), read(tmp_path / "m.tif"))


def test_presets_and_memory(dialog, scene, tmp_path):
    page, fields = dialog.detect, dialog.detect.panel().fields
    page.presets.activated.emit(page.presets.findText("The paper's values for 2016-02-01"))
    assert (fields.values["t7"], fields.values["t9"]) == (-0.001, 0.16)
    page.save(str(tmp_path / "mine.json"))
    page.reset_button.click()
    page.presets.activated.emit(page.presets.findText("mine"))
    assert fields.values["t9"] == 0.16
    dialog.close()
    again = Dialog()
    assert again.detect.panel().fields.values == fields.values
    assert again.detect.presets.findText("mine") > 0
    again.dispose()


def test_the_copied_call_gives_the_same_pixels(dialog, scene, sample):
    dialog.detect.panel().fields.widgets["exclude_snow"].click()
    dialog.restore.reference.setLayer(add_layer(sample.clear, "other"))
    dialog.copy_button.click()
    names = {}
    exec(QApplication.clipboard().text(), names)
    restored = press_run(dialog)["restored"]
    assert np.array_equal(read(names["result"]["OUTPUT"]), read(restored.source()))


def test_clicking_a_pixel(dialog, scene, canvas, sample):
    dialog.inspector.button.click()
    red = read_roles(sample.cloudy)["red"]
    row, column = np.unravel_index(red.argmax(), red.shape)
    point = QgsPointXY(300_030 + 60 * column, 4_499_970 - 60 * row)
    canvas.mapTool().canvasClicked.emit(point, Qt.MouseButton.LeftButton)
    settle(dialog)
    text = dialog.inspector.toPlainText()
    for part in (
        f"column {column}, row {row}",
        f"Red {red.max():.4g}",
        "Hue",
        "✓ Test 1",
        "✗ Test 4",
    ):
        assert part in text
    dialog.close()
    assert canvas.mapTool() is not dialog.inspector.tool


def test_removing_the_layer_mid_run(dialog, scene, project, block_size):
    block_size(32)
    dialog.bar.run_button.click()
    project.removeMapLayer(scene)
    settle(dialog)
    assert project.mapLayersByName("multi-band mask")


def test_deleting_the_file(dialog, canvas, sample, tmp_path):
    work_on(dialog, canvas, shutil.copy(sample.cloudy, tmp_path / "gone.tif"))
    os.remove(tmp_path / "gone.tif")
    dialog.bar.run_button.click()
    dialog.preview.refresh()
    settle(dialog)
    assert "does not exist" in message_of(dialog.messages)
    assert "does not exist" in dialog.problem.text()


def test_closing_the_dialog_mid_run(dialog, scene, project, block_size):
    block_size(32)
    dialog.bar.run_button.click()
    dialog.close()
    wait_for(lambda: project.mapLayersByName("multi-band mask"))
    assert picture_of(dialog) is None


@pytest.mark.parametrize("stop", ["cancel", "close project"])
def test_stopping_mid_run(dialog, scene, project, block_size, tmp_path, stop):
    block_size(4)
    dialog.output.files["mask"].setFilePath(str(tmp_path / "m.tif"))
    dialog.bar.run_button.click()
    wait_for(lambda: os.listdir(tmp_path))
    (dialog.bar.cancel_button.click if stop == "cancel" else project.clear)()
    settle(dialog)
    spin(0.1)
    assert not os.listdir(tmp_path)
    assert not project.mapLayersByName("multi-band mask")


def test_running_twice_into_one_file(dialog, scene, project, tmp_path):
    dialog.output.files["mask"].setFilePath(str(tmp_path / "m.tif"))
    dialog.run()
    dialog.run()
    settle(dialog)
    dialog.detect.panel().fields.widgets["t1"].box.setValue(0)
    press_run(dialog)
    (mask,) = (layer for layer in project.mapLayers().values() if layer is not scene)
    assert mask.dataProvider().bandStatistics(1).minimumValue == 1


def test_one_step_never_overwrites_the_input_of_another(dialog, scene, sample, tmp_path):
    other = shutil.copy(sample.clear, tmp_path)
    dialog.restore.reference.setLayer(add_layer(other, "other"))
    dialog.output.files["mask"].setFilePath(other)
    assert "will replace it" in dialog.output.warning.text()
    assert press_run(dialog) == {}
    assert "is also an input" in message_of(dialog.messages)
    assert len(read(other)) == 9


def test_opening_a_loaded_file_keeps_its_layer(dialog, scene, sample, project):
    dialog.open_file(sample.cloudy)
    assert list(project.mapLayers().values()) == [scene]


def test_changing_method_while_a_frame_is_on_its_way(dialog, scene):
    for method in ["detect", "multiband"] * 3:
        dialog.detect.choose_method(method)
        QApplication.processEvents()
        time.sleep(0.3)
    settle(dialog)
    assert "alone" in dialog.detect.panel().shares["1"].toolTip()


def test_the_plugin_uses_the_interface_that_it_is_given(provider, qgis_iface, canvas, monkeypatch):
    monkeypatch.setattr("qgis.utils.iface", None)
    plugin = unclouded.classFactory(qgis_iface)
    plugin.show_dialog()
    assert plugin.dialog.parent() is qgis_iface.mainWindow()
    plugin.unload()


def test_two_plain_pictures_give_a_clean_one(dialog, data, tmp_path):
    cloudy, clear = (
        save_picture(read(rome(day))[3:0:-1] / 1e4, stretch, tmp_path / f"{day}.png")
        for day, stretch in zip(("07-05", "07-20"), STRETCHES)
    )
    dialog.open_file(str(cloudy))
    settle(dialog)
    assert [dialog.image.bands[role].currentBand() for role in ("red", "blue")] == [1, 3]
    dialog.inputs.open_reference(str(clear))
    settle(dialog)
    result = read(press_run(dialog)["cloud-free"].source())
    assert result.dtype == np.uint8
    assert (result.min(axis=0) > 150).mean() < 0.1 * (read(cloudy).min(axis=0) > 150).mean()
