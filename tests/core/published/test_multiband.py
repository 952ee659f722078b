import numpy as np
import pytest

from unclouded.core.base.errors import UncloudedError
from unclouded.core.published.multiband import ROLES, MultibandSettings, classify_bands

NAN = np.nan


def verdict(pixel, **settings):
    bands = {role: np.array([value], np.float32) for role, value in zip(ROLES, pixel)}
    return int(classify_bands(bands, MultibandSettings(**settings))[0][0])


def test_published_values_reduce_to_two_limits():
    values = np.random.default_rng(2).integers(0, 4000, (4, 200_000)) // [[1], [8], [1], [1]]
    mask, _ = classify_bands(dict(zip(ROLES, values / 10_000)), MultibandSettings())
    assert np.array_equal(mask, (values[0] > 2000) | (values[1] > 80))


@pytest.mark.parametrize(
    ("pixel", "expected"),
    [
        ((0.5, NAN, NAN, NAN), 1),
        ((0.25, NAN, 0.1, 0.1), 1),
        ((NAN, 0.02, 0.1, 0.1), 1),
        ((0.1, 0.001, NAN, NAN), 0),
        ((0.1, NAN, 0.1, 0.1), 255),
        ((NAN, 0.001, 0.1, 0.1), 255),
    ],
)
def test_a_gap_matters_only_if_the_verdict_needs_it(pixel, expected):
    assert verdict(pixel) == expected


def test_snow_option():
    ice, cloud = (0.6, 0.003, 0.04, 0.6), (0.6, 0.003, 0.45, 0.6)
    assert [verdict(ice), verdict(ice, exclude_snow=True), verdict(cloud, exclude_snow=True)] == [
        1,
        3,
        1,
    ]


def test_the_tests_are_strict_and_t7_may_not_pass_t8():
    assert [verdict((red, 0.001, 0.1, 0.1), t6=0.25) for red in (0.25, 0.2501)] == [0, 1]
    with pytest.raises(UncloudedError, match=r"T7.*is above.*T8"):
        MultibandSettings(t7=0.1)
