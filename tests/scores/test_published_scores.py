import accuracy
import pytest

# From an independent implementation, on the same scenes.
EXPECTED = {
    "HSV, fixed stretch: MODIS": 0.78,
    "HSV, fixed stretch: Biome": 0.70,
    "HSV, 2% stretch, no sun correction: MODIS": 0.59,
    "HSV, 2% stretch: Biome": 0.52,
    "Multi-band: MODIS": 0.76,
    "Multi-band: MODIS snow and ice": 0.50,
    "Multi-band: Biome": 0.77,
    "Multi-band, no sun correction: MODIS": 0.72,
    "Grey level, shadow F1: Biome": 0.40,
}


def test_scores_on_real_imagery(data, tmp_path):
    scores = accuracy.score_published(tmp_path)
    assert {name: scores[name] for name in EXPECTED} == pytest.approx(EXPECTED, abs=0.02)


def test_band_7_repairs_band_6_better_than_interpolation(data):
    interpolated, guided = accuracy.score_row_repair().values()
    assert guided < 0.5 * interpolated
