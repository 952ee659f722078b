"""Removal with α (Tian et al. 2007), on arrays."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from unclouded import arrays
from unclouded.core.base.errors import UncloudedError
from unclouded.core.published.restore import RestoreSettings

IMAGE = {"nir": np.array([[70, 250, 9, 140, 33]], np.uint8)}
REFERENCE = {"nir": np.array([[100, 151, 80, 200, 9]], np.uint8)}


def test_alpha_is_the_ratio_of_the_clear_means():
    restored = arrays.restore_image(IMAGE, np.array([[0, 1, 2, 3, 255]]), REFERENCE)
    assert restored.alphas == pytest.approx([0.7])
    assert restored.image["nir"].tolist() == [[70, 106, 56, 140, 33]]


def test_with_no_clear_pixel_it_asks():
    with pytest.raises(UncloudedError, match="set α yourself"):
        arrays.restore_image(IMAGE, np.ones((1, 5)), REFERENCE)


@settings(derandomize=True, max_examples=30, deadline=None, database=None)
@given(st.integers(0, 2**32 - 1), st.floats(0.2, 2))
def test_masked_pixels_are_alpha_times_the_reference_and_the_rest_stay(seed, alpha):
    random = np.random.default_rng(seed)
    image, reference = random.uniform(0.05, 0.5, (2, 6, 7)).astype(np.float32)
    mask = random.integers(0, 4, image.shape)
    restored = arrays.restore_image(
        {"nir": image}, mask, {"nir": reference}, RestoreSettings(alpha=alpha)
    )
    is_replaced = np.isin(mask, (1, 2))
    assert np.array_equal(restored.image["nir"][~is_replaced], image[~is_replaced])
    assert restored.image["nir"][is_replaced] == pytest.approx(alpha * reference[is_replaced], 1e-6)
