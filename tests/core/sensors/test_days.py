"""Days and times, from names and from metadata."""

from datetime import date, datetime, timedelta, timezone

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from unclouded.core.base.errors import UncloudedError
from unclouded.core.sensors.dates import guess_date, read_date, read_moment

DAYS = st.dates(date(1984, 1, 1), date(2035, 1, 1))
FORMS = st.sampled_from(["%Y-%m-%d", "%Y%m%d", "%Y_%m_%d", "%Y%m%dT101530", "%d%b%Y", "doy%Y%j"])


@pytest.mark.parametrize(
    ("name", "day"),
    [
        ("export_20240105_S2_20180610.tif", "2018-06-10"),
        ("2024-01-05 S2A_MSIL2A_20180610T100031.tif", "2018-06-10"),
        ("LC08_L2SP_098084_20210503_20210508_02_T1", "2021-05-03"),
        ("MOD09A1.A2018041.h27v05.061.2021313025401.hdf", "2018-02-10"),
        ("NDVI_2016_001.tif", "2016-01-01"),
        ("NDVI_2016366.tif", "2016-12-31"),
        ("NDVI_2016_DOY33.tif", "2016-02-02"),
        ("NDVI_2017_366.tif", ""),
        ("NDVI_2018_250m.tif", ""),
        ("农田2018年6月10日.tif", "2018-06-10"),
        ("field 2018-6-9.tif", "2018-06-09"),
        ("25.07.2018_saved_2024-01-05.tif", "2018-07-25"),
        ("2018_07_05_2024_01_05.tif", "2018-07-05"),
        ("2018-07-05_2019_001.tif", "2018-07-05"),
    ],
)
def test_names(name, day):
    assert guess_date(name) == day


@pytest.mark.parametrize("name", ["2016_001_saved_2024-01-05.tif", "05-07-2018.tif"])
def test_a_name_with_two_readings_is_asked_about(name):
    with pytest.raises(UncloudedError, match="could be"):
        read_date({}, f"/scenes/{name}", "DATE")


@settings(derandomize=True, max_examples=200, database=None)
@given(DAYS, st.integers(1, 4000), FORMS, FORMS, st.booleans())
def test_the_day_of_export_never_wins(day, wait, form, other_form, is_first):
    parts = [day.strftime(form), (day + timedelta(wait)).strftime(other_form)]
    assert guess_date("_S2_".join(parts if is_first else parts[::-1]) + ".tif") == str(day)


@settings(derandomize=True, max_examples=100, database=None)
@given(st.datetimes(datetime(2000, 1, 1), datetime(2030, 1, 1)), st.integers(-48, 56))
def test_any_time_zone_gives_the_same_moment(moment, quarters):
    local = moment.replace(tzinfo=timezone.utc).astimezone(
        timezone(timedelta(minutes=15 * quarters))
    )
    tags = {"datetime": local.isoformat()}
    found = read_moment(tags, "a.tif", read_date(tags, "a.tif", "DATE"))
    assert found == moment.replace(second=0, microsecond=0)


@pytest.mark.parametrize(
    ("name", "moment"),
    [
        ("20230101T000000_S2A_20180705T100031.tif", datetime(2018, 7, 5, 10)),
        ("MYD021KM.A2007001.0130.061.hdf", datetime(2007, 1, 1, 1, 30)),
        ("20170913T103000+1200.tif", datetime(2017, 9, 12, 22, 30)),
        ("2018-07-05_saved_20230101T120000.tif", None),
    ],
)
def test_the_time_in_a_name_is_that_of_its_day(name, moment):
    assert read_moment({}, name, date.fromisoformat(guess_date(name))) == moment
