import hashlib
import io
import json
import pickle
from contextlib import suppress
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import get_args, get_type_hints

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from xxhash import xxh3_64_hexdigest

import wayfare
from tests.support.cases import cases
from wayfare.model.joined import JoinedNetwork
from wayfare.model.saving.frame import ALIGNMENT, MAGIC, PREFIX
from wayfare.model.saving.parts import PARTS
from wayfare.readers.files import source
from wayfare.writers.saved import write_network

# The shipping example, prepared and saved in each format. Every release must open them; never write them again.
FORMAT_1, FORMAT_2 = (Path(__file__).parents[2] / "fixtures" / f"format-{number}.wayfare" for number in (1, 2))


def resealed(data):
    return bytes(data[:-32]) + hashlib.sha256(data[:-32]).digest()


def taken_apart(content):
    """The header and the body of a file in format 2."""
    end = PREFIX.size + PREFIX.unpack_from(content)[2]
    return json.loads(content[PREFIX.size : end]), bytearray(content[end + 32 :])


def put_together(header, body):
    """A file in format 2, with its checksums put right."""
    start = 0
    for block in header["blocks"]:
        end = start + block[0] + -block[0] % ALIGNMENT
        block[1] = xxh3_64_hexdigest(body[start:end])
        start = end
    text = json.dumps(header).encode()
    text += b" " * (-(PREFIX.size + len(text) + 32) % ALIGNMENT)
    head = PREFIX.pack(MAGIC, 2, len(text)) + text
    return io.BytesIO(head + hashlib.sha256(head).digest() + body)


@pytest.fixture
def mapping(monkeypatch):
    """Makes every saved file count as a large one."""
    monkeypatch.setattr(source, "MOST_BYTES_READ_WHOLE", 0)


@pytest.mark.parametrize("mapped", [False, True])
@pytest.mark.parametrize("fixture", [FORMAT_1, FORMAT_2])
def test_each_format_opens_whole_without_building_again(monkeypatch, request, fixture, mapped):
    if mapped:
        request.getfixturevalue("mapping")
    monkeypatch.delattr(wayfare.Network, "build_index")
    net = wayfare.prepare(wayfare.read(fixture))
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


@given(st.sampled_from([FORMAT_1, FORMAT_2]), st.data())
def test_a_cut_or_altered_file_is_refused(fixture, data):
    content = bytearray(fixture.read_bytes())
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


@given(st.data())
def test_forged_blocks_cannot_crash_a_kernel(data):
    header, body = taken_apart(FORMAT_2.read_bytes())
    for _ in range(data.draw(st.integers(1, 3))):
        body[data.draw(st.integers(0, len(body) - 1))] = data.draw(st.integers(0, 255))
    with suppress(wayfare.InputError):
        net = wayfare.read(put_together(header, body))
        assert np.asarray(wayfare.matrix(net)).min() == 0
        wayfare.batch(net, [(origin, net.places[0]) for origin in net.places if origin.strip()], paths=True)


def test_a_mapped_file_checks_each_part_when_it_is_first_used(mapping, write):
    content = bytearray(FORMAT_2.read_bytes())
    co2 = wayfare.read(FORMAT_2).measures["co2"].links.tobytes()
    content[content.index(co2)] ^= 1
    trip = wayfare.route(wayfare.read(write(bytes(content), "damaged.wayfare")), "Antwerp", "Vienna", via=["Basel"])
    assert trip.cost == 1440
    for _ in range(2):
        with pytest.raises(wayfare.InputError, match=r"damaged\.wayfare.*checksum"):
            trip.to_dict()


def test_a_mapped_network_is_pickled_and_saved_like_any_other(mapping, tmp_path):
    expected = wayfare.read(io.BytesIO(FORMAT_2.read_bytes())).info().to_dict()
    wayfare.read(FORMAT_2).save(tmp_path / "again.wayfare")
    for net in (pickle.loads(pickle.dumps(wayfare.read(FORMAT_2))), wayfare.read(tmp_path / "again.wayfare")):
        assert net.info().to_dict() == expected
        assert net.cost is net.measures["price"]


@pytest.mark.parametrize(
    ("field", "value", "message"), [("tolls", 1, "'tolls'.*newer Wayfare"), ("notes", [1], "notes has the wrong type")]
)
def test_a_field_that_is_unknown_or_of_another_type_is_refused(field, value, message):
    header, body = taken_apart(FORMAT_2.read_bytes())
    header["parts"][-1]["fields"][field] = value
    with pytest.raises(wayfare.InputError, match=message):
        wayfare.read(put_together(header, body))


def test_every_class_that_a_network_can_hold_can_be_saved():
    def classes_in(hint):
        return {hint} if is_dataclass(hint) else set().union(*map(classes_in, get_args(hint)))

    held = [classes_in(get_type_hints(part)[field.name]) for part in PARTS for field in fields(part)]
    assert set(wayfare.Network.__subclasses__()).union(*held) - {JoinedNetwork} <= set(PARTS)  # only answers have it


def test_the_command_saves_and_a_newer_format_is_refused(cli, write, tmp_path):
    saved = tmp_path / "net.wayfare"
    assert "shortcuts" in cli("prepare", write("from,to,cost\nA,B,1\nB,C,2\n"), "-o", saved).out
    done = cli("route", saved, "A", "C", "--one-way")
    assert ("Total cost     3" in done.out, done.err) == (True, "")
    assert "Total hops     2" in cli("route", saved, "A", "C", "--cost", "hops").out
    assert "--change-cost cannot apply" in cli("route", saved, "A", "C", "--change-cost", "1").err
    content = bytearray(saved.read_bytes())
    content[12] += 1
    done = cli("info", write(resealed(content), "newer.wayfare"))
    assert (done.code, "newer format" in done.err) == (2, True)
