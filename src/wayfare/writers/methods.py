"""The work behind the methods of results and networks. This module fulfils `wayfare.output.Writers`.

Each function imports its own writer: printing a trip should not wait for the code that draws maps.
"""

from typing import TYPE_CHECKING

from wayfare.model.network import Network
from wayfare.output import FilePath
from wayfare.results.info import Info
from wayfare.results.result import Result

if TYPE_CHECKING:
    import networkx
    import plotly.graph_objects


def result_as_text(result: Result) -> str:
    from wayfare.writers.text.results import plain_text

    return plain_text(result)


def result_as_html(result: Result) -> str:
    from wayfare.writers.notebook import to_html

    return to_html(result)


def save_result(result: Result, path: FilePath) -> None:
    from wayfare.writers.files import save

    save(result, path)


def plot_result(result: Result, path: FilePath | None) -> "plotly.graph_objects.Figure":
    from wayfare.writers.figures.page import to_plotly
    from wayfare.writers.files import format_of, save

    if path is not None:
        format_of(path, [".html"])
        save(result, path)
    return to_plotly(result)


def describe_network(net: Network) -> Info:
    return Info(net)


def save_network(net: Network, path: FilePath) -> None:
    from wayfare.writers import saved

    saved.save_network(net, path)


def network_as_graph(net: Network) -> "networkx.MultiDiGraph":
    from wayfare.writers.graphs import to_networkx

    return to_networkx(net)
