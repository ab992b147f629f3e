"""Five journeys, each from the drop to the download. Three need the public data sets."""

import csv
import json

import openpyxl
from playwright.sync_api import expect

import wayfare
from tests.browser.browsing import download, drop, fill, plan, settle, total

STOPS = [
    ("name", "lat", "lon", "open", "close", "stay", "note"),
    ("Depot", 41.1435, -8.5553, "08:00", "18:00", None, None),
    ("Bakery", 41.1579, -8.6291, "08:00", "09:00", "5min", "back door"),
    ("Clinic", 41.1810, -8.6000, "10:00", "11:00", "10min", None),
    ("Market", 41.1490, -8.6070, "08:00", "12:00", "5min", None),
    ("School", 41.1290, -8.6050, "09:00", "12:00", "5min", "ring twice"),
]


def test_a_rate_sheet_with_a_deadline(page, data):
    path = data / "rate-sheet" / "model data.xlsx"
    drop(page, path)
    expect(page.locator("#choice")).to_contain_text("Which columns add up to the price?")
    expect(page.locator("#file-error")).to_be_hidden()
    headers = page.locator("#sheet thead tr:last-child th").all_inner_texts()
    prices = headers[headers.index("Fixed Freight Cost") : headers.index("Extra Cost") + 1]
    times = [header for header in headers if "(hours)" in header]
    for label in [*(f"Price: {header}" for header in prices), *(f"Time: {header}" for header in times)]:
        page.get_by_label(label, exact=True).check()
        settle(page)
    fill(page, From="Singapore Warehouse", To="Wuxi Warehouse", Depart="2018-02-01", Arrive_by="2018-02-03 12:00")
    plan(page)
    expect(page.locator("#answer")).to_contain_text("2630")
    answer = json.loads(download(page, "json").read_text())
    assert (answer["cost"], answer["arrive"][:16]) == (2630, "2018-02-03T10:00")


def test_a_couriers_stops_on_a_street_map(page, data, tmp_path):
    book = openpyxl.Workbook()
    for row in STOPS:
        book.active.append(row)
    book.save(tmp_path / "stops.xlsx")
    drop(page, data / "osm" / "porto.osm.pbf", tmp_path / "stops.xlsx")
    expect(page.locator("#kind")).to_have_value("tour")
    fill(page, Start="Depot", Depart="08:00")
    page.get_by_label("Return to the start").check()
    plan(page)
    expect(page.locator("#table")).to_contain_text("ring twice")
    expect(page.locator("#footnotes")).to_contain_text("OpenStreetMap")
    assert all(name in download(page, "gpx").read_text() for name in ("Bakery", "School"))


def test_a_journey_on_a_feed(page, data):
    path = data / "gtfs" / "cairns.zip"
    with (data / "gtfs" / "answers.csv").open() as file:
        known = next(row for row in csv.DictReader(file) if "cairns" in row["feed"] and row["arrive"])
    drop(page, path)
    fill(page, From=known["from"], To=known["to"], Depart=known["depart"])
    plan(page)
    expected = wayfare.route(wayfare.read(path), known["from"], known["to"], depart=known["depart"])
    assert json.loads(download(page, "json").read_text())["arrive"] == expected.to_dict()["arrive"]


def test_a_project(page, examples):
    drop(page, examples / "project" / "tasks.csv")
    expect(page.get_by_label("Role of days")).to_have_value("duration")
    page.get_by_label("Start date").fill("2027-03-01")
    plan(page)
    expect(page.locator("#caption")).to_contain_text("38")
    with download(page, "xlsx").open("rb") as file:
        cells = {cell for sheet in openpyxl.load_workbook(file) for row in sheet.values for cell in row}
    assert "Hand over" in cells


def test_a_course_list(page):
    drop(page, courses="course,credits,requires\nAlgebra,5,\nStatistics,5,Algebra\nLogic,5,\nLearning,10,Statistics\n")
    expect(page.locator("#understood")).to_contain_text("4 courses")
    fill(page, Most_in_a_term="10")
    plan(page)
    order = [row["course"] for row in csv.DictReader(download(page, "csv").read_text().splitlines())]
    assert order.index("Algebra") < order.index("Statistics") < order.index("Learning")


def test_points_are_clicked_on_a_map_and_a_street_is_closed(page, examples):
    drop(page, examples / "town" / "town.osm")
    frame = page.locator("#picture").bounding_box()
    for label, across, down in (("From", 0.35, 0.38), ("To", 0.66, 0.63)):
        page.mouse.click(frame["x"] + across * frame["width"], frame["y"] + down * frame["height"])
        expect(page.locator("#question").get_by_label(label, exact=True)).not_to_be_empty()
    plan(page)
    before = total(page).inner_text()
    page.get_by_label("Close a link").select_option(index=2)
    settle(page)
    expect(page.locator("#answer-warnings")).to_contain_text(f"With every link open it costs {before}")
    expect(page.locator("#answer-warnings")).to_contain_text("A point now joins another link")
    assert total(page).inner_text() != before


def test_closing_a_street_between_two_points_costs_more(page, examples):
    drop(page, examples / "town" / "town.osm")
    for label, point in (("From", "@49.99991,-19.9986"), ("To", "@50.00342,-19.9872")):
        page.locator("#question").get_by_label(label, exact=True).fill(point)
    plan(page)
    before = total(page).inner_text()
    page.get_by_label("Close a link").select_option(index=2)
    settle(page)
    expect(page.locator("#answer-warnings")).to_contain_text(f"With every link open it costs {before}")
    expect(page.locator("#answer-warnings")).not_to_contain_text("A point now joins")
    assert float(total(page).inner_text()) > float(before)
