"""Streets from end to end: known lengths, agreement with OSRM, the commands, saving and a cluster."""

import csv
import json
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import wayfare
from benchmarks.streets import differences_from_osrm
from tests.support.known_cases import FOLDER

ANSWERS = list(csv.DictReader((FOLDER / "streets/answers.csv").read_text().splitlines()))


@pytest.mark.parametrize("case", ANSWERS, ids=lambda case: f"{case['file']}-{case['profile']}-{case['metres']}")
def test_known_lengths(case):
    net = wayfare.read(FOLDER / "streets" / case["file"], profile=case["profile"], cost="km")
    for searched in (net, wayfare.prepare(net, workers=1)):
        found = wayfare.route(searched, case["from"], case["to"])
        assert 1000 * found.cost == pytest.approx(float(case["metres"]), rel=0.01)


@pytest.mark.parametrize("city", ["Helsinki", "Moscow", "Oslo", "Porto"])
def test_lengths_and_minutes_are_near_osrm_s(data, city):
    car, foot = (differences_from_osrm(city, profile, "km") for profile in ("car", "foot"))
    assert np.median(car) <= 0.01
    assert np.percentile(car, 90, method="higher") <= (0.15 if city == "Helsinki" else 0.07)
    assert np.median(foot) <= 0.005
    assert np.percentile(foot, 90, method="higher") <= 0.03
    assert np.median(differences_from_osrm(city, "car", "minutes")) <= 0.2


@pytest.fixture(scope="module")
def town(examples):
    return examples / "town/town.osm"


@pytest.fixture(scope="module")
def stops(examples):
    return pd.read_csv(examples / "town/stops.csv")


def test_a_courier_s_round_from_a_workbook_to_gpx(cli, town, stops, tmp_path):
    stops.to_excel(tmp_path / "stops.xlsx", index=False)
    asked = "--stops", tmp_path / "stops.xlsx", "--start", "Depot", "--return"
    done = cli("tour", town, *asked, "-o", tmp_path / "round.gpx", "--json")
    assert done.code == 0, done.err
    answer = json.loads(done.out)
    assert sorted(answer["stops"]) == sorted(["Depot", *stops.name])
    names = [name.text for name in ElementTree.parse(tmp_path / "round.gpx").findall("{*}wpt/{*}name")]
    assert names == answer["stops"]


def test_a_places_table_names_points_beside_the_streets(town, stops):
    net = wayfare.read(town, places=stops)
    bakery, school = (wayfare.Point(*stops.set_index("name").loc[name]) for name in ("Bakery", "School"))
    assert wayfare.route(net, "Bakery", "School").cost == wayfare.route(wayfare.read(town), bakery, school).cost


@pytest.mark.parametrize("extension", ["geojson", "html", "csv", "txt"])
def test_a_route_on_the_index_is_saved_before_its_links_were_ever_asked_for(town, tmp_path, extension):
    net = wayfare.prepare(wayfare.read(town), workers=1)
    wayfare.route(net, "@50.0024,-19.9937", "@50.0082,-19.9915").save(tmp_path / f"way.{extension}")
    assert "Old Bridge" in (tmp_path / f"way.{extension}").read_text(encoding="utf-8")


def test_a_point_far_away_gets_one_message(cli, town):
    done = cli("route", town, "@50.0,-20.0", "@41.1,-8.6")
    assert (done.code, done.err.count("\n"), done.out) == (2, 1, "")


def test_saved_streets_give_the_same_answers_alone_and_on_a_cluster(cli, town, stops, tmp_path):
    from distributed import Client

    assert cli("prepare", town, "-o", tmp_path / "town.wayfare").code == 0
    plain, saved = wayfare.read(town), wayfare.read(tmp_path / "town.wayfare")
    points = [wayfare.Point(lat, lon, name) for name, lat, lon in stops.to_numpy()]
    assert str(wayfare.route(saved, *points[1:3])) == str(wayfare.route(plain, *points[1:3]))
    expected = [[wayfare.route(plain, origin, end).cost for end in points] for origin in points]
    queries = (
        stops.add_prefix("from_").merge(stops.add_prefix("to_"), how="cross").drop(columns=["from_name", "to_name"])
    )
    with Client(processes=False, n_workers=1, threads_per_worker=2, dashboard_address=None) as client:
        for where in (None, client):
            assert np.asarray(wayfare.matrix(saved, points, points, client=where)) == pytest.approx(np.array(expected))
            assert wayfare.batch(saved, queries, client=where).to_pandas().cost.tolist() == pytest.approx(
                np.ravel(expected)
            )
