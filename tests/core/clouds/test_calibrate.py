import accuracy


def test_on_strips_left_out(data, tmp_path):
    (score,) = accuracy.score_calibration(tmp_path).values()
    assert score >= 0.90
