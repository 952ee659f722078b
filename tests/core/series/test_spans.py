"""The periods of a series."""

from datetime import date, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from unclouded.core.series.periods import list_spans
from unclouded.core.series.settings import Period, PeriodSettings


@settings(derandomize=True, max_examples=100, database=None)
@given(st.dates(date(2000, 1, 1), date(2030, 1, 1)), st.integers(0, 900), st.sampled_from(Period))
def test_each_day_is_in_one_period(first, length, period):
    last = first + timedelta(length)
    spans = list_spans(first, last, PeriodSettings(period))
    assert spans[0].holds(first)
    assert spans[-1].holds(last)
    assert [span.until for span in spans[:-1]] == [span.start for span in spans[1:]]
    assert len({span.name for span in spans}) == len(spans)


def test_a_winter_starts_in_december():
    (span,) = list_spans(date(2018, 1, 5), date(2018, 2, 28), PeriodSettings(Period.SEASON))
    assert (span.start, span.until) == (date(2017, 12, 1), date(2018, 3, 1))
