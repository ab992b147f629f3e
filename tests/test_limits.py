"""Input beyond the stated limits, and a machine that fails."""

import gc
import gzip
import io
import os
import re
import signal
import struct
import subprocess
import sys
import zipfile

import openpyxl
import pyarrow as pa
import pyarrow.parquet
import pytest

import wayfare
from wayfare import limits

resource = pytest.importorskip("resource")
LINKS = "from,to,cost\nA,B,1\n"
ODS = """<office:document-content xmlns:office="o" xmlns:table="t"><office:body><office:spreadsheet>
<table:table table:name="links"><table:table-row table:number-rows-repeated="1000000">
<table:table-cell table:number-columns-repeated="16000" office:value-type="float" office:value="1"/>
</table:table-row></table:table></office:spreadsheet></office:body></office:document-content>"""


def archive(members):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return packed.getvalue()


def workbook(**cells):
    book = openpyxl.Workbook()
    for name, value in cells.items():
        book.active[name] = value
    book.save(packed := io.BytesIO())
    return packed.getvalue()


def understated(packed):
    """The archive declares that its only member is 100 bytes long."""
    packed = bytearray(packed)
    for at in (22, packed.rindex(b"PK\1\2") + 24):
        struct.pack_into("<I", packed, at, 100)
    return bytes(packed)


def one_long_name_in_every_row(write):
    names = pa.DictionaryArray.from_arrays(pa.array([0] * 10_000), pa.array(["x" * 500_000]))
    write(pa.table({"from": names, "to": names}), stream := io.BytesIO())
    return stream.getvalue()


def as_arrow(table, stream):
    with pa.ipc.new_file(stream, table.schema, options=pa.ipc.IpcWriteOptions(compression="zstd")) as writer:
        writer.write(table)


def packed_zeros():
    zeros = pa.Array.from_buffers(pa.int64(), 2**25, [None, pa.py_buffer(bytes(2**28))])
    as_arrow(pa.table(dict.fromkeys("abcdefghij", zeros)), stream := io.BytesIO())
    return stream.getvalue()


HOSTILE = {
    "nodes.gr": (lambda: "p sp 4000000000 1\na 1 2 3\n", "UNLINKED_PLACES"),
    "arcs.gr": (lambda: "p sp 2 4000000000\na 1 2 3\n", "declares 4,000,000,000"),
    "size.tsp": (lambda: "DIMENSION: 4000000000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n", "needs"),
    "bomb.csv.gz": (lambda: gzip.compress(b"A,B,1\n" * 2**22) * 200, "EXPANSION"),
    "bomb.xlsx": (lambda: archive({"xl/sharedStrings.xml": bytes(300 * 2**20)}), "EXPANSION"),
    "lying.xlsx": (lambda: understated(archive({"xl/sharedStrings.xml": bytes(300 * 2**20)})), "EXPANSION"),
    "corner.xlsx": (lambda: workbook(A1="from", XFD1048576=1), "SHEET_CELLS"),
    "far.xlsx": (lambda: workbook(XFD1048576=1), "SHEET_CELLS"),
    "repeats.ods": (
        lambda: archive(
            {
                "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
                "META-INF/manifest.xml": "<manifest/>",
                "content.xml": ODS,
            }
        ),
        "cells|workbook",
    ),
    "names.parquet": (
        lambda: one_long_name_in_every_row(lambda *to: pyarrow.parquet.write_table(*to, store_schema=False)),
        "EXPANSION",
    ),
    "names.arrow": (lambda: one_long_name_in_every_row(as_arrow), "EXPANSION"),
    "zeros.arrow": (packed_zeros, "EXPANSION"),
    "line.csv": (lambda: "x" * 2**25, "LINE_BYTES"),
    "late line.csv": (lambda: LINKS + "A,B,1\n" * 500 + "x" * 2**26, "LINE_BYTES"),
    "wide.csv": (lambda: "a," * 10**5 + "\n", "COLUMNS"),
    "deep.json": (lambda: "[" * 10**6, "NESTING"),
    "deep.graphml": (lambda: "<graphml>" + "<a>" * 10**6, "NESTING"),
    "entity.graphml": (lambda: '<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>', "entities"),
    "empty.csv": (lambda: "", "empty"),
    "picture.csv": (lambda: b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "this is a picture"),
    "text.wayfare": (lambda: LINKS, "not a saved"),
    "other.xlsx": (lambda: archive({"word/document.xml": "<a/>"}), "workbook"),
    "cut.xlsx": (lambda: workbook(A1="from")[:999], "workbook"),
}
MEASURED = """import resource, sys, wayfare
try:
    wayfare.read(sys.argv[1])
except wayfare.WayfareError as error:
    print(error)
own = int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
import gc; gc.collect()
print(max(own, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss))"""


@pytest.mark.resources
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("name", HOSTILE)
def test_input_beyond_a_limit_is_refused_within_2_gb(write, name):
    make, message = HOSTILE[name]
    done = subprocess.run([sys.executable, "-c", MEASURED, write(make(), name)], capture_output=True, text=True)
    assert re.search(message, done.stdout), done.stderr
    assert name in done.stdout
    assert int(done.stdout.split()[-1]) < 2 * 2**20


def test_a_limit_gives_exit_2_and_can_be_raised(cli, write, monkeypatch):
    path = write("p sp 12 1\na 1 2 3\n", "roads.gr")
    for most, code in (("9", 2), ("10", 0)):
        monkeypatch.setenv(limits.UNLINKED_PLACES.variable, most)
        assert cli("info", path).code == code


def test_an_endless_stream_is_refused(cli):
    for command in (["info"], ["judge", "shipping"]):
        assert "LINE_BYTES" in cli(*command, "/dev/zero").err


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.parquet", "out.json", "out.html", "out.wayfare"])
def test_a_full_disk_leaves_the_earlier_file(process, write, tmp_path, name):
    links, earlier = write(LINKS), write("earlier", name)
    command = ["prepare", links] if name.endswith("wayfare") else ["route", links, "A", "B", "--one-way"]
    done = process(
        *command,
        "-o",
        earlier,
        env={"PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20)),
    )
    assert (done.returncode, b"cannot be written" in done.stderr, b"Traceback" in done.stderr) == (2, True, False)
    assert (earlier.read_text(), sorted(tmp_path.iterdir())) == ("earlier", [links, earlier])


def test_an_unwritable_folder_gets_a_message(cli, write):
    done = cli("route", write(LINKS), "A", "B", "--one-way", "-o", "/proc/out.csv")
    assert (done.code, "/proc/out.csv: cannot be written" in done.err) == (2, True)


def test_a_kill_in_mid_write_leaves_the_earlier_file(write):
    links, earlier = write(LINKS), write("earlier", "out.csv")
    command = [sys.executable, "-m", "wayfare", "batch", links, "-", "--one-way", "-o", earlier]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as running:
        running.stdin.write(b"from,to\n" + b"A,B\n" * 2**21)  # returns only once the first parts have been written
        assert any(draft.stat().st_size for draft in earlier.parent.glob(".*.part"))
        os.kill(running.pid, signal.SIGKILL)
        running.stdin.raw.close()
    assert earlier.read_text() == "earlier"


@pytest.mark.resources
def test_a_failed_allocation_gets_a_message(process, write):
    links = write("from,to,cost\n" + "".join(f"{at},{at + 1},1\n" for at in range(15_000)))
    earlier = write("earlier", "out.csv")
    done = process(
        *("matrix", links, "--one-way", "-o", earlier),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (1700 * 2**20,) * 2),
    )
    assert (done.returncode, done.stderr) == (2, b"Error: there is not enough memory for this\n")
    assert earlier.read_text() == "earlier"


@pytest.mark.parametrize("cost", [2**58 + 1, 2**59 + 1, 2**60 + 1, 2**61 + 1, 2**62 + 1, 2**63 - 1, 2**64 + 1])
@pytest.mark.parametrize("laps", [1, 20])
def test_sums_near_64_bits_are_exact_or_refused(cost, laps):
    try:
        net = wayfare.read([("A", "B", cost), ("B", "C", cost)], two_way=True)
        totals = [wayfare.circuit(net, "A", ["C", "A"] * laps).cost, wayfare.tour(net, "A", [["C", "A"] * laps]).cost]
    except (wayfare.InputError, wayfare.LimitExceeded):
        assert 4 * laps * cost > 2**59
    else:
        assert totals == [4 * laps * cost] * 2


@pytest.mark.parametrize("command", ["route {} A C", "route {} A x", "info {}", "reach {} A", "matrix {}"])
def test_a_name_cannot_steer_the_terminal(cli, write, command):
    name = "x\x1b[2J\x07\x9b\u202e"
    path = write(f"from,to,mode,cost {name}\nA,{name},{name},1\n{name},C,b,1\n", "\x1b[1m.csv")
    done = cli(*command.format(path).split())
    assert "\\x1b" in done.out + done.err
    assert not set("\x1b\x07\x9b\u202e") & set(done.out + done.err)


def test_an_error_in_a_workbook_is_no_blank(write):
    rows = {"A1": "place", "B1": "change_cost", "A2": "A", "B2": "#DIV/0!", "A3": "B", "B3": 4}
    with pytest.raises(wayfare.InputError, match=r"row 2, column 'change_cost'.*#DIV/0!"):
        wayfare.read(write(LINKS), places=write(workbook(**rows), "places.xlsx"))


@pytest.mark.resources
def test_a_dropped_network_gives_its_memory_back():
    from benchmarks.measuring import megabytes
    from benchmarks.networks import as_network, grid_arcs

    arcs, held = grid_arcs(200_000), []
    for _ in range(25):
        wayfare.route(as_network(*arcs, {"two_way": True}), 0, 99_000)
        gc.collect()
        held.append(megabytes("VmRSS"))
    assert held[-1] - held[4] < 100
