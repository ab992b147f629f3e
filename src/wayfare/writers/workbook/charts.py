"""A spreadsheet's own chart, for the answers that one helps to read. It draws on the cells of the result."""

from typing import Any

from wayfare.results.journeys import Journeys
from wayfare.results.matrix import Matrix
from wayfare.results.result import Result
from wayfare.results.trip import Trip
from wayfare.results.trips import Trips
from wayfare.writers.text.totals import cost_title, penalties, titled
from wayfare.writers.workbook.cells import Sheet

_MOST_BARS = 60
_COLOURS = ("#3B6EA5", "#E08A3C", "#5B9E6F", "#B5525C", "#7D6BB0", "#4FA3B5", "#A58A3B", "#8C8C8C")
_GRID = {"visible": True, "line": {"color": "#E3E3E3"}}
_WIDTH = 720  # pixels, as are the next two
_FRAME_HEIGHT = 150
_BAR_HEIGHT = 22


def _as_text(name: str) -> str:
    """XlsxWriter would take a name such as `a!B1` for a reference to a cell."""
    return name.replace("!", " ")


def _bars(sheet: Sheet, title: str, label: str, parts: list[str]) -> Any:
    """A bar for each row, from top to bottom, stacked from `parts`."""
    if not {label, *parts} <= set(sheet.headers):  # as on a driver's sheet, whose rows are no legs
        return None
    chart = sheet.book.add_chart({"type": "bar", "subtype": "stacked"})
    for position, header in enumerate(parts):
        fill = {"color": _COLOURS[position % len(_COLOURS)]}
        series = {"name": sheet.header_cell(header), "values": sheet.cells_under(header), "fill": fill, "gap": 50}
        chart.add_series({**series, "categories": sheet.cells_under(label)})
    chart.set_y_axis({"reverse": True, "interval_unit": 1})
    chart.set_x_axis({"major_gridlines": _GRID, "min": 0})
    chart.set_legend({"position": "bottom"} if len(parts) > 1 else {"none": True})
    return _finished(chart, title, _FRAME_HEIGHT + _BAR_HEIGHT * max(sheet.row_count, 6))


def _finished(chart: Any, title: str, height: int) -> Any:
    chart.set_title({"name": _as_text(title), "name_font": {"size": 12}})
    chart.set_size({"width": _WIDTH, "height": height})
    return chart


def _cost_of_legs(trip: Trip, sheet: Sheet) -> Any:
    """Where the cost is a plain sum of columns, each is a part of the bar."""
    net = trip.network
    terms = list(net.cost_terms)
    adds_up = len(terms) > 1 and all(
        weight == 1 and name in sheet.headers and name != "cost" and net.measure(name)[1].unit == net.cost.unit
        for name, weight in net.cost_terms.items()
    )
    parts = [name for name in terms if net.measure(name)[1].links[trip.links].any()] if adds_up else ["cost"]
    if any(trip.change_units(net.cost).values()):
        parts.append("change_cost")
    title = f"The {cost_title(net, bool(penalties(trip)))} of each leg, by where it ends"
    return _bars(sheet, title, "to", parts or ["cost"])


def _front(trips: Trips, sheet: Sheet) -> Any:
    net = trips.network
    measure = trips.against[0]
    header = titled(measure, net.measure(measure)[1]) if measure in trips[0].totals else measure
    cost = titled("cost", net.cost)
    if isinstance(trips, Journeys):  # their table tells an arrival as a duration too
        header, cost = "minutes" if measure == "arrival" else measure, "cost"
    if not {header, cost} <= set(sheet.headers):
        return None
    chart = sheet.book.add_chart({"type": "scatter"})
    marker = {"type": "circle", "size": 8, "fill": {"color": _COLOURS[0]}, "border": {"none": True}}
    chart.add_series({"categories": sheet.cells_under(header), "values": sheet.cells_under(cost), "marker": marker})
    chart.set_x_axis({"name": _as_text(header), "major_gridlines": _GRID})
    chart.set_y_axis({"name": _as_text(cost), "major_gridlines": _GRID})
    chart.set_legend({"none": True})
    return _finished(chart, "The routes that no other beats", 380)


def chart_of(result: Result, sheet: Sheet) -> Any:
    """None where a chart would say nothing, or be too crowded."""
    if sheet.row_count < 2:
        return None
    if isinstance(result, Trips) and result.against:
        return _front(result, sheet)
    if sheet.row_count > _MOST_BARS:
        return None
    if isinstance(result, Trips):
        return _bars(sheet, "The cost of each route", "route", [titled("cost", result.network.cost)])
    if isinstance(result, Trip):
        return _cost_of_legs(result, sheet)
    return None


def shade(result: Result, sheet: Sheet) -> None:
    """The cells of a matrix grow darker with their cost."""
    if isinstance(result, Matrix) and not result.long and sheet.row_count and len(sheet.headers) > 1:
        scale = {"type": "2_color_scale", "min_color": "#FFFFFF", "max_color": "#8FB4DC"}
        sheet.raw.conditional_format(1, 1, sheet.row_count, len(sheet.headers) - 1, scale)
        sheet.raw.freeze_panes(1, 1)
