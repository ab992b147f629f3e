"""What every question does around its planner: read, show progress, print or write."""

import os
import sys
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

import wayfare
from wayfare import progress
from wayfare.cli.command import Given
from wayfare.cli.display import showing_progress
from wayfare.extras import require
from wayfare.options.table import HOW_TO_READ_A_TABLE

if TYPE_CHECKING:
    from wayfare.model.network import Network
    from wayfare.readers.options import TableOptions
    from wayfare.results.result import Result


def read_network(given: Given) -> "Network":
    net = wayfare.read(given.own["network"], **given.reading)
    progress.report("Searching")
    return net


def options_for_side_file(given: Given) -> "TableOptions":
    """The reading flags as they apply to a file of stops or queries."""
    from wayfare.api import table_options

    reading = {option.name: given.reading.get(option.name) for option in HOW_TO_READ_A_TABLE}
    return table_options(reading).for_another_file()


def _terminal_takes_styles() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def print_result(result: "Result", as_json: bool, full: bool) -> None:
    from wayfare.writers.tables import to_json
    from wayfare.writers.text.results import whole_text

    if as_json:
        print(to_json(result.to_dict(), indent=2 if sys.stdout.isatty() else None))
        return
    styled = _terminal_takes_styles()
    texts = [
        click.style(line.text, bold=True) if styled and line.strong else line.text for line in whole_text(result, full)
    ]
    print("\n".join(texts))


def _files_to_write(given: Given) -> list[str]:
    """Checks them first, so that a long search is not lost to a mistyped name."""
    from wayfare.writers.atomic import check_destination
    from wayfare.writers.files import format_of

    if given.own["plot"]:
        format_of(given.own["plot"], [".html"])
    files = [file for file in (given.own["file"], given.own["plot"]) if file]
    for file in files:
        if format_of(file) == ".html":
            require("plotly")
        check_destination(file)
    return files


def answer(given: Given, ask: Callable[[], "Result"]) -> None:
    from wayfare.readers.files.source import tracking_files
    from wayfare.writers.files import save

    files = _files_to_write(given)
    with showing_progress(), tracking_files() as inputs:
        result = ask()
        for file in files:
            progress.report(f"Writing {file}")
            save(result, file, inputs)
    print_result(result, given.own["as_json"], given.own["full"])


def answer_in_bulk(given: Given, ask: Callable[[Any, str | None], "Result"]) -> None:
    """For a question that takes a Dask client and a file, which it writes as it goes."""
    if given.own["plot"]:
        raise click.UsageError("--plot cannot draw a batch, or a matrix from a cluster")
    with ExitStack() as closing:
        client = None
        if given.own["scheduler"]:
            from wayfare.cluster import connected

            client = closing.enter_context(connected(given.own["scheduler"]))
        without_file = replace(given, own={**given.own, "file": None})
        answer(without_file, lambda: ask(client, given.own["file"]))
