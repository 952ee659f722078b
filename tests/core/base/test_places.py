import pytest

from unclouded.core.base.places import parse_place


@pytest.mark.parametrize(
    "text",
    [
        "41.9, -12.5",
        "(41.9 -12.5)",
        "N41,9 W12,5",
        "41°54'N 12°30'W",
        "41° 54′ 00″ n, 12° 30′ 00″ w",
        "W 12 30 N 41 54",
        "41:54, −12:30",
        "北纬41度54分，西经12度30分",
    ],
)
def test_a_place_as_people_type_it(text):
    assert parse_place(text) == pytest.approx((41.9, -12.5))


@pytest.mark.parametrize("text", ["Rome", "Sens", "41.9", "41 61 N 12 30 E", "1 2 3", "N E"])
def test_what_is_no_pair_of_angles(text):
    assert parse_place(text) is None
