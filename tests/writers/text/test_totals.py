import wayfare

ROADS = [
    {"from": "A", "to": "B", "mode": "x", "km": 700, "time": "0:20", "toll": "€2", "lanes": 2, "Container Size": 67},
    {"from": "B", "to": "C", "mode": "y", "km": 300, "time": "0:20", "toll": "€3", "lanes": 3, "Container Size": 67},
]


def total_line(*, reading=None, **options):
    trip = wayfare.route(wayfare.read(ROADS, one_way=True, **{"cost": "km", **(reading or {})}), "A", "C", **options)
    return " ".join(str(trip).splitlines()[-1].split())


def test_only_totals_that_mean_something_are_printed_with_their_units():
    assert total_line() == "Total km 1000 (2 legs, 1 change, time 0.66667 h, toll 5 EUR)"
    assert total_line(reading={"cost": "toll"}).startswith("Total toll (EUR) 5 ")


def test_a_measure_that_the_user_named_is_printed():
    assert "1 change, lanes 5, time" in total_line(limits={"lanes": 9})
    assert "1 change, boxes 134, time" in total_line(reading={"measures": {"boxes": "Container Size"}})


def test_changes_stand_apart_from_distance_and_json_keeps_its_keys():
    assert total_line(reading={"change_cost": 500}).startswith("Total cost 1500 (2 legs, 1 change, km 1000 and 500 for")
    trip = wayfare.route(wayfare.read(ROADS, one_way=True, cost="km", change_cost=500), "A", "C")
    assert trip.to_dict()["totals"] == {"km": 1500, "time": 2 / 3, "toll": 5, "lanes": 5, "Container Size": 134}


def test_a_list_of_routes_prints_the_same_totals():
    header = str(wayfare.alternatives(wayfare.read(ROADS, one_way=True, cost="km"), "A", "C")).splitlines()[2]
    assert " ".join(header.split()) == "route cost (km) time (h) toll (EUR) changes modes"
