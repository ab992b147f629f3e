import datetime
import pickle
from fractions import Fraction

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wayfare
from tests.support.known_cases import Says, check_case
from wayfare.readers.tables.units import unit_in_header


def chain(columns, **options):
    """The links 0 > 1 > 2 and so on, with these columns."""
    count = len(next(iter(columns.values())))
    ends = {"from": [f"P{at}" for at in range(count)], "to": [f"P{at + 1}" for at in range(count)]}
    return wayfare.read({**ends, **columns}, one_way=True, **options)


def whole_way(net, **options):
    return wayfare.route(net, "P0", f"P{len(net.places) - 1}", **options)


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("route units-row/links.csv Ash Oak --one-way", 7),
        ("route timedelta/links.csv a c --one-way --cost travel --limit travel=0:40", Says("Total")),
        ("route timedelta/links.csv a c --one-way --cost travel --limit travel=0:39:59", "none"),
        ("route clock-durations-ties/links.csv A D --one-way --trade-off time", Says("1 route")),
        ("route big-m-rounds-small/links.csv A B --one-way", Says("Warning")),
    ],
)
def test_known_cases(cli, command, expected):
    check_case(cli, command, expected)


@pytest.mark.parametrize(
    ("symbol", "headers"),
    [
        ("min", ["Time (min)", "minutes", "time_m", "walk_min", "Fahrzeit [Min.]",
                 "timeInMinutes", "Time (mm:ss)", "所要時間(分)"]),
        ("h", ["hours", "Port/Airport/Rail Handling time (hours)", "Hours driving", "Dauer in Std", "Driver's hrs"]),
        ("s", ["travel_time_s", "duration (sec)"]),
        ("days", ["Transit days", "Lead time (d)", "transit_days_min"]),
        ("m", ["length_m", "Distance (m)", "metres"]),
        ("km", ["km", "KM_total", "Entfernung in km"]),
        ("mi", ["miles", "dist_mi"]),
        ("nmi", ["Distance (nm)", "nautical miles"]),
        ("EUR", ["Price €", "cost_eur", "Preis (Euro)"]),
        ("USD", ["Cost (USD)", "US$"]),
        (None, ["time", "Min Cost", "price_min", "km/h", "Cost per km", "Price ($/km)", "USD/hour", "speed_mph",
                "Cost (m)", "second leg", "day of week", "days of week", "US toll", "d", "trips per day",
                "gtfs_min_transfer_time", "distance_min", "Year"]),
    ],
)  # fmt: skip
def test_a_header_names_its_unit(symbol, headers):
    found = {header: unit and unit.symbol for header in headers for unit in [unit_in_header(header)]}
    assert found == dict.fromkeys(headers, symbol)


@pytest.mark.parametrize(
    ("header", "cells", "total", "symbol"),
    [
        ("time", ["0:20", "0:20", "0:20"], 1, "h"),
        ("time", ["3 days", "1 day"], 4, "days"),
        ("time", ["2h 15m", "45 min", "1 day", "PT1H", "0"], 28, "h"),
        ("time", ["5m", "10m"], 15, "min"),
        ("Time (min)", ["1h", "90s", "2", "1:30"], 65, "min"),
        ("days", [datetime.timedelta(hours=8)] * 3, 1, "days"),
        ("distance", ["1,200.5 km", "500 m"], 1201, "km"),
        ("distance", ["1 mi", "1 km"], 2.609344, "km"),
        ("miles", ["1609.344 m", "2"], 3, "mi"),
        ("price", ["$5", "7 USD", "1"], 13, "USD"),
    ],
)
def test_cells_are_converted_before_they_are_added(header, cells, total, symbol):
    net = chain({header: cells})
    assert (whole_way(net).cost, net.cost.unit.symbol, net.cost.rounded) == (total, symbol, False)


@settings(max_examples=settings().max_examples // 5)
@given(
    st.lists(st.integers(0, 10**6), min_size=1, max_size=6), st.sampled_from([("s", 1), ("min", 60), ("days", 86400)])
)
def test_durations_are_exact_in_any_unit(seconds, unit):
    spans = pd.to_timedelta(seconds, unit="s")
    for cells in (spans, [str(span) for span in spans]):
        net = wayfare.read(
            pd.DataFrame({"from": range(len(spans)), "to": range(1, len(spans) + 1), f"time ({unit[0]})": cells}),
            one_way=True,
        )
        assert wayfare.route(net, 0, len(spans)).units * net.cost.exact_step == Fraction(sum(seconds), unit[1])


def test_a_saved_network_keeps_its_units_and_thirds(tmp_path):
    net = chain({"time": ["0:20"] * 3})
    net.save(tmp_path / "n.wayfare")
    for copy in (wayfare.read(tmp_path / "n.wayfare"), pickle.loads(pickle.dumps(net))):
        assert whole_way(copy, limits={"time": "60min"}).cost == 1


@pytest.mark.parametrize(
    ("header", "cells", "message"),
    [
        ("price", ["$5", "€7"], "row 2.* different currencies"),
        ("Price (EUR)", ["5", "$7"], "row 2.* cannot be converted to EUR"),
        ("price", ["5", "2 days"], "row 2.* found '2 days'"),
        ("hours", ["5", "2 km"], "row 2.* found '2 km'"),
        ("time", ["5 days", "2 months"], "row 2.* found '2 months'"),
    ],
)
def test_what_cannot_be_converted_is_refused(header, cells, message):
    with pytest.raises(wayfare.InputError, match=message):
        chain({header: cells})


def test_a_bare_number_among_durations_warns():
    with pytest.warns(wayfare.WayfareWarning, match="45 in row 1 has no unit, and is read as h"):
        chain({"time": ["45", "2h"]})


def test_a_row_of_units_counts(write):
    net = wayfare.read(write("from,to,price,time,length\n-,-,[€],(min),m\nA,B,1,90,500\n"), one_way=True)
    assert [str(measure.unit) for measure in net.measures.values()] == ["EUR", "min", "m"]
    assert wayfare.route(net, "A", "B", limits={"time": "1.5h", "length": "0.5 km"}).legs[0].row == 3


def test_a_column_of_units_counts():
    net = chain({"transit": [2, 12], "transit unit": ["days", "hours"]})
    assert (whole_way(net).cost, str(net.cost.unit)) == (60, "h")
    with pytest.warns(wayfare.WayfareWarning, match="'unit' holds 'per kg' and 'per box'"):
        chain({"price": [2, 12], "unit": ["per kg", "per box"]})


@pytest.mark.parametrize("limit", [pd.Timedelta("40min"), datetime.timedelta(minutes=40), "PT40M", "2400s", "0:40"])
def test_a_limit_or_a_budget_may_be_a_duration(limit):
    net = chain({"travel": ["0:20", "0:20", "0:00:01"]})
    assert wayfare.route(net, "P0", "P2", limits={"travel": limit}).stops == ["P0", "P2"]
    assert list(wayfare.reach(net, "P0", within=limit).costs) == ["P0", "P1", "P2"]
    with pytest.raises(wayfare.NoRoute):
        whole_way(net, limits={"travel": limit})


@pytest.mark.parametrize(
    ("header", "limit", "message"),
    [("time", "2h", "has no unit"), ("km", "2h", "cannot be converted to km"), ("price (EUR)", "$5", "to EUR")],
)
def test_an_argument_of_another_kind_is_refused(header, limit, message):
    with pytest.raises(wayfare.InputError, match=message) as caught:
        whole_way(chain({header: [1]}), limits={header: limit})
    assert caught.value.option == "limits"


def test_a_short_clock_as_an_argument_in_minutes_says_how_it_is_read():
    with pytest.warns(wayfare.WayfareWarning, match="1:30, is read as 1.5 min"):
        assert len(wayfare.reach(chain({"minutes": [1, 1]}), "P0", within="1:30")) == 2


@pytest.mark.parametrize(
    ("cost", "total"),
    [
        (["ride (h)", "wait (min)"], 2.5),
        (["wait (min)", "ride (h)"], 150),
        ({"ride (h)": 60, "wait (min)": 1}, 150),
        ({"price": 1, "ride (h)": 10, "wait (min)": 0.5}, 42),
    ],
)
def test_the_terms_of_a_cost_are_converted_unless_they_have_a_weight(cost, total):
    assert whole_way(chain({"price": [3, 4], "ride (h)": [1, 1], "wait (min)": [10, 20]}, cost=cost)).cost == total


def test_a_weight_that_is_no_conversion_warns():
    with pytest.warns(wayfare.WayfareWarning, match="'wait \\(min\\)' has a weight, and so is not converted"):
        chain({"ride (h)": [1], "wait (min)": [10]}, cost={"ride (h)": 1, "wait (min)": 2})


def test_currencies_are_never_added_in_silence():
    columns = {"freight (USD)": [10], "fee": ["€2"]}
    with pytest.raises(wayfare.InputError, match="USD and in EUR cannot be added"):
        chain(columns, cost=list(columns))
    assert whole_way(chain(columns, cost={"freight (USD)": 1, "fee": 1.5})).cost == 13
    for header in ("Rate currency", "paid in"):
        with pytest.warns(wayfare.WayfareWarning, match="currencies 'EUR' and 'USD'"):
            chain({"price": [1, 2], header: ["USD", "EUR"]})
    assert str(chain({"price": [1, 2], "ccy": ["USD", "EUR"]}, where="ccy = EUR").cost.unit) == "EUR"


def test_timedeltas_too_fine_to_add_exactly_are_rounded_and_not_refused():
    spans = pd.to_timedelta([3 * 10**17 + 1, 9 * 10**17 + 7], unit="ns")
    frame = pd.DataFrame({"from": [0, 1], "to": [1, 2], "price": [0.25, 1], "time": spans})
    for cost, total in (("time", 10**6 / 3), (["price", "time"], 10**6 / 3 + 1.25)):
        assert wayfare.route(wayfare.read(frame, one_way=True, cost=cost), 0, 2).cost == pytest.approx(total, rel=1e-9)
    short = frame.assign(time=pd.to_timedelta([10**9 + 1, 7], unit="ns"), price=[10**6, 0.5])
    assert wayfare.route(wayfare.read(short, one_way=True, cost=["price", "time"]), 0, 2).cost == pytest.approx(
        10**6 + 0.5 + 1 / 3600, rel=1e-9
    )


def test_a_minimum_beside_a_maximum_is_no_minute():
    assert chain({"time_min": [1], "time_max": [2]}, cost="time_min").cost.unit is None


def test_an_unmet_limit_is_told_as_it_was_given():
    with pytest.raises(wayfare.NoRoute, match=r"time is 0.666666666667 \(the limit is 0.65\)"):
        whole_way(chain({"time": ["0:20", "0:20"]}), limits={"time": "39min"})


def test_the_time_for_a_search_may_be_a_duration(cli, write):
    assert whole_way(chain({"km": [1]}), limits={"km": 1}, time_limit=datetime.timedelta(minutes=1)).optimal
    links = str(write("from,to,km\nA,B,1\n"))
    assert cli("route", links, "A", "B", "--one-way", "--limit", "km=1000m", "--time-limit", "2min").code == 0


def test_clocks_that_may_come_from_a_stopwatch_warn():
    with pytest.warns(wayfare.WayfareWarning, match="59:30 is read as hours and minutes"):
        chain({"time": ["59:30", "1:02:10"]})
    assert whole_way(chain({"time (min)": ["59:30", "1:02:30"]})).cost == 122
