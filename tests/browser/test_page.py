"""The parts of the page."""

import csv
import shlex

import pytest
from playwright.sync_api import expect

from tests.browser.browsing import click_point, download, drop, fill, plan, settle, total
from tests.support.serving import serving

LINKS = "Start,Finish,mode,price,hours\nA,<b>x</b>,rail,5,9\nA,<b>x</b>,road,9,2\n<b>x</b>,C,rail,1,1\n"


def test_from_upload_to_download(page, cli, write, monkeypatch):
    drop(page, links=LINKS)
    expect(page.get_by_label("Role of Finish")).to_have_value("to")
    expect(page.locator("#understood")).to_contain_text("3 places, 3 links, 2 modes")
    page.get_by_label("Cost of a change").fill("3")
    fill(page, From="A", To="C")
    page.get_by_text("More options").click()
    page.get_by_label("Most hours").fill("5")
    plan(page)
    expect(total(page)).to_have_text("13")
    assert [row["mode"] for row in csv.DictReader(download(page, "csv").read_text().splitlines())] == ["road", "rail"]
    page.get_by_role("button", name="Copy command").click()
    expect(page.locator("#copy")).to_have_text("Copied")
    monkeypatch.chdir(write(LINKS).parent)
    assert cli(*shlex.split(page.evaluate("navigator.clipboard.readText()"))[1:], "--json").out.startswith(
        '{"cost": 13,'
    )


def test_a_name_stays_text_and_can_be_clicked(page):
    drop(page, links=LINKS)
    expect(page.locator("#picture .annotation", has_text="<b>x</b>")).to_be_visible()
    settle(page)
    click_point(page, "#picture", 1, 1)
    expect(page.locator(".hovertext")).to_have_text("<b>x</b>")
    expect(page.get_by_label("From", exact=True)).to_have_value("<b>x</b>")
    page.get_by_label("To", exact=True).fill("C")
    page.keyboard.press("Enter")
    expect(page.locator("#itinerary")).to_contain_text("<b>x</b> → C")
    assert page.locator("b").count() == 0


@pytest.mark.parametrize(
    ("example", "caption"),
    [
        ("shipping", "Route from Antwerp to Marseille: 1420"),
        ("concerts", "Round trip from Toronto"),
        ("deliveries", "Tour from Depot: 49"),
        ("sights", "by rising year: 75"),
        ("project", "Critical path: 38"),
        ("courses", "203 hours, 41 days"),
    ],
)
def test_each_question(page, example, caption):
    page.select_option("#example", example)
    expect(page.locator("#caption")).to_contain_text(caption)
    expect(page.locator("#picture .point").first).to_be_visible()


def test_a_point_of_the_trade_off_shows_its_route(page):
    page.select_option("#example", "shipping")
    expect(total(page)).to_have_text("1420")
    page.select_option("#kind", "trade-off")
    expect(page.get_by_label("Against")).to_have_value("hours")
    page.click("#plan")
    expect(page.locator("#chosen-caption")).to_contain_text("1420")
    settle(page)
    page.wait_for_function("() => Math.abs(picture._fullLayout.height - picture.clientHeight) < 2")
    click_point(page, "#picture", 0, 2)
    expect(total(page)).to_have_text("1830")


def test_a_bad_file_names_its_row(page):
    drop(page, links="from,to,cost\nA,B,1\nB,C,-2\n")
    expect(page.locator("#file-error")).to_contain_text("links.csv, row 3, column 'cost'")
    page.get_by_role("button", name="Leave those rows out").click()
    expect(page.locator("#understood")).to_contain_text("1 link")


def test_what_a_file_leaves_open_is_asked(page):
    drop(page, links="here;there;price\nA;B;1.200\n")
    expect(page.locator("#choice")).to_contain_text("Which column is which?")
    for header, role in (("here", "from"), ("there", "to")):
        page.get_by_label(f"Role of {header}").select_option(role)
        settle(page)
    page.get_by_role("button", name="A comma").click()
    page.get_by_role("button", name="Yes, both ways").click()
    settle(page)
    fill(page, From="B", To="A")
    plan(page)
    expect(total(page)).to_have_text("1200")


def test_files_dropped_together_survive_a_reload_with_a_closed_link(page, examples, cli, monkeypatch):
    drop(page, *(examples / "shipping" / f"{name}.csv" for name in ("changes", "places", "links")))
    page.get_by_label("Links run both ways").check()
    fill(page, From="Rotterdam", To="Milan")
    plan(page)
    expect(total(page)).to_have_text("890")
    page.get_by_label("Close a link").select_option(index=1)
    expect(page.locator("#answer-warnings")).to_contain_text("With every link open it costs 890")
    dearer = total(page).inner_text()
    settle(page)
    page.reload()
    expect(total(page)).to_have_text(dearer)
    monkeypatch.chdir(examples / "shipping")
    command = shlex.split(page.locator("#command").inner_text())
    assert cli(*command[1:], "--json").out.startswith(f'{{"cost": {dearer},')
    assert dearer != "890"


@pytest.mark.parametrize(
    ("question", "label", "typed", "shown"),
    [("batch", "Table of trips", "from\tto\nRotterdam\tMilan", "890"), ("matrix", "From", "Milan", "890")],
)
def test_many_routes(page, question, label, typed, shown):
    page.select_option("#example", "shipping")
    expect(total(page)).to_have_text("1420")
    page.select_option("#kind", question)
    page.locator("#question").get_by_label(label, exact=True).fill(typed)
    plan(page)
    expect(page.locator("#table")).to_contain_text(shown)


def test_a_diagram_keeps_its_layout_and_cuts_no_label(page):
    long_name = "The old warehouse at the far end of the northern harbour"
    drop(page, links=f"from,to,km\nA,B,1\nB,C,1\nC,{long_name},1\n{long_name},C,1\nC,B,1\nB,A,1\n")
    layouts = []
    for origin, destination in (("A", long_name), ("C", "A")):
        fill(page, From=origin, To=destination)
        plan(page)
        layouts.append(sorted(page.evaluate("picture.layout.annotations.map(({ x, y }) => [x, y])")))
    assert layouts[0] == layouts[1]
    label = page.locator("#picture .annotation", has_text="harbour")
    box, frame = label.bounding_box(), page.locator("#picture").bounding_box()
    assert frame["x"] <= box["x"] <= box["x"] + box["width"] <= frame["x"] + frame["width"]


def test_the_button_covers_no_field(page):
    page.select_option("#example", "deliveries")
    expect(total(page)).to_have_text("49")
    fields, button = page.locator(".controls").bounding_box(), page.locator("#plan").bounding_box()
    assert fields["y"] + fields["height"] <= button["y"] <= 800 - button["height"]


def test_tiles_come_only_from_the_server_that_was_named(page):
    asked = []
    page.route("http://127.0.0.1:9/**", lambda route: (asked.append(route.request.url), route.abort()))
    with serving("--tiles", "http://127.0.0.1:9/{z}/{x}/{y}.png") as server:
        page.goto(server.address)
        with page.expect_request("http://127.0.0.1:9/**"):
            page.select_option("#example", "shipping")
        settle(page)
    assert all(address.endswith(".png") and "{" not in address for address in asked)
    assert asked


def test_by_keyboard_at_phone_width_with_errors_beside_their_field(page):
    page.set_viewport_size({"width": 360, "height": 740})
    page.select_option("#example", "shipping")
    expect(total(page)).to_have_text("1420")
    origin = page.get_by_label("From", exact=True)
    origin.fill("Rot")
    expect(page.locator("#names option")).to_have_text(["Rotterdam"])
    page.keyboard.type("erdam")
    page.keyboard.press("Enter")
    expect(origin).to_have_accessible_description("no place is named 'Roterdam'; did you mean 'Rotterdam'?")
    origin.fill("Rotterdam")
    page.keyboard.press("Tab")
    page.keyboard.type("Milan\n")
    expect(total(page)).to_have_text("890")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_saved_picture_opens_offline(page, cli, write, tmp_path):
    cli(
        "route", write("from,to,cost\n</script><b>x</b>,B,1\n"), "</script><b>x</b>", "B", "--plot", tmp_path / "a.html"
    )
    page.goto((tmp_path / "a.html").as_uri())
    expect(page.locator(".annotation", has_text="</script><b>x</b>")).to_be_visible()
