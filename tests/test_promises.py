"""What was released keeps working. Never edit a file in `promises/`: only add to them."""

import json
import re
import shutil
from functools import partial

import numpy as np
import processing
import pytest
import reference
from conftest import ROOT
from driving import add_layer
from files import read, write_mask, write_polygons
from osgeo import gdal, ogr
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsProcessingModelAlgorithm,
    QgsProcessingParameterDefinition,
    QgsSettings,
    QgsVectorLayer,
)

from unclouded import jobs
from unclouded.core.base.version import VERSION
from unclouded.ui.dialog import Dialog

PROMISES = ROOT / "tests/promises"


def test_no_released_name_is_removed_or_changed(provider):
    released = json.loads(reference.INTERFACE.read_text("utf-8"))
    current = reference.describe_interface(provider)
    assert reference.find_breaks(released, current) == []
    assert current == released, "something is new: run `make reference`"


def test_what_counts_as_a_break():
    released = {"gone": "number", "changed": "number 1", "reordered": ["a", "b"], "longer": ["a"]}
    current = {"changed": "number 2", "reordered": ["b", "a"], "longer": ["a", "b"], "new": "band"}
    assert reference.find_breaks(released, current) == ["gone", "changed", "reordered"]


@pytest.mark.parametrize("path", sorted(PROMISES.glob("*.model3")), ids=lambda path: path.name)
def test_saved_models_run(provider, sample, tmp_path, path):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(path))
    assert model.validate() == (True, [])
    outputs = {
        d.name(): str(tmp_path / f"{i}.tif")
        for i, d in enumerate(model.destinationParameterDefinitions())
    }
    processing.run(model, {"image": sample.cloudy, "other": sample.clear, **outputs})
    assert outputs
    assert all(read(output).any() for output in outputs.values())


@pytest.mark.parametrize("path", sorted(PROMISES.glob("parameters_*.json")), ids=lambda p: p.name)
def test_parameters_added_since_a_release_are_optional(provider, path):
    """The Modeler will not run a saved model that lacks a mandatory one, even with a default."""
    optional = QgsProcessingParameterDefinition.Flag.FlagOptional
    for key, names in json.loads(path.read_text()).items():
        definitions = provider.algorithm(key.partition(":")[2]).parameterDefinitions()
        assert [
            d.name() for d in definitions if d.name() not in names and not d.flags() & optional
        ] == []


@pytest.mark.parametrize("path", sorted(PROMISES.glob("preset_*.json")), ids=lambda path: path.name)
def test_saved_presets_open_whole(path):
    saved = json.loads(path.read_text())["settings"]
    assert saved.items() <= jobs.load_preset(path).to_dict().items()


def test_saved_dialog_settings_open_whole(dialog):
    saved = json.loads((PROMISES / "dialog_1.0.json").read_text())
    for key, value in saved.items():
        QgsSettings().setValue(f"unclouded/{key}", json.dumps(value))
    again = Dialog()
    assert (again.detect.method().id, again.restore.methods.currentData()) == ("hsv", "restore")
    assert saved["settings/hsv"].items() <= again.detect.panel().fields.settings().to_dict().items()
    assert again.restore.alpha.box.value() == saved["settings/restore"]["alpha"]
    again.dispose()


def test_a_saved_project_opens_whole(dialog, project, sample, tmp_path):
    text = (PROMISES / "project_1.1.json").read_text()
    cloudy, clear = add_layer(sample.cloudy, "cloudy"), add_layer(sample.clear, "clear")
    saved = json.loads(text.replace("cloudy_id", cloudy.id()).replace("clear_id", clear.id()))
    entry, corrections = saved["entry"], saved["corrections"]
    polygons = QgsVectorLayer(f"Polygon?field={corrections['field']}:string", "mine", "memory")
    polygons.setCrs(cloudy.crs())
    for value in corrections["values"]:
        feature = QgsFeature(polygons.fields())
        feature.setGeometry(QgsGeometry.fromRect(cloudy.extent()))
        feature.setAttributes([value])
        polygons.dataProvider().addFeatures([feature])
    for key, value in corrections["properties"].items():
        polygons.setCustomProperty(key, value)
    project.addMapLayer(polygons)
    project.setFileName(str(tmp_path / "p.qgz"))
    project.writeEntry("unclouded", "choices", json.dumps(entry))
    dialog.unsaved.reopen()
    detect, refine, *_, restore = [s for s in dialog.steps() if s.algorithm != "applymask"]
    assert detect.algorithm == entry["method"]
    assert [detect.parameters[key] for key in ("INPUT", "T6", "SCALE")] == [cloudy, 0.31, 0.0001]
    assert refine.parameters["EDITS"] is polygons
    assert [restore.parameters[key] for key in ("REFERENCE", "ALPHA")] == [clear, 0.8]
    assert restore.parameters["OUTPUT"].startswith(str(tmp_path / "kept"))
    assert {"widenmask", "applymask"} <= {step.algorithm for step in dialog.steps()}


def test_a_saved_study_area_opens_whole(dialog, project, sample):
    text = (PROMISES / "project_1.2.json").read_text()
    cloudy, clear = add_layer(sample.cloudy, "cloudy"), add_layer(sample.clear, "clear")
    text = text.replace("cloudy_id", cloudy.id()).replace("clear_id", clear.id())
    project.writeEntry("unclouded", "choices", text)
    dialog.unsaved.reopen()
    parameters = dialog.steps()[-1].parameters
    assert parameters["EXTENT"] == json.loads(text)["area/rectangle"]
    assert (parameters["SENSITIVITY"], parameters["REGISTER"]) == (0.6, False)


def test_a_saved_link_leads_to_its_product(data, tmp_path):
    product = next(data.glob("products/LC08_L1TP*/*MTL.txt"))
    link = tmp_path / "link.vrt"
    link.write_text((PROMISES / "link_1.2.vrt").read_text().replace("product_path", str(product)))
    covers = [jobs.detect_multiband(image, tmp_path / "mask.tif") for image in (link, product)]
    assert covers[0] == covers[1]


def test_a_saved_folder_of_dates_is_not_downloaded_again(rome, tmp_path):
    day = {"start": "2018-07-05", "end": "2018-07-05", "bands": "red, nir"}
    fetch = partial(jobs.fetch_dates, tmp_path, url=rome.url, extent=rome.bounds, **day)
    fetch()
    shutil.rmtree(tmp_path / "records")
    (tmp_path / "records").mkdir()
    for name, record in json.loads((PROMISES / "catalogue_records_1.2.json").read_text()).items():
        (tmp_path / "records" / name).write_text(json.dumps(record))
    assert [date.is_new for date in fetch()] == [False]


def test_tables_keep_their_columns(run, data, tmp_path):
    dates = [shutil.copy(data / f"rome/2018-07-{day}.tif", tmp_path) for day in ("05", "20")]
    zones = write_polygons(tmp_path / "zones.geojson", [(11, 41, 14, 43, "Lazio")], 4326)
    mask = run("detect", INPUT=dates[0])["OUTPUT"]
    run("zonetable", INPUTS=dates, ZONES=zones, OUTPUT=tmp_path / "zones.csv")
    run("comparemasks", MASKS=[mask], REFERENCE=mask, OUTPUT=tmp_path / "masks.csv")
    run("periodmosaics", INPUTS=dates, OUTPUT=tmp_path / "months")
    for name, columns in json.loads((PROMISES / "tables_1.2.json").read_text()).items():
        assert (tmp_path / name).read_text("utf-8-sig").startswith(columns), name


def test_mask_codes(tmp_path):
    mask = write_mask(tmp_path / "m.tif", np.repeat([0, 1, 2, 3, 255], [4, 3, 2, 1, 5])[None])
    cover = jobs.refine_mask(mask, tmp_path / "out.tif", jobs.RefineSettings(1, 0, 0))
    assert (cover.cloud, cover.shadow, cover.snow, cover.pixels) == (30, 20, 10, 10)


def test_the_version_numbers_agree():
    versions = [
        re.search(r'^version ?= ?"?([\d.]+)', (ROOT / name).read_text(), re.MULTILINE)[1]
        for name in ("metadata.txt", "pyproject.toml")
    ]
    assert versions == [VERSION, VERSION]


def list_columns(path):
    """A table's columns, or those of each layer of a GeoPackage."""
    if path.suffix == ".csv":
        return path.read_text("utf-8-sig").splitlines()[0].split(",")
    file = ogr.Open(str(path))
    return [f"{layer.GetName()}.{field.GetName()}" for layer in file for field in layer.schema]


def test_what_is_handed_in_keeps_its_columns_and_codes(run, data, tmp_path):
    dates = [shutil.copy(data / f"rome/2018-07-{day}.tif", tmp_path) for day in ("05", "20")]
    field = [(12.72, 42.06, 12.722, 42.062, "field")]
    zones = write_polygons(tmp_path / "zones.geojson", field, 4326)
    run(
        "maskpolygons", INPUT=run("detect", INPUT=dates[0])["OUTPUT"], OUTPUT=tmp_path / "mask.gpkg"
    )
    run("zonetable", INPUTS=dates, ZONES=zones, OUTPUT=tmp_path / "fields.csv")
    run("fillseries", INPUTS=dates, OUTPUT=tmp_path / "series")
    run("seaice", INPUTS=dates, OUTPUT=tmp_path / "ice")
    run("composite", INPUTS=dates, DATE="2018-07-05", SOURCE=tmp_path / "mosaic_source.tif")
    saved = json.loads((PROMISES / "results_1.3.json").read_text())
    for name, columns in saved["columns"].items():
        assert set(columns.split(",")) <= set(list_columns(tmp_path / name)), name
    for name, codes in saved["codes"].items():
        file = gdal.Open(str(tmp_path / name))
        assert {f"CLASS_{code}" for code in codes} <= set(file.GetRasterBand(1).GetMetadata()), name


def test_a_references_saved_bands_open_whole(dialog, project, sample):
    text = (PROMISES / "project_1.3.json").read_text()
    cloudy, clear = add_layer(sample.cloudy, "cloudy"), add_layer(sample.clear, "clear")
    text = text.replace("cloudy_id", cloudy.id()).replace("clear_id", clear.id())
    project.writeEntry("unclouded", "choices", text)
    dialog.unsaved.reopen()
    parameters = dialog.steps()[-1].parameters
    assert (parameters["REFERENCE_NIR_LAYER"], parameters["REFERENCE_RED_BAND"]) == (clear, 2)


def test_a_folder_that_the_first_release_processed_is_resumed(sample, tmp_path):
    for name in ("in", "out"):
        (tmp_path / name).mkdir()
    shutil.copy(sample.cloudy, tmp_path / "in")
    page = shutil.copy(PROMISES / "gallery_1.0.html", tmp_path / "out/index.html")
    jobs.process_scenes(tmp_path / "in", tmp_path / "out")
    assert "masks/" in page.read_text("utf-8")
    assert page.read_bytes() != (PROMISES / "gallery_1.0.html").read_bytes()
