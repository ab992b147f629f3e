import os
import subprocess
import sys
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from tests.support.manual import DATA, ROOT
from wayfare.cli.main import run

QUICK = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=150, derandomize=True, **QUICK)
settings.register_profile("thorough", max_examples=4000, **QUICK)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(scope="session")
def data():
    if not DATA.is_dir():
        pytest.skip("the public data sets are missing: name their folder in WAYFARE_DATA")
    return DATA


@pytest.fixture(scope="session")
def examples():
    return ROOT / "examples"


@pytest.fixture
def write(tmp_path):
    """Makes a file, and returns its path."""

    def make(content, name="links.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        return path

    return make


@pytest.fixture
def cli(capsys):
    """Runs a command in this process."""

    def call(*arguments):
        code = 0
        try:
            run([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        out, err = capsys.readouterr()
        return SimpleNamespace(code=code, out=out, err=err)

    return call


@pytest.fixture(scope="session")
def process():
    """Runs a command as a process of its own."""

    def call(*arguments, env=None, **settings):
        command = [sys.executable, "-m", "wayfare", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, env={**os.environ, **(env or {})}, timeout=100, **settings)

    return call
