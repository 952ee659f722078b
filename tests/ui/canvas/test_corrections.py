import numpy as np
import pytest
from driving import add_layer, click, drag, locate_pixel, message_of, press_run, settle, work_on
from files import read
from qgis.core import QgsCoordinateReferenceSystem, QgsVectorLayerUtils
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from scipy import ndimage

from unclouded.ui.work.corrections import find_corrections

CLOUD_MIDDLE, SHADOW_MIDDLE, FIELDS = (195, 174), (182, 152), (210, 310)


@pytest.fixture
def at(dialog, canvas, sample):
    dialog.detect.choose_method("multiband")
    dialog.steps_box.setCurrentWidget(dialog.detect)
    layer = work_on(dialog, canvas, sample.cloudy)
    return lambda column, row: locate_pixel(canvas, layer, column, row)


def make_mask(dialog):
    (mask,) = press_run(dialog).values()
    return read(mask.source())


@pytest.mark.parametrize("crs", ["EPSG:32651", "EPSG:4326"])
def test_a_stroke_outlasts_a_threshold_and_is_undone(dialog, canvas, at, crs):
    layer = dialog.image.layer()
    canvas.setDestinationCrs(QgsCoordinateReferenceSystem(crs))
    canvas.setExtent(canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent()))
    click(dialog.corrections.brush_button)
    dialog.corrections.classes.setCurrentIndex(1)
    drag(canvas.viewport(), at(200, 310), at(240, 310), at(240, 340))
    dialog.detect.panel().fields.widgets["t6"].box.setValue(0.25)
    settle(dialog)
    assert "shadow&nbsp;0.0%" not in dialog.legend.text()
    mask = make_mask(dialog)
    assert (mask[310, 200:240] == 2).all()
    assert (mask[310:340, 240] == 2).all()
    assert mask[335, 205] == 0
    click(dialog.corrections.brush_button)
    QTest.keyClick(canvas, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert not (make_mask(dialog) == 2).any()


def test_a_polygon_even_if_it_crosses_itself(dialog, canvas, at):
    click(dialog.corrections.polygon_button)
    for corner in ((190, 290), (250, 330), (250, 290), (190, 330)):
        drag(canvas.viewport(), at(*corner))
    drag(canvas.viewport(), at(0, 0), button=Qt.MouseButton.RightButton)
    assert make_mask(dialog)[310, [195, 245]].tolist() == [1, 1]


def test_a_click_removes_a_cloud_or_adds_a_shadow(dialog, canvas, at, sample):
    before = make_mask(dialog)
    click(dialog.corrections.object_button)
    for place in (CLOUD_MIDDLE, SHADOW_MIDDLE):
        settle(dialog)
        drag(canvas.viewport(), at(*place))
    after, labels = make_mask(dialog), ndimage.label(before == 1, np.ones((3, 3)))[0]
    cloud = labels == labels[CLOUD_MIDDLE[::-1]]
    assert np.array_equal(after == 1, (before == 1) & ~cloud)
    assert (after == 2).sum() > 300
    assert np.mean(read(sample.truth)[after == 2] > 0) > 0.7


def test_a_stroke_beside_the_image_is_refused(dialog, canvas, at):
    canvas.zoomByFactor(4)
    click(dialog.corrections.brush_button)
    drag(canvas.viewport(), (5, 5), (20, 20))
    assert "not on the image" in message_of(dialog.messages)
    assert find_corrections(dialog.image.layer()) is None


@pytest.mark.parametrize(
    ("method", "restoration"), [("detect", "fill"), ("hsv", "fill"), ("detect", "restore")]
)
def test_what_is_painted_clear_is_kept(dialog, canvas, at, sample, method, restoration):
    dialog.restore.reference.setLayer(add_layer(sample.clear, "other"))
    dialog.detect.choose_method(method)
    dialog.restore.choose_method(restoration)
    dialog.restore.widen_first.setChecked(True)
    click(dialog.corrections.brush_button)
    dialog.corrections.classes.setCurrentIndex(2)
    drag(canvas.viewport(), at(*CLOUD_MIDDLE))
    (result,) = (layer for layer in press_run(dialog).values() if layer.bandCount() > 1)
    red = read(result.source())[3]
    assert red[CLOUD_MIDDLE[::-1]] > 0.6
    assert red[174, 215] < 0.2


def test_a_model_can_repeat_them(dialog, canvas, at, run, sample):
    click(dialog.corrections.brush_button)
    drag(canvas.viewport(), at(*FIELDS), at(300, 400))
    edits = find_corrections(dialog.image.layer()).source()
    mask = run("multiband", INPUT=sample.cloudy)["OUTPUT"]
    again = run("refinemask", INPUT=mask, EDITS=edits, MEDIAN_SIZE=1, MIN_SIZE=0, HOLE_SIZE=0)
    assert np.array_equal(read(again["OUTPUT"]), make_mask(dialog))


def test_a_new_calibration_polygon_has_a_class(dialog, at):
    click(dialog.detect.calibration.draw_button)
    layer = dialog.detect.calibration.layers.currentLayer()
    assert QgsVectorLayerUtils.createFeature(layer)["class"] == "cloud"
    layer.rollBack()
