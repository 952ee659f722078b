import colorsys

import numpy as np

from unclouded.core.published import hsv


def test_all_colours_agree_with_exact_arithmetic():
    green, blue = (axis.ravel() for axis in np.mgrid[:256, :256])
    for level in range(256):
        red = np.full_like(green, level)
        top, bottom = np.max([red, green, blue], 0), np.min([red, green, blue], 0)
        spread = top - bottom
        # The hue times the spread, which is a whole number.
        hue = np.select(
            [top == blue, top == green],
            [240 * spread + 60 * (red - green), 120 * spread + 60 * (blue - red)],
            (60 * (green - blue)) % np.maximum(360 * spread, 1),
        )
        low = (spread > 0) & (45 * spread <= hue) & (hue <= 90 * spread) & (top * 10 > 7 * 255)
        high = (spread > 0) & (180 * spread <= hue) & (hue <= 330 * spread) & (top * 2 > 255)
        found = hsv.find_cloud_types(np.array([red, green, blue], np.uint8), hsv.HsvSettings())
        assert np.array_equal(found, [low, high]), level


def test_hue_and_value_are_the_standard_ones():
    colours = np.random.default_rng(1).integers(0, 256, (3, 500), np.uint8)
    expected = np.array([colorsys.rgb_to_hsv(*colour / 255) for colour in colours.T])
    hue, value = hsv.measure_hue_value(colours)
    np.testing.assert_allclose(hue, expected[:, 0] * 360, atol=1e-9)
    np.testing.assert_allclose(value, expected[:, 2])
