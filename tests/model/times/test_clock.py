"""Times as users give them."""

import datetime

import numpy as np
import pytest

import wayfare
from wayfare.model.times.clock import GivenTime, read_time

JUNE_5 = 19879
HALF_PAST_EIGHT = 30600


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("2024-06-05T08:30", GivenTime(JUNE_5, HALF_PAST_EIGHT)),
        ("2024/6/5 8:30 am", GivenTime(JUNE_5, HALF_PAST_EIGHT)),
        ("2024-06-05 08:30:00.000Z", GivenTime(JUNE_5, HALF_PAST_EIGHT, 0)),
        ("2024-06-05T08:30-03:30", GivenTime(JUNE_5, HALF_PAST_EIGHT, -12600)),
        ("2024-06-05", GivenTime(JUNE_5, None)),
        ("20240605", GivenTime(JUNE_5, None)),
        ("08:30", GivenTime(None, HALF_PAST_EIGHT)),
        (datetime.datetime(2024, 6, 5, 8, 30, tzinfo=datetime.UTC), GivenTime(JUNE_5, HALF_PAST_EIGHT, 0)),
        (datetime.date(2024, 6, 5), GivenTime(JUNE_5, None)),
        (datetime.time(8, 30), GivenTime(None, HALF_PAST_EIGHT)),
        (np.datetime64("2024-06-05T08:30"), GivenTime(JUNE_5, HALF_PAST_EIGHT)),
    ],
)
def test_spellings(value, expected):
    assert read_time(value, "depart") == expected


@pytest.mark.parametrize("value", ["", "8", 8.5, "2024-02-30", "05/06/2024", "2024-06-05T8", "13pm", "8:60", None])
def test_what_is_no_time_is_refused(value):
    with pytest.raises(wayfare.InputError, match="expected a time") as caught:
        read_time(value, "depart")
    assert caught.value.option == "depart"
