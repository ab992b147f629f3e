"""What every question does around its planner: read, show progress, print or write."""

import os
import sys
from collections.abc import Callable
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

import click

import wayfare
from wayfare import progress
from wayfare.cli.display import showing_progress
from wayfare.cli.options import Flags
from wayfare.extras import require

if TYPE_CHECKING:
    from wayfare.model.network import Network
    from wayfare.readers.options import TableOptions
    from wayfare.results.result import Result


def read_network(source: str, reading: Flags) -> "Network":
    net = wayfare.read(source, **reading)
    progress.report("Searching")
    return net


def side_options(reading: Flags) -> "TableOptions":
    """The reading flags as they apply to a stops or queries file."""
    from wayfare.api import ReadingOptions, table_options

    return table_options({name: reading[name] for name in ReadingOptions.__annotations__}).for_another_file()


def print_result(result: "Result", as_json: bool, full: bool) -> None:
    from wayfare.writers.tables import to_json
    from wayfare.writers.text import lines

    if as_json:
        print(to_json(result.to_dict(), indent=2 if sys.stdout.isatty() else None))
        return
    styled = sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    print(
        "\n".join(
            click.style(line.text, bold=True) if styled and line.strong else line.text for line in lines(result, full)
        )
    )


def answer(ask: Callable[[], "Result"], output: Flags) -> None:
    from wayfare.readers.files.source import tracking_files
    from wayfare.writers.atomic import check_destination
    from wayfare.writers.files import format_of, save

    files = [file for file in (output["file"], output["plot"]) if file]
    if output["plot"]:
        format_of(output["plot"], [".html"])
    for file in files:
        if format_of(file) == ".html":
            require("plotly")
        check_destination(file)
    with showing_progress(), tracking_files() as inputs:
        result = ask()
        for file in files:
            progress.report(f"Writing {file}")
            save(result, file, inputs)
    print_result(result, output["as_json"], output["full"])


def answer_in_bulk(ask: Callable[[Any, str | None], "Result"], scheduler: str | None, output: Flags) -> None:
    """For a question that takes a Dask client, and writes its own file as it goes."""
    if output["plot"]:
        raise click.UsageError("--plot cannot draw a batch, or a matrix from a cluster")
    with ExitStack() as closing:
        client = None
        if scheduler:
            from wayfare.cluster import connected

            client = closing.enter_context(connected(scheduler))
        answer(lambda: ask(client, output["file"]), {**output, "file": None})
