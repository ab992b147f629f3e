import numpy as np
import pytest

import wayfare

COSTS = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]


def costs_of(path):
    net = wayfare.read(path)
    square = net.cost.links.reshape(len(net.places), -1).copy()
    np.fill_diagonal(square, 0)
    return square.tolist()


@pytest.mark.parametrize(
    ("form", "numbers"),
    [
        ("FULL_MATRIX", "0 1 2 3 1 0 4 5 2 4 0 6 3 5 6 0"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
    ],
)
def test_every_weight_format(write, form, numbers):
    header = f"TYPE: TSP\nDIMENSION : 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {form}\n"
    assert costs_of(write(f"{header}EDGE_WEIGHT_SECTION\n{numbers}\nEOF\n", "a.tsp")) == COSTS


@pytest.mark.parametrize(
    ("function", "point", "cost"),
    [
        ("EUC_2D", "1.5 2", 3),
        ("CEIL_2D", "1 1", 2),
        ("MAN_2D", "1.2 2.4", 4),
        ("MAX_2D", "1.2 2.6", 3),
        ("EUC_3D", "2 3 6", 7),
        ("MAN_3D", "2 3 6", 11),
        ("MAX_3D", "2 3 6", 6),
        ("ATT", "10 0", 4),
        ("GEO", "1.30 0", 167),
    ],
)
def test_every_distance_function(write, function, point, cost):
    zeros = " 0" * len(point.split())
    text = f"TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: {function}\nNODE_COORD_SECTION\n1{zeros}\n2 {point}\n"
    assert costs_of(write(text, "a.tsp")) == [[0, cost], [cost, 0]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("DIMENSION: 4000000000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n", "4,000,000,000"),
        ("DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n1 0 x\n", "row 5"),
        ("DIMENSION: 2\nEDGE_WEIGHT_TYPE: SPECIAL\n", "EDGE_WEIGHT_TYPE must be"),
    ],
)
def test_a_file_that_disagrees_with_its_header_is_refused(cli, write, text, message):
    done = cli("tour", write(text, "a.tsp"))
    assert (done.code, message in done.err) == (2, True), done.err
