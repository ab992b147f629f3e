"""Builds the index that makes many questions on one network quick."""

from wayfare.model.indexing.weights import Customised
from wayfare.model.network import Network, need_network
from wayfare.options import documented
from wayfare.planners.threads import thread_count

LABELS_FOR_ANY_NETWORK = 2**19
"""A prepared network starts with hub labels of so many costs, and one more for each arc of its index."""


def with_own_index(net: Network, workers: int | None) -> Network:
    return net.build_index(thread_count(workers))


@documented
def prepare(net: Network, workers: int | None = None) -> Network:
    """Builds an index that makes many questions on one network quick.

    Every trip question uses the index, and its answers cost the same as without it. The network stays prepared through
    `with_cost`, `with_measure` and `where`. Where no kind of index pays, the result searches plainly.

    Returns:
        The same network with its index, which `Network.save` keeps. A prepared network is returned as it is.

    Raises:
        InputError: `net` is not a network, or `workers` is not a whole number of 1 or more.

    Example:
        >>> import wayfare
        >>> net = wayfare.prepare(wayfare.read([("A", "B", 2), ("B", "C", 3)], two_way=True))
        >>> wayfare.route(net, "A", "C").cost
        5
    """
    need_network(net)
    if net.prepared:
        return net
    prepared = with_own_index(net, workers)
    # What searches would build as they go is built now, so that the first ones are quick too.
    if isinstance(customised := prepared.hierarchy(), Customised):
        customised.hierarchy.build_labels(customised.tree.arc_count + LABELS_FOR_ANY_NETWORK)
    return prepared
