"""Makes one network of several feeds. Their stops stay apart, and walks join them."""

from collections.abc import Sequence
from dataclasses import fields, replace
from pathlib import PurePath
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.model.attributes import Attributes
from wayfare.model.base.arrays import Ints, encode, text, to_arrow
from wayfare.model.base.spelling import free_name
from wayfare.model.kinds.feed import Feed
from wayfare.model.links import Links
from wayfare.model.network import Network
from wayfare.model.places import Places
from wayfare.model.travel import in_minutes

Part = TypeVar("Part")


def _numbered_on(parts: Sequence[Ints], counts: Sequence[int]) -> Ints:
    """Numbers that each count within their own feed, made to count within all. A negative one stays as it is."""
    starts = np.cumsum([0, *counts[:-1]])
    shifted = [np.where(part < 0, part, part + start) for part, start in zip(parts, starts, strict=True)]
    return np.concatenate(shifted).astype(np.int32)


def _end_to_end(parts: Sequence[Part], **counts: Sequence[int]) -> Part:
    """Joins dataclasses of arrays. For a field that holds numbers of things, `counts` has how many each feed has."""
    first: Any = parts[0]
    values: dict[str, object] = {}
    for name in (field.name for field in fields(first)):
        arrays = [getattr(part, name) for part in parts]
        if name in counts:
            values[name] = _numbered_on(arrays, counts[name])
        elif isinstance(arrays[0], np.ndarray):
            values[name] = np.concatenate(arrays)
        elif isinstance(arrays[0], pa.Array):
            values[name] = pa.concat_arrays(arrays)
        elif isinstance(arrays[0], Attributes):
            columns = {key: pa.concat_arrays([each.columns[key] for each in arrays]) for key in arrays[0].columns}
            values[name] = Attributes(columns)
    joined: Part = replace(first, **values)
    return joined


def _places(nets: Sequence[Network], names: Sequence[str]) -> Places:
    """An id that several feeds use gets the name of its feed in front: `rail:101`."""
    places = _end_to_end([net.places for net in nets])
    prefixes: list[str] = []
    for name in names:
        prefixes.append(free_name(PurePath(name).stem, prefixes))
    longer = pa.concat_arrays(
        [
            pc.binary_join_element_wise(text(prefix), net.places.names, text(":"))
            for prefix, net in zip(prefixes, nets, strict=True)
        ]
    )
    codes, _ = encode(places.names)
    return replace(places, names=pc.if_else(to_arrow(np.bincount(codes)[codes] > 1), longer, places.names), file=None)


def _links(nets: Sequence[Network]) -> Links:
    modes = list(dict.fromkeys(mode for net in nets for mode in net.links.modes))
    renumbered = [
        replace(net.links, mode=np.array([modes.index(mode) for mode in net.links.modes], np.int32)[net.links.mode])
        for net in nets
    ]
    place_counts = [len(net.places) for net in nets]
    return replace(_end_to_end(renumbered, tail=place_counts, head=place_counts), modes=tuple(modes), file=None)


def _feed(nets: Sequence[Network], feeds: Sequence[Feed]) -> Feed:
    places = [len(net.places) for net in nets]
    trips = [len(feed.trip_rows) for feed in feeds]
    services = [len(feed.calendar) for feed in feeds]
    calls = [len(feed.patterns.place) for feed in feeds]
    routes = [
        int(np.concatenate([feed.patterns.route, feed.transfers.from_route, feed.transfers.to_route]).max()) + 1
        for feed in feeds
    ]
    patterns = _end_to_end(
        [replace(feed.patterns, first_call=feed.patterns.first_call[:-1]) for feed in feeds],
        first_call=calls,
        route=routes,
        trip=trips,
        zone=[len(feed.zones) for feed in feeds],
        place=places,
        link=[len(net.links) for net in nets],
    )
    runs = _end_to_end(
        [feed.runs for feed in feeds],
        pattern=[len(feed.patterns) for feed in feeds],
        trip=trips,
        service=services,
        times=[len(feed.runs.arrive) for feed in feeds],
    )
    ends = {"place": places, "route": routes, "trip": trips}
    of_transfers = {f"{end}_{name}": counts for end in ("from", "to") for name, counts in ends.items()}
    return replace(
        _end_to_end(feeds, station=places),
        patterns=replace(patterns, first_call=np.append(patterns.first_call, np.int32(sum(calls)))),
        runs=runs,
        calendar=_end_to_end([feed.calendar for feed in feeds], excepted_service=services),
        transfers=_end_to_end([feed.transfers for feed in feeds], **of_transfers),
        zones=tuple(zone for feed in feeds for zone in feed.zones),
    )


def join_feeds(nets: Sequence[Network], names: Sequence[str]) -> Network:
    minutes = in_minutes(np.concatenate([net.cost.links for net in nets]))
    return replace(
        nets[0],
        places=_places(nets, names),
        links=_links(nets),
        cost=minutes,
        measures={"minutes": minutes},
        notes=tuple(note for net in nets for note in net.notes),
        skipped_rows=sum(net.skipped_rows for net in nets),
        timetable=_feed(nets, [net.timetable for net in nets if isinstance(net.timetable, Feed)]),
    )
