"""The table of options agrees with the functions, and feeds every front."""

import ast
import inspect
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import wayfare
from tests.support.reference import FUNCTIONS, entries_of, sections_of
from wayfare.api import ReadingOptions
from wayfare.options import NEEDED, Front, options_of, speaking_to, spelled
from wayfare.options.table import HOW_TO_READ_A_TABLE

PUBLIC_FUNCTIONS = [name for name in wayfare.__all__ if inspect.isfunction(getattr(wayfare, name))]
SOURCE = Path(wayfare.__file__).parent


@pytest.mark.parametrize("name", PUBLIC_FUNCTIONS)
def test_a_signature_has_the_options_of_the_table_with_their_defaults(name):
    defaults = {}
    for parameter in inspect.signature(getattr(wayfare, name)).parameters.values():
        assert "Any" not in str(parameter.annotation), parameter
        if parameter.kind is parameter.VAR_KEYWORD:
            assert set(ReadingOptions.__annotations__) == {option.name for option in HOW_TO_READ_A_TABLE}
            defaults |= {option.name: option.default for option in HOW_TO_READ_A_TABLE}
        else:
            defaults[parameter.name] = NEEDED if parameter.default is parameter.empty else parameter.default
    assert defaults == {option.name: option.default for option in options_of(name) if option.in_python}


@pytest.mark.parametrize("name", PUBLIC_FUNCTIONS)
def test_help_describes_arguments_result_and_errors(name):
    sections = sections_of(getattr(wayfare, name))
    assert set(entries_of(sections["Args"])) == {option.name for option in options_of(name) if option.in_python}
    assert sections["Returns"].strip()
    assert set(entries_of(sections["Raises"])) & set(wayfare.__all__)
    assert any(name in names for names in FUNCTIONS.values())


A_NEW_OPTION = """
import json
from wayfare.options import Kind, Option, table
table.OPTIONS += (Option("scenic", Kind.SWITCH, "Prefer a view.", ("route",), False, label="Scenic"),)

import wayfare
from wayfare.cli.main import run
from wayfare.options.commands import command_for
from wayfare.web.forms import question_forms
from wayfare.web.server import create_app

real, received = wayfare.route, []
def route(net, scenic=False, **arguments):
    received.append(scenic)
    return real(net, **arguments)
route.__doc__ = real.__doc__
wayfare.route = route

net = wayfare.read("links.csv", two_way=True)
run(command_for("route", "links.csv", {"two_way": True}, {"origin": "A", "destination": "B", "scenic": True}))
print(json.dumps({
    "planner": received,
    "schema": create_app().openapi()["components"]["schemas"]["Route"]["properties"]["scenic"]["description"],
    "page": [field["label"] for field in question_forms(net)[0]["fields"]][-1],
    "help": "scenic: Prefer a view." in real.__doc__,
}))
"""


def test_one_new_row_reaches_every_front(write):
    folder = write("from,to,cost\nA,B,1\n").parent
    done = subprocess.run([sys.executable, "-c", A_NEW_OPTION], cwd=folder, capture_output=True, text=True, check=True)
    reached = json.loads(done.stdout.splitlines()[-1])
    assert reached == {"planner": [True], "schema": "Prefer a view.", "page": "Scenic", "help": True}


@pytest.mark.parametrize(
    ("front", "expected"),
    [
        (Front.TERMINAL, ["--cost", "--cost 'Time (h)'", "--two-way", "--month-first", "--column from=NAME"]),
        (Front.PYTHON, ["cost=", "cost='Time (h)'", "two_way=True", "day_first=False", "columns={'from': 'NAME'}"]),
        (
            Front.PAGE,
            [
                "“Price”",
                "“Price”",
                "“Links run both ways”",
                "--month-first (on the command line)",
                "“Role”",
            ],
        ),
    ],
)
def test_each_front_spells_options_its_own_way(front, expected):
    mentions = [("cost",), ("cost", "Time (h)"), ("two_way",), ("day_first", False), ("columns", {"from": "NAME"})]
    with speaking_to(front):
        assert [spelled(*mention) for mention in mentions] == expected


def test_one_error_as_the_terminal_and_python_see_it(cli, write):
    path = write("from,to,km,hours\nA,B,1,2\n")
    assert "--cost" in cli("route", path, "A", "B").err
    with pytest.raises(wayfare.InputError, match="cost=") as caught:
        wayfare.read(path)
    assert (caught.value.option, "--" in str(caught.value)) == ("cost", False)


def strings_and_named_options(path):
    tree = ast.parse(path.read_text())
    docstrings = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    strings, named = [], []
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and id(node) not in docstrings:
            strings.append(node.value)
        elif isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("spelled", "concerning") and node.args:
            named.append(node.args[0])
        elif isinstance(node, ast.keyword) and node.arg == "option":
            named.append(node.value)
    return strings, [node.value for node in named if isinstance(node, ast.Constant) and node.value]


def test_code_below_the_command_line_holds_no_flags_and_names_only_real_options():
    flags, named = [], set()
    for path in SOURCE.rglob("*.py"):
        strings, options = strings_and_named_options(path)
        named.update(options)
        if path.parent.name not in ("cli", "options"):
            flags += [(path.name, text) for text in strings if re.search(r"(^|[\s(])--[a-z]", text)]
    assert flags == []
    assert named
    only_in_python = inspect.signature(wayfare.Network.with_measure).parameters
    assert all(map(spelled, named.difference(only_in_python)))
