import datetime

import numpy as np
import pytest
from files import info, read
from hypothesis import given, settings
from hypothesis import strategies as st

from unclouded import jobs
from unclouded.core.series.periods import list_spans
from unclouded.core.series.settings import Period

DAYS = "05-06", "05-31", "06-10", "07-05", "09-28"
_DATES = st.dates(datetime.date(2015, 1, 1), datetime.date(2018, 1, 1))


@pytest.fixture
def dates(data):
    return [data / f"rome/2018-{day}.tif" for day in DAYS]


@settings(max_examples=100, derandomize=True, deadline=None)
@given(_DATES, _DATES, st.sampled_from(list(Period)), st.integers(1, 40))
def test_periods_follow_each_other_and_hold_every_day(one, other, period, days):
    first, last = sorted((one, other))
    spans = list_spans(first, last, jobs.PeriodSettings(period, days))
    assert spans[0].holds(first)
    assert spans[-1].holds(last)
    assert [span.until for span in spans[:-1]] == [span.start for span in spans[1:]]
    assert [span.name for span in spans] == sorted({span.name for span in spans})


def test_winter_starts_in_december():
    day = datetime.date(2018, 2, 10)
    (span,) = list_spans(day, day, jobs.PeriodSettings(Period.SEASON))
    assert span == ("2017-12_DJF", datetime.date(2017, 12, 1), datetime.date(2018, 3, 1))


def test_months_borrow_only_what_they_never_show(run, dates, tmp_path):
    folder = tmp_path / "months"
    result = run("periodmosaics", INPUTS=dates, REGISTER=False, OUTPUT=folder)
    assert result["log"].count("The cloud of") == len(dates)
    assert sorted(path.stem for path in folder.glob("*.*")) == [f"2018-0{m}" for m in range(5, 10)]
    may, june, july, august, _ = (read(folder / f"borrowed/2018-0{m}.tif") for m in range(5, 10))
    assert may.max() == june.max() == 0
    assert 0.2 < july.mean() < 0.8
    assert august.min() == 1
    own, mosaic = read(dates[3])[1:4].astype(float), read(folder / "2018-07.tif")[1:4]
    assert np.abs(mosaic - own)[:, july == 0].mean() < 15
    assert jobs.detect_clouds(folder / "2018-07.tif", tmp_path / "m.tif").cloud < 1
    tags = info(folder / "2018-07.tif")["metadata"][""]
    assert (tags["ACQUISITION_DATE"], tags["UNCLOUDED_UNTIL"]) == ("2018-07-01", "2018-08-01")


def test_a_hole_is_left_if_asked_and_no_file_is_lost(dates, tmp_path):
    periods = jobs.PeriodSettings(borrow=False)
    july, september = jobs.mosaic_periods(dates, tmp_path, periods, start="2018-07-01")
    assert (july.name, july.borrowed, september.name, september.unfilled) == (
        "2018-07",
        0,
        "2018-09",
        0,
    )
    assert july.unfilled > 10
    (tmp_path / "summary/periods.csv").unlink()
    (tmp_path / "2018-06.tif").write_text("mine")
    with pytest.raises(jobs.UncloudedError, match="not written by this tool"):
        jobs.mosaic_periods(dates, tmp_path)


def test_a_mosaic_keeps_to_its_first_and_last_day(dates, tmp_path):
    result = jobs.composite_images(dates, tmp_path / "a.tif", start="2018-05-31", end="2018-06-10")
    assert result.dates == ["2018-05-31", "2018-06-10"]
    with pytest.raises(jobs.UncloudedError, match="run from 2018-05-06 to 2018-09-28"):
        jobs.composite_images(dates, tmp_path / "a.tif", start="2019-01-01")
    with pytest.raises(jobs.UncloudedError, match="swap them"):
        jobs.composite_images(dates, tmp_path / "a.tif", start="2018-07-01", end="2018-06-01")
    with pytest.raises(jobs.UncloudedError, match="target date is outside"):
        jobs.composite_images(dates, tmp_path / "a.tif", start="2018-07-01", date="2018-05-31")


def test_a_period_ends_on_the_last_day_and_its_folder_reads_as_a_series(dates, tmp_path, caplog):
    (june,) = jobs.mosaic_periods(dates, tmp_path / "m", start="2018-06-05", end="2018-06-20")
    assert (str(june.start), str(june.end)) == ("2018-06-05", "2018-06-20")
    assert jobs.composite_images(tmp_path / "m", tmp_path / "a.tif").dates == ["2018-06-05"]
    assert "passed over" not in caplog.text
