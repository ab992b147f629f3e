import numpy as np
import pyarrow as pa
import pytest

import wayfare
from tests.support.cases import network
from wayfare.model.base.arrays import text_buffers, to_numpy


def test_names_are_text(write):
    net = wayfare.read(write("from,to,cost\n007,7,1\n7,NA,1\nNA,null,1\nnull,NAN,1\n"))
    assert sorted(net.places) == ["007", "7", "NA", "NAN", "null"]
    assert wayfare.route(net, 7, "NAN").cost == 3


@pytest.mark.parametrize("query", ["Zürich", " zurich ", "ZU\u0308RICH", "1"])
def test_a_query_finds_a_name_or_a_label_loosely(query):
    net = network("1-2 5", places=[{"id": 1, "name": "Zürich"}, {"id": 2, "name": "Bern"}])
    assert wayfare.route(net, query, 2).places == ["Zürich", "Bern"]


def test_an_exact_name_wins_and_a_loose_one_must_be_unique():
    with pytest.warns(wayfare.WayfareWarning, match="differ only in case"):
        net = network("Rome-ROME 1")
    assert wayfare.route(net, "ROME", "Rome").cost == 1
    with pytest.raises(wayfare.UnknownPlace, match="could be 'Rome' or 'ROME'"):
        wayfare.route(net, "rome", "Rome")


def test_a_shared_label_is_told_apart_by_name():
    net = network("1-2 5", places=[{"id": 1, "name": "Newport"}, {"id": 2, "name": "Newport"}])
    assert wayfare.route(net, "Newport (2)", 1).places == ["Newport (2)", "Newport (1)"]
    with pytest.raises(wayfare.UnknownPlace, match="could be"):
        wayfare.route(net, "Newport", 1)


def test_an_unknown_place_offers_the_nearest():
    with pytest.raises(wayfare.UnknownPlace) as caught:
        wayfare.route(network("Tampa-Miami 1"), "Tamap", "Miami")
    assert caught.value.suggestions == ["Tampa"]


def test_buffers_that_start_at_any_byte_reach_the_kernels_aligned():
    shifted = pa.py_buffer(b"x" + np.int32([0, 1]).tobytes())[1:]
    offsets, _ = text_buffers(pa.Array.from_buffers(pa.string(), 1, [None, shifted, pa.py_buffer(b"A")]))
    numbers = to_numpy(pa.Array.from_buffers(pa.int32(), 2, [None, shifted]))
    assert [(one.flags.aligned, one.tolist()) for one in (offsets, numbers)] == [(True, [0, 1])] * 2
