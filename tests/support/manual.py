"""The examples in the manual. `python -m tests.support.manual` rewrites their output from what the commands print."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
DATA = Path(os.environ.get("WAYFARE_DATA", ROOT.parent / "shared" / "data")).resolve()
PAGES = [ROOT / "README.md", ROOT / "examples/README.md", *sorted((ROOT / "docs").rglob("*.md"))]
_BLOCK = re.compile(r"(?<=```console\n).*?(?=```)", re.DOTALL)
_COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.MULTILINE)


def furnish(folder):
    """Links what the examples name into an empty folder."""
    for name, target in {"examples": ROOT / "examples", "tests": ROOT / "tests", "data": DATA}.items():
        (folder / name).symlink_to(target)


def with_real_output(text, folder):
    """A page, with what each `$ command` prints when it is run in a furnished folder."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    settings = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "env": {**os.environ, "PATH": path}}

    def rerun(block):
        return "".join(
            found[0] + subprocess.run(found[1], shell=True, cwd=folder, text=True, **settings).stdout
            for found in _COMMAND.finditer(block[0])
        )

    return _BLOCK.sub(rerun, text)


if __name__ == "__main__":
    for page in map(Path, sys.argv[1:] or PAGES):
        with tempfile.TemporaryDirectory() as scratch:
            furnish(Path(scratch))
            page.write_text(with_real_output(page.read_text(), scratch))
