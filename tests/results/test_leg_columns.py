import pandas as pd
import pytest

import wayfare

LANES = pd.DataFrame(
    {
        "from": ["B", "A", "A"],
        "to": ["C", "C", "B"],
        "mode": ["road", "air", "rail"],
        "carrier": ["Moor", "Lark", "Vale"],
        "freight": [10, 90, 20],
        "fuel": [1.5, 9, 2],
        "hours": [3, 1, 4],
        "cost": [7, 8, 9],
    }
)


def trip_on(frame, **options):
    return wayfare.route(wayfare.read(frame, one_way=True, cost=["freight", "fuel"], **options), "A", "C")


def test_legs_keep_the_users_columns(tmp_path):
    trip = trip_on(LANES, changes=[{"place": "B", "hours": 2}])
    trip.save(tmp_path / "legs.csv")
    trip.save(tmp_path / "legs.xlsx")
    for legs in (
        trip.to_pandas(),
        pd.read_csv(tmp_path / "legs.csv"),
        pd.read_excel(tmp_path / "legs.xlsx", engine="openpyxl"),
    ):
        assert legs.to_dict("list") == {
            "from": ["A", "B"],
            "to": ["B", "C"],
            "mode": ["rail", "road"],
            "cost": [22, 11.5],
            "change_cost": [0, 0],
            "row": [3, 1],
            "freight": [20, 10],
            "fuel": [2, 1.5],
            "hours": [4, 3],
            "change_hours": [0, 2],
            "cost (2)": [9, 7],
            "carrier": ["Vale", "Moor"],
        }
    assert list(trip.to_dict()["legs"][0]) == ["from", "to", "mode", "cost", "change_cost", "row"]


@pytest.mark.parametrize(
    "frame",
    [
        LANES,
        LANES.set_axis([30, 10, 20]),
        LANES.sort_values("freight"),
        LANES.set_axis(["x", "y", "z"]),
        LANES.set_axis(pd.Index([7, 8, 9], name="lane")),
        LANES.set_axis(pd.date_range("2026-01-01", periods=3)),
        LANES.set_index(["from", "to", "mode"]),
    ],
)
def test_legs_join_back_on_the_index(frame, tmp_path):
    net = wayfare.read(frame, one_way=True, cost="freight", where="carrier != Lark")
    net.save(tmp_path / "n.wayfare")
    for copy in (net, wayfare.read(tmp_path / "n.wayfare")):
        legs = wayfare.route(copy, "A", "C").to_pandas()
        assert list(frame.loc[legs.index, "carrier"]) == ["Vale", "Moor"]
        assert list(frame.iloc[legs["row"] - 1]["carrier"]) == ["Vale", "Moor"]
        assert len(legs.reset_index()) == 2
    assert len(wayfare.route(net, "A", "A").to_pandas()) == 0


def test_codes_and_dates_come_back_as_they_were_written(write, tmp_path):
    links = write("from,to,km,lane code,signed\nX,Y,1,001,2025-01-31\nA,B,1,007,2026-03-01\n")
    wayfare.read(links, one_way=True, cost="km", where="lane code > 5").save(tmp_path / "n.wayfare")
    wayfare.route(wayfare.read(tmp_path / "n.wayfare"), "A", "B").save(tmp_path / "legs.csv")
    assert (tmp_path / "legs.csv").read_text().endswith(',"007",2026-03-01\n')
