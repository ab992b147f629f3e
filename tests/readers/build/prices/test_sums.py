import json

import pytest

import wayfare

LINKS = """from,to,mode,price,tax,ride (h),wait (min),extra
A,B,rail,10,1,1,20,0
B,C,road,10,1,1,10,1
A,C,air,30,9,1,0,0
"""
TIME = {"time": ["ride (h)", "wait (min)"]}


@pytest.fixture
def links(write):
    return write(LINKS)


def test_a_sum_serves_wherever_a_column_does(links):
    def read(**options):
        return wayfare.read(links, one_way=True, measures=TIME, **options)

    assert wayfare.route(read(), "A", "C").totals["time"] == 2.5
    assert wayfare.route(read(), "A", "C", limits={"time": "149min"}).cost == 30
    assert [trip.cost for trip in wayfare.trade_off(read(), "A", "C", "time")] == [20, 30]
    assert wayfare.route(read(cost="time"), "A", "B").cost == 4 / 3
    assert wayfare.route(read(cost={"price": 1, "time": 3}), "A", "C").cost == 27.5
    assert wayfare.route(read(where="time <= 1h 10m"), "A", "C").cost == 30


def test_a_sum_has_the_unit_of_its_name_and_counts_changes(links):
    changes = [{"place": "B", "wait (min)": 5, "minutes": 2}]
    net = wayfare.read(links, one_way=True, changes=changes, measures={"minutes": TIME["time"]})
    assert wayfare.route(net, "A", "C").totals["minutes"] == 157


def test_a_sum_may_weigh_its_parts_or_replace_one(links):
    net = wayfare.read(links, one_way=True, change_cost=3, measures={"price": ["price", "tax=2"], "legs": {"hops": 1}})
    trip = wayfare.route(net, "A", "C")
    assert (trip.cost, trip.totals["price"], trip.totals["legs"]) == (27, 27, 2)


def test_the_flag_is_repeated_to_sum_and_works_on_a_saved_network(cli, links, tmp_path):
    wayfare.read(links, one_way=True).save(tmp_path / "n.wayfare")
    flags = ["--measure", "time=ride (h)", "--measure", "time=wait", "--limit", "time=2:30", "--json"]
    for source in (links, tmp_path / "n.wayfare"):
        assert json.loads(cli("route", str(source), "A", "C", "--one-way", *flags).out)["totals"]["time"] == 2.5


@pytest.mark.parametrize(
    ("measures", "message"),
    [
        ({"time": "walk"}, "no column 'walk' for the measure 'time'"),
        ({"time": []}, "at least one column"),
        ({"time": ["extra", "extra"]}, "once"),
        ({"tax": "extra"}, "there is a column 'tax' already"),
        ({"km": "ride (h)"}, "'km' is in km, and its part 'ride \\(h\\)' in h"),
        (["extra"], "must map names to columns"),
    ],
)
def test_a_faulty_sum_is_refused(links, measures, message):
    with pytest.raises(wayfare.InputError, match=message) as caught:
        wayfare.read(links, one_way=True, measures=measures)
    assert caught.value.option == "measures"


def test_a_part_must_be_an_amount_in_every_row(write):
    with pytest.raises(wayfare.InputError, match="row 4, column 'extra'"):
        wayfare.read(write(LINKS.replace("1,0,0", "1,0,")), one_way=True, measures={"more": "extra"})


def test_a_part_without_a_unit_beside_several_warns(links):
    with pytest.warns(wayfare.WayfareWarning, match="'extra' has no unit, and is taken to be in h"):
        wayfare.read(links, one_way=True, measures={"time": [*TIME["time"], "extra"]})
