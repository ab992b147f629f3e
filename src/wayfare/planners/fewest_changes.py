"""Among equally cheap links along the same places, takes those with the fewest changes of mode."""

from collections.abc import Sequence

import numpy as np

from wayfare.kernels.paths.staying import Staying
from wayfare.model.base.arrays import Indices, Ints, Units
from wayfare.model.links import TWO_WAY
from wayfare.model.measures.amounts import Amounts
from wayfare.model.network import Network


def _rings(net: Network, also_equal: Sequence[Amounts]) -> Ints | None:
    """For each step, the next that may stand in for it. None if no step has a stand-in."""
    links = net.links
    usable = np.stack([np.ones(len(links), np.bool_), links.direction == TWO_WAY], axis=1).ravel()
    usable[links.turns.steps] = False  # a restriction is about that very link
    steps = np.flatnonzero(usable)
    ends = links.entered(steps ^ 1).astype(np.int64) << 32 | links.entered(steps)
    _, pair, counts = np.unique(ends, return_inverse=True, return_counts=True)
    steps, ends = steps[counts[pair] > 1], ends[counts[pair] > 1]
    if len(steps) == 0:
        return None
    keys: list[Indices] = [ends, *(amounts.links[steps >> 1] for amounts in (net.cost, *also_equal))]
    if links.shapes is not None:  # another row is another road
        keys += [links.rows[steps >> 1], steps & 1]
    order = np.lexsort(keys)
    steps = steps[order]
    starts = np.flatnonzero(np.append(True, np.diff(np.stack(keys)[:, order]).any(axis=0)))
    following = np.roll(steps, -1)
    following[np.append(starts[1:], len(steps)) - 1] = steps[starts]
    next_alike = np.arange(2 * len(links), dtype=np.int32)
    next_alike[steps] = following
    return next_alike


def with_fewest_changes(
    net: Network,
    steps: Sequence[int] | Indices,
    allowed: bytes,
    *,
    first: Units | None = None,
    free_before: Sequence[int] = (),
    also_equal: Sequence[Amounts] = (),
) -> Ints:
    """The steps of one route, or of each that `first` divides them into. `allowed` is a mask of modes, or empty.

    A change is free before the steps at `free_before`. A link is replaced only by one that equals it in `also_equal`.
    """
    chosen = np.array(steps, np.int32)
    links = net.links
    modes = links.mode.take(chosen >> 1)
    if not (modes[1:] != modes[:-1]).any():
        return chosen
    next_alike = net.derived(("alike", *also_equal), lambda: _rings(net, also_equal))
    if next_alike is not None:
        free = np.isin(np.arange(len(chosen)), free_before).view(np.uint8) if len(free_before) else b""
        routes = np.array([0, len(chosen)], np.int64) if first is None else first
        Staying(net.rules, next_alike, links.tail, links.head, links.mode, allowed).improve(routes, chosen, free)
    return chosen
