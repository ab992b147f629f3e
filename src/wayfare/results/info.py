"""A description of a network."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.core.graph import islands
from wayfare.model.amounts import Amounts
from wayfare.model.links import TWO_WAY
from wayfare.model.network import Network, built_in_measures
from wayfare.results.result import Result, table_of


def _describe(amounts: Amounts) -> dict[str, Any]:
    finite = amounts.links[amounts.links < UNREACHED]
    least, most = (amounts.value(int(pick(finite))) if len(finite) else None for pick in (np.min, np.max))
    return {"min": least, "max": most, "step": amounts.step, "rounded": amounts.rounded}


@dataclass(eq=False)
class Info(Result):
    network: Network
    cost_problem: str | None = None  # why no cost could be chosen

    def __repr__(self) -> str:
        return repr(self.network)

    def to_dict(self) -> dict[str, Any]:
        net, links = self.network, self.network.links
        sizes = np.bincount(np.asarray(islands(len(net.places), links.tail, links.head, net.cost.links)))
        leaders = np.flatnonzero(sizes)
        leaders = leaders[np.argsort(-sizes[leaders], kind="stable")]
        per_mode = np.bincount(links.mode, minlength=len(links.modes)).tolist()
        return {
            "file": links.file,
            "places": len(net.places),
            "links": len(links),
            "two_way_links": int(np.count_nonzero(links.direction == TWO_WAY)),
            "closed_links": int(np.count_nonzero(net.cost.links >= UNREACHED)),
            "columns": dict(net.columns),
            "cost": None if self.cost_problem else {"terms": dict(net.cost_terms), **_describe(net.cost)},
            "measures": {
                name: _describe(amounts)
                for name, amounts in net.measures.items()
                if not (self.cost_problem and name in net.cost_terms)
            },
            "built_in_measures": [name for name in built_in_measures(net.places) if name not in net.measures],
            "modes": dict(zip(links.modes, per_mode, strict=True)),
            "change_rules": len(net.changes),
            "coordinates": 0 if net.places.x is None else int(np.count_nonzero(~np.isnan(net.places.x))),
            "link_attributes": list(links.attributes.columns),
            "place_attributes": list(net.places.attributes.columns),
            "index": net.index and {"shortcuts": len(net.index.first), "core": net.index.core},
            "prepared": net.prepared,
            "islands": len(leaders),
            "largest_islands": [{"places": int(sizes[one]), "example": net.places[one]} for one in leaders[:5]],
            "skipped_rows": net.skipped_rows,
            "notes": [*filter(None, [self.cost_problem]), *net.notes],
        }

    def to_arrow(self) -> pa.Table:
        facts = [{"fact": key, "value": str(value)} for key, value in self.to_dict().items()]
        return table_of(facts, {"fact": str, "value": str})
