"""Installs Wayfare in a new environment outside the checkout, and checks it there.

wheel    the wheel built from the sdist, without extras and then with them
git      the last commit, by a git+file address, with every extra
lowest   the test suite on the lowest declared versions of the dependencies
"""

import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
CHECK = Path(__file__).with_name("check.py")
EXTRAS = ["web", "plot", "proof", "cluster", "maps", "graphs", "fleet"]


def run(*command, cwd=None):
    subprocess.run([str(word) for word in command], check=True, cwd=cwd)


def built_wheel(folder):
    """`build` makes the sdist first, and the wheel from that alone."""
    done = subprocess.run([sys.executable, "-m", "build", "--outdir", folder, ROOT], capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stdout[-5000:] + done.stderr[-5000:])
    return next(folder.glob("*.whl"))


def lowest_versions():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = project["dependencies"] + [one for extra in EXTRAS for one in project["optional-dependencies"][extra]]
    return sorted({one.split(",")[0].replace(">=", "==") for one in declared})


def main(kind, folder):
    venv.create(folder / "env", symlinks=True)
    python, extras = folder / "env/bin/python", ",".join(EXTRAS)
    install = [sys.executable, "-m", "pip", "--python", python, "install", "-q", "--no-compile"]
    if kind == "git":
        run(*install, f"wayfare[{extras}] @ git+file://localhost{ROOT.resolve()}")  # older pips need a host
    elif kind == "lowest":
        run(*install, *lowest_versions())
        run(*install, f"{built_wheel(folder)}[test]", *lowest_versions())
        run(python, "-m", "pytest", "-q", "-n", "auto", "tests", cwd=ROOT)
    else:
        run(*install, wheel := built_wheel(folder))
        run(python, CHECK, "base")
        run(*install, f"{wheel}[{extras}]")
    run(python, CHECK, "extras")


if __name__ == "__main__":
    if sys.argv[1:] not in (["wheel"], ["git"], ["lowest"]):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
