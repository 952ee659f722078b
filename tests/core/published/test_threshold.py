import numpy as np

from unclouded import arrays
from unclouded.core.published.threshold import ThresholdSettings


def detect(grey, **settings):
    return arrays.detect_threshold({"nir": grey}, ThresholdSettings(**settings))


def test_limits_in_eight_bits():
    grey = np.array([[38, 39, 183, 184]], np.uint8)
    assert detect(grey, median_size=1).tolist() == [[2, 0, 0, 1]]


def test_a_value_on_the_limit_is_shadow_but_not_cloud():
    grey = np.array([[1500, 1501, 7200, 7201]], np.uint16)
    assert detect(grey, median_size=1).tolist() == [[2, 0, 0, 1]]
