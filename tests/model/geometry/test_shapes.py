import pickle
from dataclasses import replace

import numpy as np
import pytest

import wayfare
from wayfare.model.geometry.shapes import Shapes

LINES = [[(0, 0), (0, 1), (1, 1)], [(1, 1), (2, 1)], [(2, 1), (2, 0), (1, 0), (0, 0)]]
KM_PER_DEGREE = 111.195


def points(shapes):
    return [list(zip(*shapes.line(index), strict=True)) for index in range(len(shapes))]


@pytest.fixture
def net():
    links = [{"from": a, "to": b, "price": price} for a, b, price in [("A", "B", 1), ("B", "C", 9), ("C", "A", 2)]]
    places = [{"name": name, "lon": line[0][0], "lat": line[0][1]} for name, line in zip("ABC", LINES, strict=True)]
    plain = wayfare.read(links, places=places, two_way=True)
    x, y = np.concatenate(LINES).astype(float).T
    return replace(plain, links=replace(plain.links, shapes=Shapes(np.array([0, 3, 5, 9]), x, y)), credit="© Someone")


def test_lines_are_taken_in_any_order_and_direction(net):
    taken = net.links.shapes.take(np.array([2, 0, 2]), np.array([True, False, False]))
    assert points(taken) == [LINES[2][::-1], LINES[0], LINES[2]]
    assert len(net.links.shapes.take(np.array([], int))) == 0


def test_shapes_and_credit_survive_filters_pickling_and_saving(net, tmp_path):
    pickle.loads(pickle.dumps(net.where("price < 5"))).save(tmp_path / "net.wayfare")
    opened = wayfare.read(tmp_path / "net.wayfare")
    assert points(opened.links.shapes) == [LINES[0], LINES[2]]
    assert opened.credit == "© Someone"


def test_built_in_km_follows_the_shapes(net):
    _, km = net.measure("km")
    assert km.floats(km.links) / KM_PER_DEGREE == pytest.approx([2, 1, 3], rel=1e-3)
