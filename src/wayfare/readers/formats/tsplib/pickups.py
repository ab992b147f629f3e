"""The pickup-and-delivery files of Dumitrescu and others."""

import re

import numpy as np

from wayfare.model.kinds.benchmark import Benchmark
from wayfare.readers.files.source import Source
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.tsplib.network import complete_network, distances_between, node_order
from wayfare.readers.formats.tsplib.sections import Numbers
from wayfare.readers.options import TableOptions


def is_pickups(source: Source) -> bool:
    number = r"[ \t]+[-+.\deE]+"
    layout = rf"\ufeff?\s*+\d+[ \t]*[\r\n]\s*+1({number}){{2}}[ \t]*[\r\n]\s*+2({number}){{4}}\s"
    return re.match(layout, source.head) is not None


def read_pickups(source: Source, options: TableOptions) -> Benchmark:
    """The node count; the depot as `1 x y`; each other node as `id x y kind partner`, kind 1 a delivery; -999."""
    text = source.text(options).rstrip()
    numbers = Numbers(text.removesuffix("-999"), 1, source.name)
    size = int(min(numbers.values[0], 1e18))
    numbers.need(5 * size - 1, f"a file of {size:,} nodes")
    order = node_order(numbers, start=4, width=5, first=2)
    records = numbers.values[4:].reshape(-1, 5)
    kinds = records[:, 3]
    partners = records[:, 4]
    numbers.refuse((kinds != 0) & (kinds != 1), "0 for a pickup or 1 for a delivery", start=7, stride=5)
    partner_records = records[order[np.clip(partners - 2, 0, size - 2).astype(np.int64)]]
    unpaired = (
        (partner_records[:, 0] != partners)
        | (partner_records[:, 4] != records[:, 0])
        | (partner_records[:, 3] == kinds)
    )
    numbers.refuse(unpaired, "a partner of the other kind that names this node", start=8, stride=5)
    points = np.vstack([numbers.values[2:4], records[order, 1:3]])
    before, after = ((ends[kinds == 0] - 1).astype(np.int32) for ends in (records[:, 0], partners))
    rows = np.concatenate([numbers.rows[1:2], numbers.rows[4::5][order]])
    return complete_network(
        source.name,
        distances_between(points, "EUC_2D", source.name),
        rows,
        points,
        returns=True,
        before=before,
        after=after,
    )


PICKUPS = Format("a pickup-and-delivery benchmark", is_pickups, network=read_pickups)
