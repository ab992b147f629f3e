"""How a cycle is shown in a message."""

from collections.abc import Sequence

import numpy as np

from wayfare.kernels.paths.acyclic import Cycle
from wayfare.model.network import Network


def show_cycle(names: Sequence[str], rows: Sequence[int] = ()) -> str:
    """`A > B > A (rows 2, 3)`, cut short when it is long."""
    shown = [*names, names[0]] if len(names) <= 12 else [*names[:8], f"... {len(names) - 8:,} more ...", names[0]]
    where = f" (row{'s' * (len(rows) > 1)} {', '.join(map(str, rows[:12]))}{', ...' * (len(rows) > 12)})"
    return " > ".join(shown) + where * bool(rows)


def show_links(net: Network, cycle: Cycle) -> str:
    links = np.roll(cycle.args[0], -int(np.argmin(cycle.args[0])))
    return show_cycle(net.places.show(net.links.tail[links]), net.links.rows[links].tolist())
