from pathlib import Path

import numpy as np
import pytest
from files import write_mask, write_polygons


def test_measures_and_report(run, tmp_path):
    mask = write_mask(tmp_path / "<b>.tif", [[1, 1, 1, 1, 1, 0, 0, 2, 3, 255, 1]])
    truth = write_mask(tmp_path / "t.tif", [[1, 1, 1, 0, 0, 1, 0, 0, 0, 1, 255]])
    result = run("accuracy", INPUT=mask, REFERENCE=truth, REPORT=tmp_path / "r.html")
    expected = {
        "PT": 5 / 4,
        "PA": 3 / 4,
        "PRECISION": 3 / 5,
        "F1": 2 / 3,
        "BALANCED_ACCURACY": 0.675,
    }
    assert {key: result[key] for key in expected} == pytest.approx(expected)
    assert (result["FALSE_POSITIVES"], result["TRUE_NEGATIVES"]) == (2, 3)
    report = Path(result["REPORT"]).read_text()
    assert "125.00%" in report
    assert "&lt;b&gt;.tif" in report


def test_a_reference_with_no_cloud_gives_no_pa(run, tmp_path):
    clear = write_mask(tmp_path / "m.tif", [[0, 0]])
    result = run("accuracy", INPUT=clear, REFERENCE=clear)
    assert not result["PA"]
    assert result["OVERALL_ACCURACY"] == 1


@pytest.mark.parametrize(("field", "negatives"), [("", 40), ("kind", 10)])
def test_polygons(run, tmp_path, field, negatives):
    codes = np.zeros((10, 10))
    codes[:, :5] = 1
    boxes = [
        (500_000, 4_399_700, 500_120, 4_400_000, "Cloud"),
        (500_270, 4_399_700, 500_300, 4_400_000, "clear"),
    ]
    result = run(
        "accuracy",
        INPUT=write_mask(tmp_path / "m.tif", codes),
        REFERENCE=write_polygons(tmp_path / "p.geojson", boxes),
        CLASS_FIELD=field,
    )
    assert (result["TRUE_POSITIVES"], result["TRUE_NEGATIVES"]) == (40, negatives)


def test_the_sample_supports_no_figure(run, sample):
    assert "synthetic" in run("accuracy", INPUT=sample.truth, REFERENCE=sample.truth)["log"]
