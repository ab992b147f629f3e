import pytest

import wayfare

PORTS = [
    ("MAR", "Port of Great Marlow Sands", "Westbourne"),
    ("LOW", "Lowfield Harbour", "Eastwick"),
    ("ARL", "Saint-Éloi Marina", "Eastwick"),
    ("TKW", "東都国際港", "Toto"),
]


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("Marlow", ["Port of Great Marlow Sands"]),
        ("sands marlow", ["Port of Great Marlow Sands"]),
        ("Marlowe", ["Port of Great Marlow Sands"]),
        ("saint eloi", ["Saint-Éloi Marina"]),
        ("eastwick", ["Lowfield Harbour", "Saint-Éloi Marina"]),
        ("Westborne", ["Port of Great Marlow Sands"]),
        ("東都", ["東都国際港"]),
    ],
)
def test_a_name_as_people_say_it_is_offered_its_place_and_no_code(typed, offered):
    net = wayfare.read([("MAR", "LOW", 1)], places=[("code", "name", "city"), *PORTS], two_way=True)
    with pytest.raises(wayfare.UnknownPlace) as caught:
        wayfare.route(net, typed, "LOW")
    assert list(caught.value.suggestions) == offered
