import shutil
from pathlib import Path

import numpy as np
from files import read
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProcessingContext,
    QgsRasterLayer,
    QgsReferencedRectangle,
)
from waiting import wait_for


def test_a_real_batch_cuts_each_row_to_its_own_area(
    provider, project, run, data, tmp_path, qgis_iface, monkeypatch
):
    from processing.gui import BatchAlgorithmDialog, wrappers

    monkeypatch.setattr(wrappers, "iface", qgis_iface, raising=False)
    # The batch dialog leaves QGIS's statistics beside its inputs.
    image = Path(shutil.copy(data / "alberta/2020-07-20.tif", tmp_path))
    layer = QgsRasterLayer(str(image))
    mercator = QgsCoordinateReferenceSystem("EPSG:3857")
    to_mercator = QgsCoordinateTransform(layer.crs(), mercator, project)
    dialog = BatchAlgorithmDialog.BatchAlgorithmDialog(provider.algorithm("detect").create())
    panel = dialog.mainWidget()
    areas = {}
    for row, share in enumerate((0.5, 0.25)):
        if panel.batchRowCount() <= row:
            panel.addRow()
        extent = layer.extent()
        extent.scale(share)
        output = tmp_path / f"{row}.tif"
        areas[output] = QgsReferencedRectangle(to_mercator.transformBoundingBox(extent), mercator)
        wrappers_of_row, columns = panel.wrappers[row], panel.parameter_to_column
        wrappers_of_row[columns["INPUT"]].setParameterValue(str(image), QgsProcessingContext())
        # As drawing on the map does: setParameterValue would drop the CRS.
        box = wrappers_of_row[columns["EXTENT"]].wrappedWidget()
        box.setOutputExtentFromUser(areas[output], mercator)
        cell = panel.tblParameters.cellWidget(row + 1, columns["OUTPUT"])
        cell.setValue(str(output))
    dialog.runAlgorithm()
    wait_for(lambda: all(output.exists() for output in areas))
    wait_for(lambda: not QgsApplication.taskManager().countActiveTasks())
    for output, area in areas.items():
        assert read(output).size < read(image)[0].size / 3
        assert np.array_equal(read(output), read(run("detect", INPUT=image, EXTENT=area)["OUTPUT"]))
    dialog.close()
