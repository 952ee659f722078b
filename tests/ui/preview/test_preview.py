import json

import numpy as np
import pytest
from driving import add_layer, picture_of, press_run, settle, work_on
from files import read, write
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem, QgsRectangle

from unclouded import jobs
from unclouded.core.arrays.windows import Window
from unclouded.core.detectors.methods import METHODS
from unclouded.jobs.preview.detection import Preview
from unclouded.jobs.preview.frames import Request
from unclouded.jobs.preview.painting import paint_mask
from unclouded.ui.preview.overlay import describe_view


def mask_as_seen(path, canvas):
    """By GDAL's warper, as an independent check."""
    view = describe_view(canvas)
    screen = gdal.GetDriverByName("MEM").Create("", view.width, view.height)
    screen.SetGeoTransform(view.transform)
    screen.SetProjection(canvas.mapSettings().destinationCrs().toWkt())
    gdal.ReprojectImage(gdal.Open(path), screen)
    return paint_mask(screen.ReadAsArray())


@pytest.mark.parametrize("method", METHODS)
def test_at_full_resolution_it_is_the_result(dialog, canvas, sample, method):
    dialog.detect.choose_method(method)
    work_on(dialog, canvas, sample.cloudy)
    canvas.setExtent(QgsRectangle(305_001, 4_485_001, 317_001, 4_496_001))
    settle(dialog)
    preview = picture_of(dialog)
    (mask,) = press_run(dialog).values()
    assert preview.any()
    assert np.mean(preview != mask_as_seen(mask.source(), canvas)) < 1e-4


def test_it_follows_another_crs_and_rotation(dialog, canvas, sample):
    layer = work_on(dialog, canvas, sample.cloudy)
    canvas.setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    canvas.setExtent(canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent()))
    canvas.setRotation(30)
    settle(dialog)
    preview = picture_of(dialog)
    (mask,) = press_run(dialog).values()
    assert preview.any()
    assert np.mean(preview != mask_as_seen(mask.source(), canvas)) < 1e-3


def test_the_restored_preview_follows_alpha(dialog, canvas, sample):
    work_on(dialog, canvas, sample.cloudy)
    dialog.restore.reference.setLayer(add_layer(sample.clear, "other"))
    dialog.restore.choose_method("restore")
    dialog.steps_box.setCurrentWidget(dialog.restore)
    brightness = []
    for alpha in (0.5, 2):
        dialog.restore.alpha.box.setValue(alpha)
        settle(dialog)
        brightness.append((picture_of(dialog) & 255).mean())
    assert brightness[1] > 1.2 * brightness[0]
    dialog.restore.computed.click()
    settle(dialog)
    shown = dialog.restore.note.text()
    metadata = gdal.Open(press_run(dialog)["restored"].source()).GetMetadata()
    alphas = json.loads(metadata["UNCLOUDED_SETTINGS"])["alphas"]
    assert float(shown.split()[3].rstrip(",")) == pytest.approx(alphas[0], abs=0.0006)


def test_the_project_holds_no_picture(dialog, canvas, sample, project, tmp_path):
    work_on(dialog, canvas, sample.cloudy)
    assert picture_of(dialog).any()
    project.write(str(tmp_path / "p.qgs"))
    assert len(project.mapLayers()) == 1
    assert (tmp_path / "p.qgs").read_text().count("<maplayer ") == 1
    assert not (tmp_path / "p_unclouded").exists()


def test_zooming_in_gives_a_draft_first(tmp_path):
    values = np.random.default_rng(0).integers(1, 255, (1500, 1500), np.uint8)
    image, settings = jobs.Image(write(tmp_path / "a.tif", values)), jobs.ThresholdSettings()
    grid, preview = image.open().grid, Preview()

    def draw(window):
        return list(preview.draw(Request(image, settings, grid.crop(window)), jobs.Feedback()))

    assert [frame.is_draft for frame in draw(grid.whole._replace(step=5))] == [False]
    draft, frame = draw(Window(700, 900, 200, 100))
    jobs.detect_threshold(image, tmp_path / "m.tif")
    assert draft.is_draft
    assert np.array_equal(frame.picture, paint_mask(read(tmp_path / "m.tif")[900:1000, 700:900]))
