"""A picture as a Plotly figure, or as one HTML file that holds all it needs."""

import re
from typing import TYPE_CHECKING

from wayfare.extras import require
from wayfare.results.result import Result
from wayfare.writers.figures import figure
from wayfare.writers.tables import to_json

if TYPE_CHECKING:
    import plotly.graph_objects


_PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title><link rel="icon" href="data:,"></head>
<body style="margin: 0"><div id="picture" style="height: 100vh"></div>
<script>{plotly}</script>
<script>Plotly.newPlot("picture", {figure})</script>
</body></html>"""


def plotly_script() -> str:
    return str(require("plotly.offline").get_plotlyjs())


def to_plotly(result: Result) -> "plotly.graph_objects.Figure":
    drawn = figure(result)
    return require("plotly.graph_objects").Figure(drawn["data"], {"template": "none", "height": 600, **drawn["layout"]})


def to_page(result: Result) -> str:
    drawn = figure(result)
    settings = {
        "responsive": True,
        "displaylogo": False,
        "scrollZoom": True,
        "modeBarButtonsToRemove": ["sendChartToCloud"],
    }
    # Escaped, so that no name can close the script element.
    script = re.sub("[<>&]", lambda mark: f"\\u{ord(mark[0]):04x}", to_json({**drawn, "config": settings}))
    return _PAGE.format(title=drawn["layout"]["title"]["text"], plotly=plotly_script(), figure=script)
