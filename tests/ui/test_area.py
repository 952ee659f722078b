"""The dialog's row for the study area."""

import numpy as np
import pytest
from driving import drag, locate_pixel, message_of, press_run, work_on
from files import read
from qgis.core import QgsFeature, QgsGeometry, QgsProject, QgsRectangle, QgsVectorLayer

from unclouded.ui.steps import write_script


def choose(dialog, kind):
    row = dialog.image.area
    row.choose(kind)
    row.kinds.activated.emit(row.kinds.currentIndex())
    return row


def shape_of_mask(dialog):
    (mask,) = press_run(dialog).values()
    return read(mask.source()).shape


def box_of(layer, column, row, size):
    box, step = layer.extent(), layer.rasterUnitsPerPixelX()
    west, north = box.xMinimum() + column * step, box.yMaximum() - row * step
    return QgsRectangle(west, north - size * step, west + size * step, north)


def test_the_map_view(dialog, canvas, sample):
    layer = work_on(dialog, canvas, sample.cloudy)
    canvas.setExtent(box_of(layer, 100, 100, 40))
    choose(dialog, "view")
    view, step = canvas.extent(), layer.rasterUnitsPerPixelX()
    expected = view.height() / step, view.width() / step
    assert shape_of_mask(dialog) == pytest.approx(expected, abs=2)


def test_a_drawn_rectangle_is_used_and_kept_with_the_project(dialog, canvas, sample, tmp_path):
    layer = work_on(dialog, canvas, sample.cloudy)
    row = choose(dialog, "rectangle")
    dialog.run()
    assert "not drawn yet" in message_of(dialog.messages)
    drag(canvas.viewport(), *(locate_pixel(canvas, layer, *at) for at in ((50, 60), (150, 110))))
    assert shape_of_mask(dialog) == pytest.approx((51, 101), abs=4)
    before, project = row.parameters(), QgsProject.instance()
    project.write(str(tmp_path / "work.qgs"))
    project.clear()
    assert row.parameters() == {}
    project.read(str(tmp_path / "work.qgs"))
    assert row.parameters() == before


def test_all_polygons_or_the_selected_ones(dialog, canvas, sample):
    layer = work_on(dialog, canvas, sample.cloudy)
    farms = QgsVectorLayer(f"Polygon?crs={layer.crs().authid()}", "farms", "memory")
    for corner in (20, 100):
        farm = QgsFeature()
        farm.setGeometry(QgsGeometry.fromRect(box_of(layer, corner, corner, 30)))
        farms.dataProvider().addFeatures([farm])
    QgsProject.instance().addMapLayer(farms)
    choose(dialog, "polygons").layers.setLayer(farms)
    assert shape_of_mask(dialog) == (110, 110)
    farms.selectByIds([2])
    choose(dialog, "selected")
    assert shape_of_mask(dialog) == (30, 30)
    exec(write_script(dialog.steps()), names := {})
    assert np.shape(read(names["mask"])) == (30, 30)
