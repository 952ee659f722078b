"""Matching one date's level to another's, on made-up cells."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from unclouded.core.series.matching import CoarseObservation, fit_to
from unclouded.core.series.surfaces import Surfaces

SHAPE = 3, 20, 20
SURFACES = Surfaces([0, 1, 2], [0, 0, 0], [0.05] * 3)
EVERYWHERE = np.ones(SHAPE[1:], bool)


def look(values):
    return CoarseObservation(values.astype(np.float32), EVERYWHERE, ~EVERYWHERE, 0)


def ground(seed):
    return np.random.default_rng(seed).uniform(0.02, 0.1, SHAPE)


@given(st.integers(0, 99), st.floats(0.02, 0.06))
def test_a_pixel_darker_than_its_cell_is_not_taken_to_black(seed, haze):
    hazy = ground(seed)
    hazy[0] += haze
    line = fit_to(look(hazy), [look(ground(seed))], SURFACES)
    pixels = hazy.astype(np.float32)
    pixels[0, :5] = 0.9 * haze
    matched = line.apply(pixels, SURFACES)
    assert matched[0].min() > 0.01
    np.testing.assert_allclose(matched[:, 5:], ground(seed)[:, 5:], atol=1e-5)


@given(st.integers(0, 99), st.integers(1, 15))
def test_snow_neither_sways_the_match_nor_is_matched(seed, rows):
    snowy = ground(seed) + 0.01
    snowy[:, :rows] = 0.8
    matched = fit_to(look(snowy), [look(ground(seed))], SURFACES).apply(snowy, SURFACES)
    np.testing.assert_array_equal(matched[:, :rows], snowy[:, :rows])
    np.testing.assert_allclose(matched[:, rows:], ground(seed)[:, rows:], atol=1e-5)
