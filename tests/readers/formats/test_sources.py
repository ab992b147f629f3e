import datetime
import json

import networkx as nx
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse
import xlsxwriter
from pyarrow import parquet

import wayfare

ROWS = [{"from": 7, "to": "B", "cost": 0.1}, {"from": "B", "to": "C", "cost": 0.2}, {"from": 7, "to": "C", "cost": 2}]
TYPED = [{**row, "from": str(row["from"])} for row in ROWS]
SOURCES = {
    "records": lambda: ROWS,
    "generator": lambda: (row for row in ROWS),
    "mixed pandas": lambda: pd.DataFrame(ROWS),
    "categorical pandas": lambda: pd.DataFrame(TYPED).astype({"from": "category", "cost": "float32"}),
    "indexed pandas": lambda: pd.DataFrame(TYPED).set_index(["from", "to"]),
    "polars": lambda: pl.DataFrame(TYPED).cast({"to": pl.Categorical}),
    "lazy polars": lambda: pl.DataFrame(TYPED).lazy(),
    "arrow": lambda: pa.Table.from_pylist(TYPED),
    "square frame": lambda: pd.DataFrame([[0, 0.1, 2], [None, 0, 0.2], [None] * 3], [7, "B", "C"], [7, "B", "C"]),
    **{
        kind.__name__: lambda kind=kind: kind([(row["from"], row["to"], {"weight": row["cost"]}) for row in ROWS])
        for kind in (nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph)
    },
}
TEXTS = {
    "json": json.dumps(ROWS, indent=1),
    "json lines": "\n".join(map(json.dumps, ROWS)),
    "json object": json.dumps({"directed": True, "nodes": [{"id": "B"}], "links": ROWS}),
    "json columns": pd.DataFrame(ROWS).to_json(),
    "square": ",7,B,C\n7,0,0.1,2\nB,,0,0.2\nC,-,-,0\n",
    "graphml": "\n".join(nx.generate_graphml(SOURCES["MultiDiGraph"]())),
}


@pytest.mark.parametrize("name", SOURCES)
def test_objects_in_memory(name):
    trip = wayfare.route(wayfare.read(SOURCES[name]()), 7, "C")
    assert (trip.cost, trip.places) == (0.3, ["7", "B", "C"])


@pytest.mark.parametrize("name", TEXTS)
def test_text_formats_are_known_by_content(write, name):
    assert wayfare.route(wayfare.read(write(TEXTS[name], "network.txt")), 7, "C").cost == 0.3


@pytest.mark.parametrize("writer", [parquet.ParquetWriter, pa.ipc.new_file, pa.ipc.new_stream])
def test_arrow_files(tmp_path, writer):
    table = pa.Table.from_pylist(TYPED)
    with writer(str(tmp_path / "links"), table.schema) as file:
        file.write_table(table)
    assert wayfare.route(wayfare.read(tmp_path / "links"), 7, "C").cost == 0.3


def test_a_workbook_with_named_sheets_and_formulas(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.add_worksheet("Read me").write_row(0, 0, ["from", "to"])
        links = book.add_worksheet("Links")
        links.write("B1", "Rates")
        for at, row in enumerate([["From", "To", "Mode", "Cost"], [7, 8, "rail", 1.125], [8, "007", "road"]]):
            links.write_row(2 + at, 1, row)
        links.write_formula("E5", "=1+1", None, 2)
        places, changes = book.add_worksheet("places"), book.add_worksheet("CHANGES")
        places.write_row(0, 0, ["id", "name"])
        places.write_row(1, 0, [8, "Hub"])
        changes.write_row(0, 0, ["place", "cost"])
        changes.write_row(1, 0, ["Hub", 10])
    trip = wayfare.route(wayfare.read(tmp_path / "book.xlsx"), "7", "007")
    assert (trip.cost, trip.places, [leg.row for leg in trip.legs]) == (13.125, ["7", "Hub", "007"], [4, 5])
    with pytest.raises(wayfare.InputError, match="the sheets are 'Read me', 'Links'"):
        wayfare.read(tmp_path / "book.xlsx", sheet="Rates")


def test_times_in_a_workbook_are_hours(tmp_path):
    book = openpyxl.Workbook()
    for row in [("from", "to", "time"), ("A", "B", datetime.time(1, 30)), ("B", "C", datetime.timedelta(hours=25))]:
        book.active.append(row)
    book.save(tmp_path / "book.xlsx")
    assert wayfare.route(wayfare.read(tmp_path / "book.xlsx"), "A", "C").cost == 26.5


def test_a_stored_zero_in_a_sparse_matrix_is_a_link():
    net = wayfare.read(scipy.sparse.csr_array(([0, 1.5], ([0, 1], [1, 2])), shape=(4, 4)))
    assert (wayfare.route(net, 0, 2).cost, len(net.places)) == (1.5, 4)


def test_a_missing_weight_never_counts_as_one():
    with pytest.raises(wayfare.InputError, match="a blank"):
        wayfare.read(nx.Graph([(1, 2, {"weight": 3}), (2, 3)]))


def test_a_graphs_own_direction_overrules_a_oneway_attribute():
    with pytest.raises(wayfare.NoRoute):
        wayfare.route(wayfare.read(nx.DiGraph([(1, 2, {"length": 3, "oneway": False})])), 2, 1)


def test_a_network_comes_back_from_networkx():
    graph = wayfare.read(ROWS, two_way=True).to_networkx()
    assert wayfare.route(wayfare.read(graph), "C", 7).cost == pytest.approx(
        nx.shortest_path_length(graph, "C", "7", "weight")
    )


@pytest.mark.parametrize("first", [0, 1])
def test_dimacs_from_zero_or_one_with_coordinates(write, first):
    write(f"p aux sp co 2\nv {first} -73530767 41085396\nv {first + 1} -73530538 41086098\n", "roads.co")
    path = write(f"c roads\np sp 2 1\nc more\n\na {first}\t{first + 1} 2.5\r\n", "roads.gr")
    assert wayfare.route(wayfare.read(path), first, first + 1).legs[0].row == 5
    assert wayfare.route(wayfare.read(path, cost="km"), first, first + 1).cost == pytest.approx(0.0804, abs=1e-4)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("p sp 2 2\na 1 2 3\n", "declares 2 arcs"),
        ("p sp 2 1\na 1 3 3\n", "row 2.*from 1 to 2"),
        ("p sp 2 2\na 1 2\na 1 2 3\n", "row 2: expected 'a FROM TO COST'"),
        ("p max 2 1\na 1 2 3\n", "p sp NODES ARCS"),
        ("p sp 2 1\na 1 2 -3\n", "row 2.*0 or more"),
    ],
)
def test_bad_dimacs(write, content, message):
    with pytest.raises(wayfare.InputError, match=message):
        wayfare.read(write(content, "roads.gr"))


def test_gmns_uses_are_modes(write, tmp_path):
    write(
        "from_node_id,to_node_id,directed,length,allowed_uses\n"
        '1,2,true,5,"WALK, BIKE"\n2,3,false,1,ALL\n1,3,1,2,cars\n',
        "link.csv",
    )
    write('use_group,uses\ncars,"sov, hov"\n', "use_group.csv")
    net = wayfare.read(tmp_path)
    assert [wayfare.route(net, 1, 2, modes=[mode]).cost for mode in ("bike", "hov")] == [5, 3]
