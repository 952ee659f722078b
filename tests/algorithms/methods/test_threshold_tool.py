import numpy as np
import pytest
from files import read, write
from qgis.core import QgsProcessingException
from scipy import ndimage


@pytest.mark.parametrize("size", [3, 5, 7])
@pytest.mark.parametrize("filter_cloud", [False, True])
def test_median_filter_and_cloud_wins(run, tmp_path, size, filter_cloud):
    grey = np.random.default_rng(size).choice([0.1, 0.4, 0.9], (40, 50), p=[0.45, 0.1, 0.45])
    cloud, shadow = (ndimage.median_filter(flags, size) for flags in (grey > 0.72, grey <= 0.15))
    expected = np.where(cloud if filter_cloud else grey > 0.72, 1, 2 * shadow)
    image = write(tmp_path / "a.tif", grey)
    result = run("threshold", INPUT=image, MEDIAN_SIZE=size, FILTER_CLOUD=filter_cloud)
    assert np.array_equal(read(result["OUTPUT"]), expected)


def test_an_even_filter_is_refused(run, sample):
    with pytest.raises(QgsProcessingException, match="odd size"):
        run("threshold", INPUT=sample.cloudy, MEDIAN_SIZE=4)


@pytest.mark.parametrize("thresholds", ["0.5, 0.2", "0.2;0.5", [0.2, 0.5]])
def test_segment(run, tmp_path, thresholds):
    image = write(tmp_path / "a.tif", [[0.1, 0.2, 0.3, 0.5, 0.6, np.nan]])
    result = run("segment", INPUT=image, THRESHOLDS=thresholds)
    assert read(result["OUTPUT"]).tolist() == [[0, 0, 1, 1, 2, 255]]


def test_segment_refuses_words(run, sample):
    with pytest.raises(QgsProcessingException, match="not a list of numbers"):
        run("segment", INPUT=sample.cloudy, THRESHOLDS="low, high")


def test_segmenting_with_no_thresholds_given_uses_the_papers(run, sample):
    papers = read(run("segment", INPUT=sample.cloudy, THRESHOLDS="0.15, 0.72")["OUTPUT"])
    assert np.array_equal(read(run("segment", INPUT=sample.cloudy)["OUTPUT"]), papers)
