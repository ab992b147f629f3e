"""Tells the user when links of unstated direction may have been meant to run both ways."""

from dataclasses import replace

import numpy as np

from wayfare.errors import warn
from wayfare.model.links import TWO_WAY, UNSTATED
from wayfare.model.network import Network
from wayfare.options import spelled


def warn_of_direction(net: Network) -> bool:
    """Warns if many links lack a return, and tells whether it did."""
    lacking = net.links.lacking_returns()
    if lacking:
        warn(
            f"{lacking:.0%} of the links have no return link, and links run only as written: {spelled('two_way')} "
            f"makes them run both ways, and {spelled('one_way')} confirms that they do not",
            option="two_way",
        )
    return bool(lacking)


def if_two_way(net: Network) -> Network | None:
    """The network in which links of unstated direction run both ways. None if there are no such links."""

    def make() -> Network | None:
        unstated = net.links.direction == UNSTATED
        if not unstated.any():
            return None
        plain = net.with_only_links(np.arange(len(unstated)), "links run both ways")
        direction = np.where(unstated, TWO_WAY, net.links.direction).astype(np.uint8)
        return replace(plain, links=replace(plain.links, direction=direction))

    return net.derived("if two-way", make)
