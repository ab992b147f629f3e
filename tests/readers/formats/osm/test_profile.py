import json

import pytest

import wayfare
from tests.support.streets import document, metres, restriction, streets, way

STREET = way(1, [11, 12, 13])


def test_a_printed_profile_can_be_changed_and_used(cli, write):
    text = cli("profile", "car").out
    assert "residential = 24" in text
    profile = write(text.replace("residential = 24", "residential = 6"), "slow.toml")
    done = cli("route", write(document(STREET), "town.osm"), 11, 13, "--profile", profile, "--json")
    assert json.loads(done.out)["cost"] == pytest.approx(2, abs=1e-3)


def test_a_profile_may_change_a_few_keys_of_a_base():
    lorry = {"base": "car", "access": ["hgv", "motor_vehicle", "vehicle", "access"], "size": {"height": 4}}
    roads = way(1, [11, 12], maxheight="3.5"), way(2, [11, 21, 22]), way(3, [22, 12]), way(4, [22, 23, 13, 12])
    turn = restriction(1, 2, 22, 3, restriction__hgv="no_right_turn")
    assert metres(streets(*roads, turn, cost="km"), 11, 12) == 100
    assert metres(streets(*roads, turn, cost="km", profile=lorry), 11, 12) == 500


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("speeds = [", "TOML"),
        ('base = "boat"', "base must be 'car', 'bike' or 'foot'"),
        ('base = "car"\nsped = 3', "no key 'sped'"),
        ('base = "car"\n[speeds]\nprimary = -3', "speeds.primary must be a number"),
        ('base = "car"\n[speeds]\nprimary = nan', "speeds.primary must be a number"),
        ('base = "car"\naccess = "hgv"', "access must be a list"),
        ('base = "car"\n[size]\ngirth = 3', "size has no key 'girth'"),
        ('base = "car"\nallowed = ["private"]', "both allowed and denied"),
        ("[speeds]\nprimary = 3", "needs 'access'"),
    ],
)
def test_a_bad_profile_is_refused_with_its_file_and_key(write, text, message):
    with pytest.raises(wayfare.InputError, match=message) as caught:
        streets(STREET, profile=write(text, "mine.toml"))
    assert caught.value.file.endswith("mine.toml")
    assert caught.value.option == "profile"


def test_options_that_cannot_apply_are_refused(tmp_path):
    with pytest.raises(wayfare.InputError, match="there is no 'boat'"):
        streets(STREET, profile="boat")
    with pytest.raises(wayfare.InputError, match="direction from the map"):
        streets(STREET, two_way=True)
    streets(STREET).save(tmp_path / "town.wayfare")
    for source in (tmp_path / "town.wayfare", [("A", "B", 1)]):
        with pytest.raises(wayfare.InputError, match="only to an OpenStreetMap file"):
            wayfare.read(source, profile="bike")
