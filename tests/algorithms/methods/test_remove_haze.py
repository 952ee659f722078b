import haze
import numpy as np
import pytest
from datasets import rome
from files import info, read
from qgis.core import QgsProcessingException


@pytest.mark.parametrize(
    ("name", "most"), [("Rome 03-22", 0.010), ("summer_102_p500", 0.024), ("Rome 01-06", 0.025)]
)
def test_a_veiled_image_comes_nearer_to_a_clear_date(data, tmp_path, name, most):
    before, after, without_cirrus, helped = haze.score_veiled(*haze.VEILED[name], tmp_path)
    assert after < most
    assert helped < without_cirrus < 0.9 * before


def test_clear_ground_snow_and_desert_are_unchanged(data, tmp_path):
    assert haze.score_clear(tmp_path) < 0.002


def test_thick_cloud_is_left_and_reported(run, data, tmp_path):
    result = run("removehaze", INPUT=rome("09-18"), HAZE=tmp_path / "haze.tif")
    before, after, removed = read(rome("09-18")), read(result["OUTPUT"]), read(result["HAZE"])
    thick = before[1] > 4500
    assert thick.any()
    assert np.array_equal(after[:, thick], before[:, thick])
    assert np.array_equal(after[:, removed == 0], before[:, removed == 0])
    assert (after[1] <= before[1]).all()
    assert result["THICK_PERCENT"] > 100 * thick.mean()
    assert "under thick cloud" in result["log"]
    assert info(result["OUTPUT"])["bands"][0]["type"] == "UInt16"


def test_numbers_with_no_calibration_are_refused(run, data):
    with pytest.raises(QgsProcessingException, match="8-bit with no calibration"):
        run("removehaze", INPUT=data / "etm-pair/july_dn.tif")


def test_cloud_removal_corrects_a_thin_veil_in_place(run, data, tmp_path):
    given = {"INPUT": rome("03-22"), "REFERENCES": [rome("02-10")], "SOURCE": tmp_path / "s.tif"}
    assert 252 not in read(run("removeclouds", **given, CORRECT_HAZE=False)["SOURCE"])
    result = run("removeclouds", **given)
    corrected = read(result["SOURCE"]) == 252
    assert corrected.mean() > 0.5
    alone = read(run("removehaze", INPUT=rome("03-22"), REFERENCES=[rome("02-10")])["OUTPUT"])
    assert np.mean(read(result["OUTPUT"])[:, corrected] == alone[:, corrected]) > 0.99


@pytest.mark.parametrize(("date", "other"), [("07-05", "07-20"), ("01-21", "02-10")])
def test_cloud_removal_replaces_wisps_among_broken_cloud(run, data, date, other):
    """Correcting them left pale spots."""
    given = {"INPUT": rome(date), "REFERENCES": [rome(other)]}
    replaced = read(run("removeclouds", **given, CORRECT_HAZE=False)["OUTPUT"])
    assert np.array_equal(read(run("removeclouds", **given)["OUTPUT"]), replaced)
