import numpy as np
import pytest
from driving import add_layer, message_of, settle, work_on
from files import UTM, read, read_roles, write, write_mask, write_polygons
from qgis.core import QgsProcessingException

from unclouded import jobs

ROLES = ["red", "cirrus", "swir16"]


def test_it_recovers_a_known_rule(run, sample, tmp_path):
    truth = run("multiband", INPUT=sample.cloudy, T6=0.09, T2=0.03)["OUTPUT"]
    found = run("calibrate", INPUT=sample.cloudy, REFERENCE=truth, OUTPUT=tmp_path / "p.json")
    assert found["SCORE_BEFORE"] < 0.9 < 0.99 < found["SCORE_AFTER"]
    values = {f"T{n}": found[f"T{n}"] for n in range(1, 11)}
    by_values = read(run("multiband", INPUT=sample.cloudy, **values)["OUTPUT"])
    by_file = read(run("multiband", INPUT=sample.cloudy, PRESET_FILE=found["OUTPUT"])["OUTPUT"])
    assert np.array_equal(by_values, by_file)
    assert np.mean(by_values == read(truth)) > 0.99


def test_noise_is_not_reported_as_skill(tmp_path):
    random = np.random.default_rng(0)
    image = write(tmp_path / "a.tif", random.random((3, 30, 30)) * 0.3, ROLES)
    found = jobs.calibrate_thresholds(
        image, write_mask(tmp_path / "m.tif", random.random((30, 30)) < 0.5)
    )
    assert found.after < 0.56


def test_from_polygons(run, tmp_path):
    red = np.where(np.arange(60) < 30, 0.15, 0.05) * np.ones((60, 1))
    image = write(tmp_path / "a.tif", [red, red / 100, red], ROLES)
    x, y = UTM[0], UTM[3]
    boxes = [(x, y - 300, x + 300, y, "Cloud"), (x + 1200, y - 900, x + 1500, y - 600, "clear")]
    polygons = write_polygons(tmp_path / "p.geojson", boxes)
    found = run("calibrate", INPUT=image, SAMPLES=polygons, OUTPUT=tmp_path / "p.json")
    assert (found["SCORE_BEFORE"], found["SCORE_AFTER"]) == (0.5, 1)
    assert found["T1"] == pytest.approx(0.1)
    with pytest.raises(QgsProcessingException, match="both cloud and clear"):
        run("calibrate", INPUT=image, REFERENCE=write_mask(tmp_path / "m.tif", red * 0))
    with pytest.raises(QgsProcessingException, match="either a reference mask or sample polygons"):
        run("calibrate", INPUT=image)


def test_the_dialog_buttons(dialog, canvas, sample):
    dialog.detect.choose_method("multiband")
    work_on(dialog, canvas, sample.cloudy)
    fields = dialog.detect.panel().fields
    fields.widgets["exclude_snow"].click()
    before = dict(fields.values)
    dialog.detect.calibration.layers.setLayer(add_layer(sample.truth, "truth"))
    dialog.detect.calibration.button.click()
    settle(dialog)
    assert fields.values != before
    assert "left out of the fit" in message_of(dialog.messages)


def test_suggested_grey_levels(dialog, canvas, data, tmp_path):
    nir = read_roles(data / "etm-pair/july_dn.tif")["B4"]
    dialog.detect.choose_method("threshold")
    work_on(dialog, canvas, write(tmp_path / "a.tif", nir))
    dialog.detect.panel().suggest_button.click()
    values = dialog.detect.panel().fields.values
    # The forest's peak runs from about 0.3 to 0.5.
    assert 0.2 < values["shadow_threshold"] < 0.33
    assert 0.5 < values["cloud_threshold"] < 0.6
