"""A clean CSV file with text names becomes a network."""

import tempfile
from pathlib import Path

from benchmarks.measuring import in_own_process, megabytes, timed
from benchmarks.networks import random_arcs
from benchmarks.report import COMPARISON_COLUMNS, compare, header, next_header, row, time_and_memory


def write_links(folder, count):
    path = Path(folder, f"{count}.csv")
    links = zip(*(part.tolist() for part in random_arcs(count)), strict=True)
    rows = [f"Town {tail:06},Town {head:06},{cost / 100}\n" for tail, head, cost in links]
    path.write_text("from,to,cost\n" + "".join(rows))
    return path


def read_with(who, path):
    """The best time with the peak memory of the first read, and how much of that memory the imports took."""
    if who == "Wayfare":
        from wayfare import read

        def call():
            return len(read(path).links)

        count_links = int
    else:
        import networkx
        import pandas

        def call():
            return networkx.from_pandas_edgelist(pandas.read_csv(path), "from", "to", "cost", networkx.DiGraph)

        count_links = networkx.DiGraph.number_of_edges

    imports = megabytes()
    first = timed(call, repeats=1, then=count_links)
    best = timed(call, repeats=3, then=count_links)
    return best._replace(megabytes=first.megabytes), imports


def run():
    with tempfile.TemporaryDirectory() as folder:
        small, _ = in_own_process(read_with, "Wayfare", write_links(folder, 100_000))
        path = write_links(folder, 1_000_000)
        ours, our_imports = in_own_process(read_with, "Wayfare", path)
        theirs, their_imports = in_own_process(read_with, "pandas", path)
    header(*COMPARISON_COLUMNS)
    row("Reading 100,000 links", time_and_memory(small), "", "")
    compare("Reading 1,000,000 links", ours, "pandas and NetworkX", theirs)

    share_beyond_imports = (ours.megabytes - our_imports) / (theirs.megabytes - their_imports)
    next_header("Memory for 1,000,000 links", "Wayfare's, as a share of the peers'")
    row("The whole process", f"{ours.megabytes / theirs.megabytes:.2f}")
    row("Beyond the imports", f"{share_beyond_imports:.2f}")
