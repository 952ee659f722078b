import gc
import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import processing
import pytest
from conftest import ROOT
from files import info, read
from pytest_qgis.utils import process_events
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterDefinition,
    QgsRasterLayer,
)
from qgis.PyQt.QtWidgets import QTextEdit
from waiting import wait_for


def test_everything_has_help(provider):
    for algorithm in provider.algorithms():
        assert algorithm.shortHelpString(), algorithm.id()
        assert not algorithm.icon().pixmap(24).isNull()
        for parameter in algorithm.parameterDefinitions():
            assert parameter.help(), (algorithm.id(), parameter.name())


def test_bands_can_be_chosen_or_come_from_another_layer(run, sample, tmp_path):
    from osgeo import gdal

    gdal.Translate(str(tmp_path / "one.tif"), sample.cloudy, bandList=[4])
    by_band = run("threshold", INPUT=sample.cloudy, NIR_BAND=4)
    by_layer = run("threshold", INPUT=sample.clear, NIR_LAYER=tmp_path / "one.tif")
    assert np.array_equal(read(by_band["OUTPUT"]), read(by_layer["OUTPUT"]))
    assert "nir: band 4 of synthetic_cloudy.tif" in by_band["log"]


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"NIR_BAND": 40}, "has no band 40: choose one from 1 to 9"),
        ({"INPUT": "nowhere.tif"}, "check the path"),
        ({"INPUT": __file__}, "not a raster"),
        ({"CLOUD_THRESHOLD": 184}, "a number from 0 to 2"),
    ],
)
def test_bad_input_gets_one_sentence(run, sample, parameters, message):
    with pytest.raises(QgsProcessingException, match=message) as caught:
        run("threshold", **{"INPUT": sample.cloudy, **parameters})
    assert "Traceback" not in str(caught.value)


def test_results_load_named_and_styled(provider, project, sample):
    outputs = dict.fromkeys(("OUTPUT", "MASKED"), "TEMPORARY_OUTPUT")
    processing.runAndLoadResults("unclouded:multiband", {"INPUT": sample.cloudy, **outputs})
    gc.collect()
    (mask,) = project.mapLayersByName("synthetic_cloudy multi-band mask")
    classes = mask.renderer().classes()
    assert [(c.label, c.color.alpha()) for c in classes[:2]] == [("Clear", 0), ("Cloud", 255)]
    (image,) = project.mapLayersByName("synthetic_cloudy masked")
    assert image.renderer().usesBands() == [4, 3, 2]


def test_sample(provider, project, tmp_path):
    result = processing.runAndLoadResults("unclouded:sample", {"OUTPUT": str(tmp_path / "new")})
    assert len(project.mapLayers()) == 3
    assert set(np.unique(read(result["TRUTH"]))) == {0, 1, 2, 3}


@pytest.fixture
def plain_project(project):
    """pytest-qgis runs the event loop as a layer is added, which QGIS's batch does not survive."""
    project.legendLayersAdded.disconnect(process_events)
    yield
    project.legendLayersAdded.connect(process_events)


@pytest.mark.usefixtures("plain_project")
def test_a_real_batch_with_blank_bands(
    provider, project, run, data, tmp_path, qgis_iface, monkeypatch
):
    from processing.gui import BatchAlgorithmDialog, wrappers

    monkeypatch.setattr(wrappers, "iface", qgis_iface, raising=False)
    chips = sorted(path for path in data.glob("biome/*.tif") if "truth" not in path.name)[:3]
    # The batch dialog loads its inputs as layers, which leaves QGIS's statistics beside them.
    (tmp_path / "in").mkdir()
    chips = [Path(shutil.copy(chip, tmp_path / "in")) for chip in chips]
    dialog = BatchAlgorithmDialog.BatchAlgorithmDialog(provider.algorithm("multiband").create())
    panel = dialog.mainWidget()
    while panel.batchRowCount() < len(chips):
        panel.addRow()
    for row, chip in enumerate(chips):
        wrapper = panel.wrappers[row][panel.parameter_to_column["INPUT"]]
        wrapper.setParameterValue(str(chip), QgsProcessingContext())
        panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"]).setValue(
            str(tmp_path / chip.name)
        )
    panel.checkLoadLayersOnCompletion.setChecked(True)
    dialog.runAlgorithm()
    wait_for(lambda: all((tmp_path / chip.name).exists() for chip in chips))
    wait_for(lambda: not QgsApplication.taskManager().countActiveTasks())
    for chip in chips:
        assert np.array_equal(
            read(tmp_path / chip.name), read(run("multiband", INPUT=chip)["OUTPUT"])
        )
    assert len(project.mapLayers()) == len(chips)
    assert "not correctly generated" not in dialog.findChild(QTextEdit, "txtLog").toPlainText()
    dialog.close()


def test_the_thresholds_stand_alone_in_front(provider):
    advanced = QgsProcessingParameterDefinition.Flag.FlagAdvanced
    parameters = provider.algorithm("multiband").parameterDefinitions()
    front = [p.name() for p in parameters if not (p.flags() & advanced or p.isDestination())]
    assert front == ["INPUT", *(f"T{number}" for number in range(1, 11))]


def test_models_open_in_the_modeler(provider):
    for path in ROOT.glob("models/*.model3"):
        model = QgsProcessingModelAlgorithm()
        assert model.fromFile(str(path))
        assert model.validate() == (True, [])


def test_level1b_model(run, strip, tmp_path):
    outputs = {
        "multiband:Cloud mask": tmp_path / "m.tif",
        "multiband:Masked image": tmp_path / "i.tif",
    }
    run("level1btocloudfree", INPUT=strip("0130"), **outputs)
    mask, image = read(tmp_path / "m.tif"), read(tmp_path / "i.tif")
    assert set(np.unique(mask)) == {0, 1, 255}
    assert (image[:, mask == 1] == 0).all()
    assert (image[0, mask == 0] > 0).all()


def test_restore_model(run, data, tmp_path):
    july, november = (shutil.copy(data / f"etm-pair/{n}_dn.tif", tmp_path) for n in ("july", "nov"))
    pair = {"INPUT": july, "REFERENCE": november}
    outputs = {
        "threshold:Cloud mask": tmp_path / "m.tif",
        "restore:Restored image": tmp_path / "r.tif",
    }
    run("detectandrestore", **pair, **outputs)
    by_hand = run("restore", **pair, MASK=run("threshold", INPUT=pair["INPUT"])["OUTPUT"])
    assert np.array_equal(read(tmp_path / "r.tif"), read(by_hand["OUTPUT"]))


def test_qgis_process(sample, tmp_path, qgis_process):
    program, environment = qgis_process
    subprocess.run([program, "plugins", "enable", "unclouded"], env=environment, check=True)
    command = [
        program,
        "--json",
        "run",
        "unclouded:hsv",
        "--",
        f"INPUT={sample.cloudy}",
        f"OUTPUT={tmp_path}/m.tif",
    ]
    done = subprocess.run(command, env=environment, check=True, capture_output=True, text=True)
    percent = json.loads(done.stdout)["results"]["CLOUD_PERCENT"]
    assert percent == pytest.approx(100 * read(tmp_path / "m.tif").mean())


@pytest.mark.parametrize("name", ["detect", "detectandrestore"])
def test_a_background_run_loads_its_results(provider, project, sample, name):
    """As the toolbox's dialog does it."""
    from processing.gui.Postprocessing import handleAlgorithmResults

    algorithm, context, feedback = (
        provider.algorithm(name),
        QgsProcessingContext(),
        QgsProcessingFeedback(),
    )
    context.setProject(project)
    wanted = [d.name() for d in algorithm.destinationParameterDefinitions() if d.createByDefault()]
    outputs = {
        key: QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project) for key in wanted
    }
    parameters = {"INPUT": sample.cloudy, "REFERENCE": sample.clear, **outputs}
    task, ended = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback), []
    task.executed.connect(lambda ok, results: ended.append(ok))
    QgsApplication.taskManager().addTask(task)
    wait_for(lambda: ended)
    handleAlgorithmResults(algorithm, context, feedback)
    assert len(project.mapLayers()) == len(wanted)
    (mask,) = (layer for layer in project.mapLayers().values() if "mask" in layer.name())
    assert len(mask.renderer().classes()) == 4


def test_a_crs_set_on_the_layer_is_used(run, sample):
    layer = QgsRasterLayer(sample.cloudy, "moved")
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:32650"))
    assert "zone 50N" in info(run("hsv", INPUT=layer)["OUTPUT"])["coordinateSystem"]["wkt"]


def test_swapped_inputs(run, sample):
    with pytest.raises(QgsProcessingException, match="is a mask: choose an image"):
        run("threshold", INPUT=sample.truth)
    same = run("restore", INPUT=sample.cloudy, MASK=sample.truth, REFERENCE=sample.cloudy)
    assert "the cloudy image itself" in same["log"]


def test_models_fit_a_laptop_screen_with_nothing_overlapping(provider):
    for path in ROOT.glob("models/*.model3"):
        model = QgsProcessingModelAlgorithm()
        model.fromFile(str(path))
        steps = list(model.childAlgorithms().values())
        outputs = [output for step in steps for output in step.modelOutputs().values()]
        boxes = [*model.parameterComponents().values(), *steps, *outputs]
        centres = np.array([(box.position().x(), box.position().y()) for box in boxes])
        # Boxes are 200 × 30, and the Modeler's panels leave about 1000 × 550 of 1366 × 768.
        assert ((centres >= (100, 15)) & (centres <= (900, 535))).all(), path.name
        clashes = (np.abs(centres[:, None] - centres) < (200, 30)).all(axis=2)
        assert clashes.sum() == len(boxes), path.name


def test_results_are_named_after_the_scene_through_temporary_files(provider, project, sample):
    def load(name, source):
        parameters = {"INPUT": str(source), "OUTPUT": "TEMPORARY_OUTPUT"}
        output = processing.runAndLoadResults(f"unclouded:{name}", parameters)["OUTPUT"]
        return next(layer for layer in project.mapLayers().values() if layer.source() == output)

    parameters = {"INPUT": str(sample.cloudy), "OUTPUT": "TEMPORARY_OUTPUT"}
    mask = processing.run("unclouded:threshold", parameters)["OUTPUT"]
    assert load("refinemask", mask).name() == "synthetic_cloudy refined"


def test_the_toolbox_starts_with_the_few_tools_that_most_people_need(provider):
    first = min(algorithm.group() for algorithm in provider.algorithms())
    names = {algorithm.name() for algorithm in provider.algorithms() if algorithm.group() == first}
    assert names == {"cloudfree", "removeclouds", "detect", "composite", "zonetable"}


def test_an_area_a_reference_and_a_mask_have_one_name_in_every_form(provider):
    def list_labels(name, *, is_output=False):
        parameters = (algorithm.parameterDefinition(name) for algorithm in provider.algorithms())
        return {p.description() for p in parameters if p and p.isDestination() == is_output}

    assert list_labels("EXTENT") == {"Study area, as a rectangle"}
    assert list_labels("CLIP") == {"Study area, as polygons"}
    assert list_labels("REFERENCES") == {"Reference images"}
    assert list_labels("MASK") == {"Mask"}
    assert list_labels("MASK", is_output=True) == {"Output mask"}
