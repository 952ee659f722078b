"""The released detector on whole sets of scenes. `make benchmark-left-out` has its accuracy."""

import accuracy
import detections
import pytest
from datasets import list_cases

# Apart from MODIS, the network has learnt from these scenes, so they say nothing of its accuracy.
LEAST_SCORES = {
    "Automatic: MODIS": 0.95,
    "Automatic: MODIS snow and ice": 0.95,
    "Automatic: Biome": 0.94,
    "Automatic, share correct: worst Biome chip": 0.75,
    "Automatic: Six-band": 0.90,
    "Automatic, shadow F1: Alberta": 0.78,
    "Automatic, shadow F1: Biome": 0.60,
    "Automatic, shadow F1: Six-band": 0.80,
    "Automatic, four bands only: Biome": 0.88,
}
LEAST_ON_OTHER_SOURCES = {"series": 0.83, "products-more": 0.88, "viirs": 0.94}


@pytest.fixture
def detect(data, tmp_path):
    return lambda source: detections.detect(source, list_cases(source, tmp_path), tmp_path)


def test_guard_against_regression_on_its_training_scenes(data, tmp_path):
    scores = accuracy.score_automatic(tmp_path)
    assert {
        name: scores[name] for name, least in LEAST_SCORES.items() if scores[name] < least
    } == {}
    assert scores["Automatic, percent cloud: worst clear Rome date"] < 1


def test_guard_against_regression_on_towns_and_shadows_at_sea(detect):
    assert detections.score_flagged(detect("clear-land")) < 0.005
    assert detections.score_shadow(detect("sea")) > 0.55


@pytest.mark.parametrize("source", ["sea-ice", "hard-ground"])
def test_guard_against_regression_on_hard_ground(detect, source):
    assert detections.score_worst_flagged(detect(source)) < 0.02


def test_guard_against_regression_on_the_tops_of_thick_cloud(detect):
    assert detections.score_snow(detect("ireland")) < 0.002


@pytest.mark.parametrize("source", LEAST_ON_OTHER_SOURCES)
def test_sources_that_it_was_not_trained_on(detect, source):
    assert detections.score_cloud(detect(source)) >= LEAST_ON_OTHER_SOURCES[source]


def test_glint_and_surf_are_neither_cloud_nor_snow(detect):
    beaches = detect("beaches")
    assert detections.score_worst_flagged(beaches) < 0.05
    assert detections.score_missed(beaches) < 0.05
    assert detections.score_snow(beaches) < 0.01
