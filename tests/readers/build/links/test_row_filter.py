import pandas as pd
import pytest

import wayfare

RATES = """from,to,mode,price,hours,status,two_way
A,B,rail,$10,1,open,no
B,C,rail,$10,2,open,no
{}
"""


@pytest.mark.parametrize(
    ("row", "where"),
    [
        ("A,C,air,on request,1,draft,no", "status = open"),
        ("A,C,air,on request,1,open,no", "price != on request"),
        ("A,C,air,on request,1,open,no", ["price < 100", "mode != air"]),
        ("A,C,air,,1,open,no", 'price != ""'),
        ("A,C,air,-1,1,open,no", "price >= 0"),
        ("A,C,air,€1,,open,no", "mode = rail"),
        ("A,C,air,free,3,open,no", "hours <= 120min"),
        ("A,,air,1,soon,draft,perhaps", "status != draft"),
        ("C,A,air,free,1,open,no", "from != C"),
    ],
)
def test_a_row_that_is_filtered_out_is_not_judged(write, row, where):
    net = wayfare.read(write(RATES.format(row)), where=where)
    trip = wayfare.route(net, "A", "C", limits={"hours": 3})
    assert (trip.cost, len(net.links), net.skipped_rows, str(net.cost.unit)) == (20, 2, 0, "$")


def test_a_bad_row_that_passes_is_still_bad(write):
    rows = "A,C,air,?,1,draft,perhaps\n" * 12 + "A,C,air,on request,1,open,no\nA,C,air,1,1,open,perhaps"
    with pytest.raises(wayfare.InputError, match=r"(?s)row 16.*row 17.*2 bad rows"):
        wayfare.read(write(RATES.format(rows)), where="status = open")


def test_the_places_and_modes_of_filtered_rows_remain(write):
    net = wayfare.read(write(RATES.format("C,D,air,on request,1,draft,no")), where="status = open")
    assert net.modes == ["rail", "air"]
    with pytest.raises(wayfare.NoRoute):
        wayfare.route(net, "A", "D")


@pytest.mark.parametrize("cell", [["footway", "steps"], "['footway', 'steps']", "footway;steps", ("Steps", "path")])
def test_a_condition_looks_into_a_list(cell):
    frame = pd.DataFrame({"u": [1, 1], "v": [2, 2], "length": [1, 5], "highway": [cell, "footway"]})
    whole = wayfare.read(frame, one_way=True)
    for where, cost in (("highway != steps", 5), ("highway = steps", 1)):
        for net in (whole.where(where), wayfare.read(frame, one_way=True, where=where)):
            assert (len(net.links), wayfare.route(net, 1, 2).cost) == (1, cost)


def test_a_value_with_a_unit_suits_a_column_with_blanks(write):
    path = write(RATES.format("A,C,air,$1,,open,no"))
    assert len(wayfare.read(path, where="hours < 90min", blanks="keep").links) == 2
    with pytest.raises(wayfare.InputError, match="say whether a blank passes"):
        wayfare.read(path, where="hours < 90min")
