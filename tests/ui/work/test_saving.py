import os
import shutil

import numpy as np
import pytest
from driving import add_layer, click, drag, message_of, press_run, settle, work_on
from files import full_disk, read
from qgis.core import QgsFeature
from qgis.PyQt.QtWidgets import QFileDialog, QMessageBox

from unclouded.ui.dialog import Dialog
from unclouded.ui.work.saving import list_temporary


@pytest.fixture
def worked(dialog, canvas, sample, tmp_path):
    """The result of a run with a correction, in the folder `job`."""
    (tmp_path / "job").mkdir()
    cloudy, clear = (shutil.copy(path, tmp_path / "job") for path in sample[:2])
    dialog.detect.choose_method("multiband")
    dialog.restore.choose_method("restore")
    work_on(dialog, canvas, cloudy)
    dialog.restore.reference.setLayer(add_layer(clear, "other"))
    dialog.detect.panel().fields.widgets["t6"].box.setValue(0.31)
    dialog.restore.alpha.box.setValue(0.8)
    click(dialog.corrections.brush_button)
    drag(canvas.viewport(), (200, 300), (300, 350))
    assert not message_of(dialog.messages)
    return read(press_run(dialog)["restored"].source())


@pytest.mark.parametrize("is_open", [True, False])
def test_a_saved_project_reopens_elsewhere(dialog, worked, project, tmp_path, is_open):
    assert dialog.unsaved.isVisible()
    assert project.write(str(tmp_path / "job/p.qgz"))
    assert not dialog.unsaved.isVisible()
    project.clear()
    dialog.detect.reset_button.click()
    dialog.detect.choose_method("hsv")
    dialog.restore.choose_method("fill")
    dialog.setVisible(is_open)
    os.rename(tmp_path / "job", tmp_path / "moved")
    assert project.read(str(tmp_path / "moved/p.qgz"))
    again = dialog if is_open else Dialog()
    again.show()
    assert [layer.isValid() for layer in project.mapLayers().values()] == [True] * 5
    assert project.mapLayersByName("corrected mask")[0].renderer().classes()[1].label == "Cloud"
    assert again.caption.text() == "scene, filled from other"
    result = press_run(again)["restored"]
    assert result.source() == str(tmp_path / "moved/p_unclouded/scene_cloud-free_2.tif")
    assert np.array_equal(read(result.source()), worked)
    click(again.corrections.undo_button)
    assert not np.array_equal(read(press_run(again)["restored"].source()), worked)
    if not is_open:
        again.dispose()


@pytest.mark.parametrize(
    ("answer", "exits"), [("Save", True), ("Discard", True), ("Cancel", False)]
)
def test_closing_qgis_asks_first(dialog, worked, tmp_path, monkeypatch, answer, exits):
    monkeypatch.setattr(QMessageBox, "warning", lambda *given: getattr(QMessageBox, answer))
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *given: str(tmp_path / "kept"))
    assert dialog.unsaved.guard.allowExit() == exits
    assert len(list_temporary()) == (0 if answer == "Save" else 3)
    if answer == "Save":
        assert np.array_equal(read(tmp_path / "kept/scene_restored.tif"), worked)


def test_a_full_disk_loses_nothing(dialog, worked, project, tmp_path):
    with full_disk(1_000_000):
        dialog.unsaved.keep_in(str(tmp_path / "kept"))
    assert "disk" in message_of(dialog.messages)
    assert dialog.unsaved.isVisible()
    assert np.array_equal(read(project.mapLayersByName("restored")[0].source()), worked)


def test_corrections_whose_file_is_gone_stop_the_run(dialog, worked, project, tmp_path):
    project.write(str(tmp_path / "job/p.qgz"))
    project.clear()
    os.remove(tmp_path / "job/p_unclouded/scene_corrections.gpkg")
    project.read(str(tmp_path / "job/p.qgz"))
    settle(dialog)
    assert "is missing" in dialog.problem.text()
    assert not dialog.bar.run_button.isEnabled()


def test_a_project_that_never_used_it_holds_no_trace(dialog, project, sample, tmp_path):
    dialog.close()
    project.clear()
    add_layer(sample.cloudy, "scene")
    project.write(str(tmp_path / "p.qgs"))
    assert "unclouded" not in (tmp_path / "p.qgs").read_text().lower()


def test_save_as_gives_a_project_its_own_corrections(dialog, worked, project, tmp_path):
    for name in "ab":
        project.write(str(tmp_path / f"job/{name}.qgz"))
    click(dialog.corrections.undo_button)
    project.read(str(tmp_path / "job/a.qgz"))
    assert project.mapLayersByName("corrections")[0].featureCount() == 1
    settle(dialog)
    assert not dialog.preview_switch.isChecked(), "it would cover the result"


def test_edits_that_are_not_saved_are_neither_lost_nor_doubled(dialog, worked, project, tmp_path):
    (layer,) = project.mapLayersByName("corrections")
    layer.startEditing()
    layer.addFeature(QgsFeature(layer.fields()))
    click(dialog.corrections.undo_button)
    assert "not saved" in message_of(dialog.messages)
    project.write(str(tmp_path / "job/p.qgz"))
    assert len(list(layer.getFeatures())) == 2


def test_an_image_that_is_added_again_finds_its_corrections(dialog, canvas, worked, project):
    path = dialog.image.layer().source()
    project.removeMapLayer(dialog.image.layer())
    work_on(dialog, canvas, path)
    for _ in range(2):
        result = press_run(dialog)["restored"]
    assert (result.name(), read(result.source()).tolist()) == ("restored 3", worked.tolist())
    dialog.restore.alpha.box.setValue(0.7)
    assert dialog.preview_switch.isChecked()
