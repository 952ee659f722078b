import ice_cases
import numpy as np
import pytest

pytestmark = pytest.mark.usefixtures("data")


def test_concentration_is_within_a_tenth(tmp_path):
    assert np.mean([ice_cases.score_concentration(p, tmp_path) for p in ice_cases.SITES]) <= 0.1


def test_ice_that_is_dimmed_by_simulation_is_found(tmp_path):
    assert min(ice_cases.score_dim_ice(p, tmp_path) for p in ice_cases.SITES[::2]) >= 0.9


def test_muddy_water_and_foam_are_not_ice(tmp_path):
    assert ice_cases.score_water("sea", tmp_path) <= 0.01


def test_terra_and_aqua_agree(tmp_path):
    assert ice_cases.compare_satellites(*ice_cases.SITES[-2:], tmp_path) == pytest.approx(
        1, abs=0.03
    )
