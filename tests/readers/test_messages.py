"""An error or a warning carries the option that it concerns, and spells it for its reader."""

import pytest

import wayfare
from wayfare.errors import collecting_warnings
from wayfare.options import Front, speaking_to

LINKS = "from,to,cost\nA,B,1\n"
TOUR = "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n"
ADVICE = {
    "columns": ("here,there,cost\nA,B,1\n", {}, "--column from=here --column to=there"),
    "cost": ("from,to,km,hours\nA,B,1,2\n", {}, "--cost COLUMN"),
    "decimal": ("from;to;cost\nA;B;1.200\n", {}, "--decimal point or --decimal comma"),
    "encoding": (b"from,to,cost\nK\xf6ln,B,1\n", {"encoding": "utf-8"}, "--encoding"),
    "skip_bad_rows": (LINKS + "B,C,x\nC,D,-1\n", {}, "--skip-bad-rows"),
    "change_cost": (TOUR, {"change_cost": 1}, "--change-cost cannot apply"),
}
FAULTY_ARGUMENTS = [
    {"columns": {"from": "nowhere"}},
    {"columns": {"mode": "nowhere"}},
    {"columns": {"colour": "cost"}},
    {"cost": "nothing"},
    {"cost": {"cost": -1}},
    {"change_cost": "dear"},
    {"decimal": ";"},
    {"encoding": "base64"},
    {"header_row": 9},
    {"separator": "ab"},
    {"places": [{"place": "Z"}]},
    {"changes": [{"place": "A", "colour": "red"}]},
    {"two_way": True, "one_way": True},
]


@pytest.mark.parametrize("option", ADVICE)
def test_advice_is_spelled_for_its_reader(write, option):
    content, arguments, in_terminal = ADVICE[option]
    path = write(content)
    with pytest.raises(wayfare.InputError, match=f"{option}=") as raised:
        wayfare.read(path, **arguments)
    assert raised.value.option == option
    assert "--" not in raised.value.cause
    with speaking_to(Front.TERMINAL), pytest.raises(wayfare.InputError, match=in_terminal):
        wayfare.read(path, **arguments)


@pytest.mark.parametrize("arguments", FAULTY_ARGUMENTS, ids=str)
def test_a_faulty_argument_is_the_option(write, arguments):
    with pytest.raises(wayfare.InputError) as raised:
        wayfare.read(write(LINKS), **arguments)
    assert raised.value.option == next(iter(arguments))


def test_warnings_carry_their_option(write):
    with collecting_warnings() as caught:
        wayfare.read(write(LINKS + "B,C,x\n"), skip_bad_rows=True, change_cost=1)
    assert [warning.option for warning in caught] == ["skip_bad_rows", "change_cost"]
