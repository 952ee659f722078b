"""Layers and presets reach a job as shapes and settings, so the algorithm guards their files."""

import pytest
from driving import message_of, press_run, settle, work_on
from files import write_polygons
from osgeo import gdal
from qgis.core import (
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsVectorLayer,
)

from unclouded import jobs


@pytest.fixture
def fields(tmp_path):
    whole = write_polygons(tmp_path / "whole.geojson", [(-179, -80, 179, 80, "cloud")], 4326)
    gdal.VectorTranslate(str(tmp_path / "fields.shp"), whole)
    return tmp_path / "fields.shp"


def assert_kept(run, name, target, key, **parameters):
    before = target.read_bytes()
    with pytest.raises(QgsProcessingException, match="is also an input"):
        run(name, **parameters, **{key: target})
    assert target.read_bytes() == before


@pytest.mark.parametrize("form", ["path", "source", "layer", "name", "id", "selection"])
def test_a_page_does_not_replace_the_zones(run, project, data, fields, tmp_path, form):
    layer = project.addMapLayer(QgsVectorLayer(str(fields), "my fields"))
    zones = {
        "path": fields,
        "source": f"{fields}|layername=fields",
        "layer": layer,
        "name": layer.name(),
        "id": layer.id(),
        "selection": QgsProcessingFeatureSourceDefinition(layer.id(), featureLimit=1),
    }[form]
    given = {"FOLDER": data / "rome", "ZONES": zones, "OUTPUT": tmp_path / "table.csv"}
    assert_kept(run, "zonetable", fields.with_suffix(".dbf"), "REPORT", **given)


def test_presets_and_samples_are_kept(run, sample, data, fields, tmp_path):
    jobs.save_preset(jobs.HsvSettings(), preset := tmp_path / "preset.json")
    given = {"INPUT": data / "rome", "PRESET_FILE": preset, "OUTPUT": tmp_path / "out"}
    assert_kept(run, "processscenes", preset, "SUMMARY", **given)
    samples = tmp_path / "whole.geojson"
    assert_kept(run, "calibrate", samples, "OUTPUT", INPUT=sample.cloudy, SAMPLES=samples)


def test_a_layer_that_only_gives_the_extent_is_kept(run, sample, tmp_path):
    jobs.detect_threshold(sample.cloudy, frame := tmp_path / "frame.tif")
    assert_kept(run, "hsv", frame, "OUTPUT", INPUT=sample.cloudy, EXTENT=frame)


def test_the_dialog_keeps_a_geopackage(dialog, canvas, sample, fields):
    gdal.VectorTranslate(str(package := fields.with_suffix(".gpkg")), str(fields))
    before = package.read_bytes()
    work_on(dialog, canvas, sample.cloudy)
    dialog.output.files["mask"].setFilePath(str(package))
    settle(dialog)
    assert not press_run(dialog)
    assert "already holds layers" in message_of(dialog.messages)
    assert package.read_bytes() == before
