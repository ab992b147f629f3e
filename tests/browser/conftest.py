"""The page in the system's Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.serving import serving

expect.set_options(timeout=45_000)


@pytest.fixture(scope="module")
def address():
    with serving() as server:
        yield server.address


@pytest.fixture(scope="module")
def browser():
    found = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    assert found, "install Chromium (apt install chromium), or name it in the variable CHROMIUM"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found)


@pytest.fixture
def page(browser, address, request):
    """Fails on a script error, and on any request to another host, which is never sent.

    Where the variable SCREENSHOTS names a folder, the page as each test leaves it is saved there, at two widths.
    """
    page = browser.new_page(viewport={"width": 1366, "height": 800}, permissions=["clipboard-read", "clipboard-write"])
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
    page.route(
        lambda url: not url.startswith(("http://127.0.0.1:", "file:")),
        lambda route: (faults.append(route.request.url), route.abort()),
    )
    page.goto(address)
    yield page
    if folder := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=f"{folder}/{request.node.name}.png")
        page.set_viewport_size({"width": 390, "height": 800})
        page.wait_for_timeout(800)
        page.screenshot(path=f"{folder}/{request.node.name}-phone.png", full_page=True)
    page.close()
    assert faults == []
