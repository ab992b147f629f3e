"""Small files in the shapes of real ones: their ends, their direction, and matrices."""

import pytest

from tests.support.known_cases import Says, check_case

CASES = {
    "route osmnx-edge-table/edges.csv 1 2": 9,
    "route pgrouting-reverse-cost/ways.csv 2 1": 6,
    "route pgrouting-reverse-cost/ways.csv 3 2": 24,
    "route pgrouting-reverse-cost/back.csv 3 1": 6,
    "route osm-oneway-blank/ways.csv 2 1": 400,
    "route osm-oneway-blank/ways.csv 1 3": 600,
    "route osm-oneway-minus1/ways.csv 3 1": 60,
    "route direction-0-1-minus1/links.csv 3 1 --cost distance": 6,
    "route direction-0-1-minus1/links.csv 1 3 --cost distance": "none",
    "route metro-no-two-way-hint/metro.csv Cedar Ash": Says("--two-way"),
    "route metro-no-two-way-hint/metro.csv Dale Ash": Says("--two-way"),
    "route valid-from-to/rates.csv Ashby Farhaven": 340,
    "route float-ids-csv/links.csv 1 3 --one-way": 2,
    'route hash-header/s.tsv "10 20 0" "30 40 0" --cost Duration': 7,
    "route xlsx-hash-row/l.xlsx A B --one-way": 2,
    "route xlsx-hash-row/l.csv A B --one-way": 2,
    "route matrix-double-space/m.csv Ash Oak": 7,
    "route matrix-header-only/m.csv x1 x2": 35,
    "route matrix-no-labels/m.csv 0 1": 35,
    "route triangle-no-header/t.csv Depot Bakery": 5,
    "route triangle-two-label-columns/t.csv Depot Bakery": 5,
}


@pytest.mark.parametrize("command", CASES)
def test_a_known_case(cli, command):
    check_case(cli, command, CASES[command])
