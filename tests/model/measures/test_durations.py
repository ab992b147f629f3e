import datetime
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wayfare
from wayfare.model.measures.durations import parse_duration, seconds_of
from wayfare.model.measures.units import MINUTE

AN_HOUR_AND_A_HALF = [
    *("1:30", "01:30:00", "1:30 h", "90:00 min", "0 days 01:30:00", "0 days, 1:30:00", "１：３０"),
    *("1h30", "1h 30m", "1 hr, 30 mins", "1 hour and 30 minutes", "1.5h", "1,5 Std.", "90 min", "5400s", "1時間30分"),
    *("PT1H30M", "pt90m", "P0Y0M0DT1.5H"),
    *(datetime.timedelta(minutes=90), pd.Timedelta("90min"), np.timedelta64(90, "m")),
]


@pytest.mark.parametrize("value", AN_HOUR_AND_A_HALF, ids=str)
def test_every_spelling_gives_the_same_seconds(value):
    assert parse_duration(value) == 5400


@pytest.mark.parametrize(
    "value",
    ["90", 90, "", "1:75", "-1:30", "-1 days +23:00:00", "2 months", "P1M", "P", "30m 1h", "1h 75", "1,200 h",
     "2-3 days", "1:30 pm", "5 km", pd.NaT, np.timedelta64("NaT", "s"), datetime.timedelta(-1), None],
    ids=str,
)  # fmt: skip
def test_what_has_no_one_length_is_no_duration(value):
    assert parse_duration(value) is None


@given(st.integers(0, 2**62))
def test_a_printed_timedelta_is_read_back_exactly(nanoseconds):
    span = pd.Timedelta(nanoseconds)
    assert {parse_duration(form) for form in (span, str(span), span.isoformat())} == {Fraction(nanoseconds, 10**9)}
    assert parse_duration(str(datetime.timedelta(microseconds=nanoseconds))) == Fraction(nanoseconds, 10**6)


def test_a_bare_argument_needs_a_unit():
    assert seconds_of(2, "the stay", option="stay", bare=MINUTE) == 120
    assert seconds_of("0", "the stay", option="stay") == 0
    with pytest.raises(wayfare.InputError, match="needs a unit, as in 2min or 2h"):
        seconds_of(2, "the stay", option="stay")
