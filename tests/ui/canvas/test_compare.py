import re
import shutil

import numpy as np
import pytest
from driving import add_layer, click, drag, grab_map, message_of, press_run, settle, work_on
from qgis.gui import QgsLayerTreeMapCanvasBridge
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest


@pytest.fixture
def layers_on_the_map(project, canvas):
    bridge = QgsLayerTreeMapCanvasBridge(project.layerTreeRoot(), canvas)
    yield
    sip.delete(bridge)


@pytest.fixture
def before(dialog, canvas, sample, layers_on_the_map):
    dialog.preview_switch.setChecked(False)
    work_on(dialog, canvas, sample.cloudy)
    return grab_map(canvas)


def differ(first, second):
    """The share of pixels that the eye could tell apart."""
    first, second = (
        np.ascontiguousarray(each).view(np.uint8).astype(int) for each in (first, second)
    )
    return np.mean((np.abs(first - second) > 2).reshape(-1, 4).any(axis=1))


def test_swiping_and_flipping(dialog, canvas, before, sample):
    dialog.restore.reference.setLayer(add_layer(sample.clear, "other"))
    dialog.restore.all_fields["fill"].set("correct_haze", False)
    press_run(dialog)
    after = grab_map(canvas)
    assert 0.1 < differ(before, after) < 0.5, "what was not replaced must look as it did"
    click(dialog.comparison.button)
    drag(canvas.viewport(), (300, 200), (200, 200))
    swiped = grab_map(canvas)
    assert differ(swiped[40:, :195], before[40:, :195]) == 0
    assert differ(swiped[:, 205:], after[:, 205:]) == 0
    click(dialog.comparison.button)
    QTest.keyPress(canvas, Qt.Key.Key_B)
    assert differ(grab_map(canvas), before) == 0
    QTest.keyRelease(canvas, Qt.Key.Key_B)
    assert differ(grab_map(canvas), after) == 0


def test_the_preview_lies_on_its_own_image(dialog, canvas, before, sample):
    dialog.preview_switch.setChecked(True)
    settle(dialog)
    alone = grab_map(canvas)
    add_layer(sample.clear, "on top")
    settle(dialog)
    assert differ(grab_map(canvas), alone) == 0
    dialog.close()
    assert differ(grab_map(canvas), before) > 0.1


def test_a_run_shows_though_its_group_was_hidden(dialog, canvas, before, project, sample):
    press_run(dialog)
    project.layerTreeRoot().findGroup("scene").setItemVisibilityChecked(False)
    project.layerTreeRoot().insertLayer(0, project.addMapLayer(dialog.image.layer().clone(), False))
    (mask,) = press_run(dialog).values()
    grab_map(canvas)
    assert canvas.layers()[0] is mask


@pytest.mark.parametrize("method", ["detect", "multiband"])
def test_the_preview_of_a_fill_is_its_result(
    dialog, canvas, layers_on_the_map, data, tmp_path, method
):
    image, other = (shutil.copy(data / f"rome/2018-{d}.tif", tmp_path) for d in ("09-18", "09-28"))
    dialog.detect.choose_method(method)
    work_on(dialog, canvas, image)
    dialog.restore.reference.setLayer(add_layer(other, "other"))
    dialog.steps_box.setCurrentWidget(dialog.restore)
    settle(dialog)
    preview, promised = grab_map(canvas), dialog.legend.text()
    press_run(dialog)
    assert differ(grab_map(canvas), preview) < 0.03
    shares = [
        float(re.search(r"([\d.]+)% of the", t)[1]) for t in (promised, message_of(dialog.messages))
    ]
    assert shares[0] == pytest.approx(shares[1], abs=0.3)


def test_the_flip_key_is_not_typed_into_a_number(dialog, before):
    box = dialog.detect.panel().fields.widgets["sensitivity"].box
    text = box.text()
    QTest.keyPress(box, Qt.Key.Key_B)
    assert dialog.comparison.curtain.isVisible()
    QTest.keyRelease(box, Qt.Key.Key_B)
    assert not dialog.comparison.curtain.isVisible()
    assert box.text() == text


def test_the_ground_under_an_overcast_shows_and_is_not_black(
    dialog, canvas, data, tmp_path, layers_on_the_map
):
    def brightness(picture):
        return np.median(picture[150:250, 250:350] >> 8 & 255)

    cloudy, clear = (
        shutil.copyfile(data / f"pairs/fall_136_p309_{name}.tif", tmp_path / f"{name}.tif")
        for name in ("cloudy", "clear")
    )
    work_on(dialog, canvas, cloudy)
    dialog.restore.reference.setLayer(add_layer(clear, "other"))
    dialog.steps_box.setCurrentWidget(dialog.restore)
    dialog.output.wants_masked.click()
    settle(dialog)
    previewed = brightness(grab_map(canvas))
    assert 30 < previewed < 100  # a dark forest
    result = press_run(dialog)["cloud-free (all from other dates)"]
    assert brightness(grab_map(canvas)) == pytest.approx(previewed, abs=5)
    assert canvas.layers()[0] is result
    assert len(dialog.messages.items()) == 1
    assert re.search("Done: .* is copied", message_of(dialog.messages))


def test_abandoned_pictures_do_not_replace_the_last(dialog, canvas, before, project):
    click(dialog.comparison.button)
    extent = canvas.extent()
    for scale in (0.5, 0.25, 1):
        canvas.setExtent(extent.scaled(scale))
        dialog.comparison._picture._render()
    assert differ(grab_map(canvas)[40:, :195], before[40:, :195]) == 0
    dialog.comparison._picture._render()
    project.removeAllMapLayers()
    settle(dialog)
    assert dialog.comparison.curtain.image.isNull()
