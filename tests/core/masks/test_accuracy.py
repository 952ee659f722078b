import numpy as np
import pytest

from unclouded.core.masks.accuracy import Scores, count_confusion


def test_pt_can_pass_one_and_no_data_is_not_scored():
    mask = np.array([[1, 1, 1, 1, 1, 0, 0, 2, 3, 255, 1]], np.uint8)
    truth = np.array([[1, 1, 1, 0, 0, 1, 0, 0, 0, 1, 255]], np.uint8)
    scores = Scores.from_confusion(count_confusion(mask, truth))
    assert scores == Scores(3, 2, 1, 3)
    assert (scores.pt, scores.pa, scores.balanced_accuracy) == pytest.approx((1.25, 0.75, 0.675))


def test_a_measure_that_would_divide_by_zero_is_none():
    scores = Scores(0, 0, 0, 2)
    assert (scores.pt, scores.pa, scores.precision, scores.f1, scores.overall_accuracy) == (
        *[None] * 4,
        1,
    )
