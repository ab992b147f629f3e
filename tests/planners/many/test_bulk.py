"""Matrices, batches and reach."""

import datetime
import json
import math

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import wayfare
from tests.support.cases import cases, network
from tests.support.oracle import least_through
from wayfare.readers.files import blocks

ISLAND = "from,to,cost\nA,B,0.1\nB,C,0.2\nX,X,1\n"


def least(case, origin, destination, **asked):
    cost = least_through(case, [origin, destination], **asked)
    return math.inf if cost is None else float(cost)


@given(cases(), st.data(), st.booleans())
def test_a_matrix_equals_brute_force(case, data, indexed):
    origins, destinations = (
        data.draw(st.lists(st.sampled_from(case.places), min_size=1, max_size=7)) for _ in range(2)
    )
    modes = data.draw(st.none() | st.lists(st.sampled_from(case.modes), min_size=1))
    net = wayfare.prepare(case.read()) if indexed else case.read()
    assert np.asarray(wayfare.matrix(net, origins, destinations, modes=modes)).tolist() == [
        [least(case, origin, destination, modes=modes) for destination in destinations] for origin in origins
    ]


@given(cases(), st.booleans())
def test_a_batch_equals_single_routes(case, indexed):
    net = wayfare.prepare(case.read()) if indexed else case.read()
    queries = [{"from": origin, "to": destination} for origin in case.places for destination in case.places]
    for row in wayfare.batch(net, queries, paths=True).to_dict()["rows"]:
        if least(case, row["from"], row["to"]) == math.inf:
            assert (row["status"], row["cost"], row["path"]) == ("no route", None, None)
        else:
            trip = wayfare.route(net, row["from"], row["to"])
            assert (row["cost"], row["changes"], row["path"]) == (trip.cost, trip.changes, trip.places)
            assert (row["cost"], row["total_hours"]) == (least(case, row["from"], row["to"]), trip.totals["hours"])


@given(cases(), st.data(), st.booleans(), st.sampled_from([0, 0.3, 2, 8, None]))
def test_reach_equals_brute_force(case, data, reverse, within):
    origins = data.draw(st.lists(st.sampled_from(case.places), min_size=1, max_size=3))

    def cost(origin, place):
        return least(case, place, origin) if reverse else least(case, origin, place)

    nearest = {place: min(cost(origin, place) for origin in origins) for place in case.places}
    found = wayfare.reach(case.read(), origins, within, reverse=reverse)
    assert found.costs == {
        place: cost for place, cost in nearest.items() if cost <= (1e9 if within is None else within)
    }
    assert all(cost(row["origin"], row["place"]) == row["cost"] for row in found.to_dict()["places"])


def test_an_isolated_place_leaves_its_cells_empty_and_says_why(cli, write, tmp_path):
    links, output = write(ISLAND), tmp_path / "costs.csv"
    done = cli("matrix", links, "--two-way", "--origins", write("place\nA\nX\n", "o.csv"), "-o", output)
    assert "no destination can be reached from 'X'" in done.out
    assert output.read_text().replace('"', "").split() == ["from,A,B,X,C", "A,0,0.1,,0.3", "X,,,0,"]
    assert json.loads(cli("matrix", links, "--two-way", "--json").out)["costs"][0] == [0, 0.1, None, 0.3]
    frame = wayfare.matrix(wayfare.read(links, two_way=True)).to_pandas()
    assert (frame.loc["C", "A"], int(frame.isna().sum().sum())) == (0.3, 6)


def test_a_batch_streams_in_order_and_marks_bad_rows(cli, write, tmp_path, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_BYTES", 4096)
    ends = ["C", "X", "Nowhere"]
    queries = write("ref,from,to\n" + "".join(f'"00{row}\n",A,{ends[row % 3]}\n' for row in range(3000)), "q.csv")
    done = cli("batch", write(ISLAND), queries, "--two-way", "--paths", "-o", tmp_path / "out.parquet")
    rows = pq.read_table(tmp_path / "out.parquet").to_pylist()
    assert "1,000 of 3,000" in done.out
    assert [row["ref"] for row in rows] == [f"00{row}\n" for row in range(3000)]
    assert [(row["cost"], row["path"], row["reason"]) for row in rows[-3:]] == [
        (0.3, ["A", "B", "C"], None),
        (None, None, "'X' cannot be reached from 'A'"),
        (None, None, "no place is named 'Nowhere'"),
    ]


def test_a_batch_keeps_the_names_and_types_of_the_users_columns():
    own = {"from": ["A"], "to": ["B"], "cost": [9.5], "due": [datetime.datetime(2024, 1, 2)], "urgent": [True]}
    row = wayfare.batch(network("A>B 1"), pd.DataFrame(own)).to_arrow().to_pylist()[0]
    assert {name: [row[name]] for name in own} == own
    assert row["wayfare_cost"] == 1


def test_an_interrupt_leaves_no_file(tmp_path):
    def interrupt(*_):
        raise KeyboardInterrupt

    net = network("A>B 1")
    with pytest.raises(KeyboardInterrupt), wayfare.progress.listening(interrupt):
        wayfare.batch(net, [("A", "B")], output=tmp_path / "out.csv")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("spread", [1, 4, 12])
def test_the_plain_search_equals_scipy_however_far_apart_the_costs_are(spread):
    rng = np.random.default_rng(spread)
    graph = csr_array((np.rint(10 ** rng.uniform(0, spread, 2000)), rng.integers(0, 400, (2, 2000))), (400, 400))
    net, expected = wayfare.read(graph, two_way=False), dijkstra(graph)
    assert np.array_equal(np.asarray(wayfare.matrix(net)), expected)
    pairs = np.argwhere(expected < np.inf)[::500]
    assert [wayfare.route(net, *pair).cost for pair in pairs] == [expected[tuple(pair)] for pair in pairs]
