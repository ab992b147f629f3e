import hashlib
import io
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wayfare
from tests.support.cases import cases
from wayfare.planners import prepare
from wayfare.writers.saved import write_network

# The shipping example, prepared and saved in format 1. Every release must open it; never write it again.
FORMAT_1 = Path(__file__).parents[2] / "fixtures" / "format-1.wayfare"


def resealed(data):
    return bytes(data[:-32]) + hashlib.sha256(data[:-32]).digest()


def test_format_1_opens_whole_without_building_again(monkeypatch):
    monkeypatch.delattr(prepare, "contract")
    net = wayfare.prepare(wayfare.read(FORMAT_1))
    trip = wayfare.route(net, "Antwerp", "Vienna", via=["Basel"])
    assert (len(net.places), len(net.links), len(net.changes), net.index is None) == (14, 34, 17, False)
    assert (trip.cost, list(trip.totals), net.places.geographic) == (1440, ["price", "hours", "co2"], True)


@given(cases())
def test_saving_changes_nothing(case):
    net, stream = wayfare.prepare(case.read()), io.BytesIO()
    write_network(net, stream)
    opened = wayfare.read(io.BytesIO(stream.getvalue()))
    queries = [(origin, destination) for origin in case.places for destination in case.places]
    assert opened.info().to_dict() == net.info().to_dict()
    assert wayfare.batch(opened, queries, paths=True).to_dict() == wayfare.batch(net, queries, paths=True).to_dict()


@given(st.data())
def test_a_cut_or_altered_file_is_refused(data):
    content = bytearray(FORMAT_1.read_bytes())
    at = data.draw(st.integers(8, len(content) - 1))
    content[at] ^= data.draw(st.integers(1, 255))
    with pytest.raises(wayfare.InputError):
        wayfare.read(io.BytesIO(content[:at] if data.draw(st.booleans()) else content))


@given(st.lists(st.tuples(st.integers(24, FORMAT_1.stat().st_size - 33), st.integers(0, 255)), min_size=1, max_size=3))
def test_a_forged_checksum_cannot_crash_a_kernel(edits):
    content = bytearray(FORMAT_1.read_bytes())
    for at, value in edits:
        content[at] = value
    try:
        net = wayfare.read(io.BytesIO(resealed(content)))
    except wayfare.InputError:
        return
    assert np.asarray(wayfare.matrix(net)).min() == 0


def test_the_command_saves_and_a_newer_format_is_refused(cli, write, tmp_path):
    saved = tmp_path / "net.wayfare"
    assert "shortcuts" in cli("prepare", write("from,to,cost\nA,B,1\nB,C,2\n"), "-o", saved).out
    done = cli("route", saved, "A", "C", "--one-way")
    assert ("Total cost     3" in done.out, done.err) == (True, "")
    assert "--cost cannot apply" in cli("route", saved, "A", "C", "--cost", "hops").err
    content = bytearray(saved.read_bytes())
    content[12] += 1
    done = cli("info", write(resealed(content), "newer.wayfare"))
    assert (done.code, "newer format" in done.err) == (2, True)
