"""How a cycle is shown in a message."""

from collections.abc import Sequence

import numpy as np

from wayfare.kernels.paths.acyclic import Cycle
from wayfare.model.network import Network

MOST_SHOWN = 12
SHOWN_OF_A_LONG_CYCLE = 8


def show_cycle(names: Sequence[str], rows: Sequence[int] = ()) -> str:
    """`A > B > A (rows 2, 3)`, cut short when it is long."""
    shown = list(names)
    if len(names) > MOST_SHOWN:
        shown[SHOWN_OF_A_LONG_CYCLE:] = [f"... {len(names) - SHOWN_OF_A_LONG_CYCLE:,} more ..."]
    cycle = " > ".join([*shown, names[0]])
    if not rows:
        return cycle
    numbers = [str(row) for row in rows[:MOST_SHOWN]]
    if len(rows) > MOST_SHOWN:
        numbers.append("...")
    noun = "rows" if len(rows) > 1 else "row"
    return f"{cycle} ({noun} {', '.join(numbers)})"


def show_links(net: Network, cycle: Cycle) -> str:
    """A cycle of links, starting with the one that comes first in the file."""
    links = cycle.args[0]
    links = np.roll(links, -int(np.argmin(links)))
    return show_cycle(net.places.show(net.links.tail[links]), net.links.rows[links].tolist())
