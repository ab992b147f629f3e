"""What a visitor does on the page."""

from playwright.sync_api import expect


def settle(page):
    expect(page.locator("#busy")).to_be_empty()


def drop(page, *paths, **texts):
    """Drops files together: those at `paths`, and a CSV file for each of the `texts`."""
    contents = {path.name: path.read_bytes() for path in paths} | {
        f"{name}.csv": text.encode() for name, text in texts.items()
    }
    page.set_input_files("#file", [{"name": name, "mimeType": "", "buffer": data} for name, data in contents.items()])
    settle(page)


def fill(page, **fields):
    for label, value in fields.items():
        page.locator("#question").get_by_label(label.replace("_", " "), exact=True).fill(value)


def plan(page):
    page.click("#plan")
    settle(page)


def total(page):
    return page.locator(".total span").nth(1)


def download(page, extension):
    page.get_by_label("File format").select_option(extension)
    with page.expect_download() as started:
        page.get_by_role("button", name="Download", exact=True).click()
    return started.value.path()


def _middle_of(page, picture, trace, position):
    dot = page.locator(f"{picture} .scatterlayer .trace").nth(trace).locator(".point").nth(position)
    box = dot.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def click_point(page, *which):
    page.mouse.move(*_middle_of(page, *which))
    expect(page.locator(".hovertext")).to_be_visible()
    page.mouse.click(*_middle_of(page, *which))
