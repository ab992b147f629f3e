"""Results as an HTML table."""

from html import escape

from wayfare.results.result import Result
from wayfare.writers.text.columns import show
from wayfare.writers.text.footnotes import footnotes

SHOWN_ROWS = 60
SHOWN_COLUMNS = 30


def _row(tag: str, values: list[object]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(show(value))}</{tag}>" for value in values[:SHOWN_COLUMNS]) + "</tr>"


def to_html(result: Result) -> str:
    table = result.to_arrow()
    columns = [column[:SHOWN_ROWS].to_pylist() for column in table.columns[:SHOWN_COLUMNS]]
    body = "".join(_row("td", list(cells)) for cells in zip(*columns, strict=True))
    caption = repr(result).removeprefix("<").removesuffix(">")
    if len(table) > SHOWN_ROWS or table.num_columns > SHOWN_COLUMNS:
        caption += f" (part of {len(table):,} rows and {table.num_columns:,} columns)"
    caption = ". ".join([caption, *footnotes(result)])
    # The class keeps a notebook from reading dollar signs in names as mathematics.
    return (
        f'<table class="tex2jax_ignore mathjax_ignore"><caption>{escape(show(caption))}</caption>'
        f"<thead>{_row('th', table.column_names)}</thead><tbody>{body}</tbody></table>"
    )
