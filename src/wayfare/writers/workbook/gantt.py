"""A sheet with a Gantt chart: stacked bars, of which the first is invisible and holds the others in place."""

from typing import Any

from wayfare.results.schedule import Schedule
from wayfare.writers.gantt import Bar, bars_of, chart_title, extent
from wayfare.writers.workbook.cells import Sheet

_SHEET = "Gantt"
_SERIAL_OF_1970 = 25569  # as a spreadsheet numbers days
_COLOURS = {"Critical": "#D55E00", "Can wait": "#0072B2", "Summary": "#1C2733", "Milestone": None, "Slack": "#D5DCE3"}
_SERIES = ("Start", *_COLOURS)
# Excel and LibreOffice number the entries of a legend in opposite orders, so none is deleted by its number.
_IN_THE_LEGEND = {"Start": " ", "Milestone": "◆ Milestone"}
_WIDTH, _ROW_HEIGHT, _FRAME_HEIGHT = 1000, 22, 140  # in pixels
_FIRST_COLUMN_OF_DATA = 16  # to the right of the chart
_DATE = "yyyy-mm-dd"


def _lengths(bar: Bar, origin: int) -> list[float | None]:
    """A cell for each series."""
    task = bar.task
    kind = "Critical" if task.critical else "Can wait"
    if task.summary or task.milestone:
        kind = "Summary" if task.summary else "Milestone"
    cells = {"Start": origin + bar.start, kind: bar.finish - bar.start}
    if not task.summary and not task.critical:
        cells["Slack"] = bar.latest_finish - bar.finish
    return [cells.get(name) for name in _SERIES]


def _look(name: str, bars: list[Bar]) -> dict[str, Any]:
    colour = _COLOURS.get(name)
    look: dict[str, Any] = {
        "fill": {"color": colour} if colour else {"none": True},
        "border": {"none": True},
        "gap": 50,
    }
    if name == "Milestone":
        marks = [{"value": "◆"} if bar.task.milestone else {"delete": True} for bar in bars]
        look["data_labels"] = {"value": True, "custom": marks}
    return look


def write_gantt(book: Any, plan: Schedule) -> None:
    bars = bars_of(plan)
    origin = _SERIAL_OF_1970 if plan.calendar else 0
    rows: list[list[object]] = [["Task", *_SERIES]]
    rows += [["  " * bar.depth + bar.task.task, *_lengths(bar, origin)] for bar in bars]
    sheet = Sheet(book, _SHEET)
    left = _FIRST_COLUMN_OF_DATA
    sheet.raw.set_column(left, left, 30)
    sheet.raw.set_column(left + 1, left + 1, 12, book.add_format({"num_format": _DATE if plan.calendar else "General"}))
    for number, cells in enumerate(rows):
        for column, cell in enumerate(cells, left):
            sheet.put(number, column, cell)

    chart = book.add_chart({"type": "bar", "subtype": "stacked"})
    for at, name in enumerate(_SERIES):
        column = left + 1 + at
        ranges = {"categories": [_SHEET, 1, left, len(bars), left], "values": [_SHEET, 1, column, len(bars), column]}
        chart.add_series({"name": _IN_THE_LEGEND.get(name, name), **ranges, **_look(name, bars)})
    first, last = extent(bars)
    span = {"min": origin + first, "max": origin + max(last, first + 1)}
    grid = {"visible": True, "line": {"color": "#E8ECF0"}}
    chart.set_y_axis({"reverse": True, "interval_unit": 1})
    chart.set_x_axis({**span, "num_format": _DATE if plan.calendar else "General", "major_gridlines": grid})
    chart.set_title({"name": chart_title(plan, bars), "name_font": {"size": 13}})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": _WIDTH, "height": _FRAME_HEIGHT + _ROW_HEIGHT * len(bars)})
    sheet.raw.insert_chart(0, 0, chart)
