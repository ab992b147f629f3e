import json

import numpy as np
import pytest

import wayfare
from wayfare.model.attributes import Attributes
from wayfare.model.base.arrays import texts

LINKS = """from,to,mode,cost,Draft (m),carrier,opens
A,B,sea,0.1,11.9,Acme,2024-01-01
A,B,rail,0.3,12,Böse,2024-06-01
A,B,sea,2,,acme,2025-01-01
B,C,road,4,14,Other,2023-01-01
"""


@pytest.mark.parametrize(
    ("condition", "blanks", "rows"),
    [
        ("Draft >= 12", "keep", [3, 4, 5]),
        ("draft>=12", "drop", [3, 5]),
        ("cost <= 0.3", None, [2, 3]),
        ("cost > 0.25", None, [3, 4, 5]),
        ("cost != 0.25", None, [2, 3, 4, 5]),
        ("cost < 1e30", None, [2, 3, 4, 5]),
        ("carrier = 'ACME'", None, [2, 4]),
        ("mode != sea", None, [3, 5]),
        ("to == c", None, [5]),
        ("opens >= 2024-06-01", None, [3, 4]),
    ],
)
def test_conditions(write, condition, blanks, rows):
    net = wayfare.read(write(LINKS))
    assert net.where(condition, blanks=blanks).links.rows.tolist() == rows
    assert len(net.links) == 4


def test_a_filter_holds_for_a_prepared_and_saved_network(cli, write, tmp_path):
    cli("prepare", write(LINKS), "-o", tmp_path / "net.wayfare")
    done = cli("route", tmp_path / "net.wayfare", "A", "C", "--where", "Draft >= 12", "--blanks", "drop", "--json")
    assert json.loads(done.out)["cost"] == 4.3


def test_a_network_without_links_still_answers(write, tmp_path):
    with pytest.warns(wayfare.WayfareWarning, match="0 of 4 links"):
        net = wayfare.prepare(wayfare.read(write(LINKS), where="cost > 9"))
    net.save(tmp_path / "none.wayfare")
    assert np.isinf(wayfare.matrix(wayfare.read(tmp_path / "none.wayfare"))).sum() == 6
    assert (wayfare.longest(net).cost, net.info().to_dict()["islands"]) == (0, 3)


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("Draft >= 12", "row 4.*blanks='keep'"),
        ("Draft", "COLUMN COMPARISON VALUE"),
        ("cost => 1", "COLUMN COMPARISON VALUE"),
        ("cost > __import__('os')", "holds numbers"),
        ("depth > 1", "'Draft \\(m\\)'"),
        ("carrier > 1", "holds text"),
        ("opens > soon", "holds dates"),
    ],
)
def test_bad_conditions(write, condition, message):
    with pytest.raises(wayfare.InputError, match=message):
        wayfare.read(write(LINKS)).where(condition)


@pytest.mark.parametrize(
    ("condition", "blanks", "option"),
    [
        ("Draft >= 12", None, "blanks"),
        ("cost > 1", "maybe", "blanks"),
        ("Draft", None, "where"),
        ("a > 1", None, "where"),
    ],
)
def test_errors_name_their_option(write, condition, blanks, option):
    with pytest.raises(wayfare.InputError) as caught:
        wayfare.read(write(LINKS)).where(condition, blanks=blanks)
    assert caught.value.option == option


def test_the_fault_of_a_column_keeps_its_option():
    stored = wayfare.InputError("day or month first?", "links.csv", 2, "opens", option="day_first")
    attributes = Attributes({"opens": texts(["1/2/2024"])}, {"opens": stored})
    with pytest.raises(wayfare.InputError) as caught:
        attributes.ordered("opens")
    assert (str(caught.value), caught.value.option) == (str(stored), "day_first")
