"""Pairing masks with dates, and scenes with the others of their pass."""

from datetime import date, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from unclouded.core.base.errors import UncloudedError
from unclouded.core.dates.mask_pairing import Label, pair_masks
from unclouded.core.dates.overpasses import Acquisition, group_passes

DATES = [Label(f"farm{n}", f"2018-07-{n:02}") for n in (1, 12, 2, 21)]


@settings(derandomize=True, max_examples=50, database=None)
@given(st.permutations(range(4)), st.lists(st.sampled_from("ndf"), min_size=4, max_size=4))
def test_a_name_or_a_day_comes_before_the_order(order, kinds):
    forms = [
        {"n": Label(f"Mask of {name}"), "d": Label("mask", day), "f": Label("mask", "", [day])}
        for name, day, _ in DATES
    ]
    masks = [forms[place][kind] for place, kind in zip(order, kinds)]
    assert [order[place] for place in pair_masks(DATES, masks)] == [0, 1, 2, 3]


def test_masks_that_do_not_say_take_the_other_dates_in_order():
    masks = [Label("a"), Label("b", "", ["2024-01-05"]), Label("farm1_mask"), Label("c")]
    assert pair_masks(DATES, masks) == [2, 0, 1, 3]


@pytest.mark.parametrize("last", [Label("m", "2019-01-01"), Label("farm1 again")])
def test_a_mask_with_no_date_left_is_refused(last):
    with pytest.raises(UncloudedError, match=f"“{last.name}” is named or dated"):
        pair_masks(DATES, [Label("farm1"), Label("a"), Label("b"), last])


def test_a_pass_goes_by_its_moment_and_its_platform():
    moment, second = datetime(2018, 6, 30, 23, 59), timedelta(seconds=70)
    scenes = [
        Acquisition(date(2018, 6, 30), moment, "Sentinel-2A"),
        Acquisition(date(2018, 6, 30), moment, "Landsat 8"),
        Acquisition(date(2018, 7, 1), moment + second, "sentinel 2a"),
        Acquisition(date(2018, 6, 30), moment - timedelta(minutes=100), "Sentinel-2A"),
        Acquisition(date(2018, 7, 1)),
    ]
    assert group_passes(scenes, timedelta(minutes=5)) == [[0, 2], [1], [3], [4]]
