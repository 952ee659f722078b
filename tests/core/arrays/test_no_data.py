"""The rules for no data, which files and arrays share."""

import numpy as np
import pytest

from unclouded.core.memory.containers import Plane
from unclouded.core.memory.gaps import find_gaps


def find(values):
    gaps = find_gaps([Plane(str(n), plane) for n, plane in enumerate(values)], black_is_value=False)
    return np.array([np.zeros(values.shape[1:], bool) if gap is None else gap for gap in gaps])


def ground(bands, dtype):
    return np.random.default_rng(0).integers(40, 200, (bands, 60, 60)).astype(dtype)


@pytest.mark.parametrize(
    ("dtype", "fill"), [("u2", 0), ("u2", 65535), ("i2", -9999), ("f4", np.nan), ("u2", 7)]
)
def test_an_untagged_collar_is_no_data(dtype, fill):
    values, collar = ground(4, dtype), np.add(*np.indices((60, 60))) < 30
    values[:, collar] = fill
    assert (find(values) == collar).all()


def test_zero_in_one_band_of_several_is_a_value():
    values = ground(4, "u2")
    values[3, 10:20] = 0
    assert not find(values).any()


@pytest.mark.parametrize(
    ("part", "is_fill"), [(np.s_[:, 20:30, 20:30], False), (np.s_[:, :9], True)]
)
def test_black_in_a_picture_is_fill_only_if_it_lines_the_edge(part, is_fill):
    values = ground(3, "u1")
    values[part] = 0
    assert (find(values) == (is_fill & (values == 0))).all()
