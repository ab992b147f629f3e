"""Small made-up files, each in the shape of a real one, and what a command on them must give."""

import contextlib
import json
import shlex
from dataclasses import dataclass

import pytest

from tests.support.manual import ROOT

FOLDER = ROOT / "tests" / "fixtures" / "cases"


@dataclass(frozen=True)
class Says:
    text: str


def check_case(cli, command, expected):
    """`expected` is the cost, "none" where no answer exists, or `Says(text)` for a part of what is printed."""
    with contextlib.chdir(FOLDER):
        done = cli(*shlex.split(command), *([] if isinstance(expected, Says) else ["--json"]))
    if isinstance(expected, Says):
        assert expected.text in done.out + done.err
    elif expected == "none":
        assert done.code == 1, done.out + done.err
    else:
        assert done.code == 0, done.err
        assert json.loads(done.out)["cost"] == pytest.approx(expected, rel=1e-12)
    return done
