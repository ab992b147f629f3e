"""Draws the manual's pictures anew, from the made-up examples: `python -m tests.browser.pictures`."""

import io
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.browser.browsing import settle, total
from tests.support.manual import ROOT
from tests.support.serving import serving

FOLDER = ROOT / "docs" / "pictures"
SHIPPING = "examples/shipping/links.csv --two-way --places examples/shipping/places.csv"
SAILINGS = "examples/sailings/links.csv --places examples/sailings/places.csv"
COMMANDS = {
    "trade-off": f"route {SHIPPING} --changes examples/shipping/changes.csv Rotterdam Milan --trade-off hours",
    "streets": "tour examples/town/town.osm --stops examples/town/stops.csv --start Depot --return",
    "timetable": f"route {SAILINGS} Leeds Warsaw --depart 2030-03-04T08:00",
    "project": "longest examples/project/shed.csv --start-date 2027-03-01 --workdays Mon-Sat",
    "terms": "curriculum examples/courses/degree.csv --per-term 8",
}


def save(page, name):
    """With few colours, so that the file is small."""
    Image.open(io.BytesIO(page.screenshot())).convert("RGB").quantize(128).save(FOLDER / f"{name}.png", optimize=True)


def main():
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch, serving() as server:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.set_viewport_size({"width": 860, "height": 440})
        for name, command in COMMANDS.items():
            path = Path(scratch, f"{name}.html")
            words = [sys.executable, "-m", "wayfare", *shlex.split(command), "--plot", path]
            subprocess.run(words, cwd=ROOT, check=True, stdout=subprocess.DEVNULL)
            page.goto(path.as_uri())
            page.wait_for_selector(".gtitle")
            save(page, name)
        page.set_viewport_size({"width": 1280, "height": 680})
        page.goto(server.address)
        page.select_option("#example", "shipping")
        expect(total(page)).to_be_visible(timeout=60_000)
        settle(page)
        page.wait_for_timeout(500)  # the backdrop is drawn once the picture rests
        save(page, "page")


if __name__ == "__main__":
    main()
