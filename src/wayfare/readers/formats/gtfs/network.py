"""Reads feeds into a network with a timetable."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from wayfare import progress
from wayfare.errors import InputError, concerning
from wayfare.model.arrays import POOL
from wayfare.model.feed import Feed
from wayfare.model.links import Changes
from wayfare.model.network import Network
from wayfare.model.spelling import counted
from wayfare.options import spelled
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.gtfs.calls import read_calls, read_frequencies
from wayfare.readers.formats.gtfs.files import FeedFiles, feeds_in
from wayfare.readers.formats.gtfs.joining import join_feeds
from wayfare.readers.formats.gtfs.patterns import group_trips
from wayfare.readers.formats.gtfs.stops import read_agencies, read_stops
from wayfare.readers.formats.gtfs.transfers import read_transfers
from wayfare.readers.formats.gtfs.trips import read_calendar, read_routes, read_trips
from wayfare.readers.options import TableOptions

_UNUSED = {
    "pathways.txt": "a change within a station takes the change time, or what transfers.txt says",
    "fare_attributes.txt": "trips are planned by time, and have no price",
    "fare_products.txt": "trips are planned by time, and have no price",
}


def _read_feed(files: FeedFiles, options: TableOptions) -> Network:
    progress.report(f"Reading {files.name}")
    agencies = read_agencies(files, options)
    stops = read_stops(files, options, agencies.zone)
    calendar, service_ids = read_calendar(files, options)
    routes = read_routes(files, options, agencies)
    trips = read_trips(files, options, routes, service_ids)
    calls = read_calls(files, options, stops, trips)
    POOL.release_unused()
    transfers = read_transfers(files, options, stops, routes, trips, calls)
    grouped = group_trips(routes, trips, calls, transfers, read_frequencies(files, options, trips))
    unused = [f"{files.name}: {name} is not used; {why}" for name, why in _UNUSED.items() if name in files.members]
    feed = Feed(
        stops.station, grouped.patterns, grouped.runs, calendar, transfers, (agencies.zone,), trips.ids, trips.rows
    )
    return Network(
        places=stops.places,
        links=grouped.links,
        changes=Changes(*np.empty((3, 0), np.int32)),
        cost=grouped.minutes,
        cost_terms={"minutes": 1},
        measures={"minutes": grouped.minutes},
        notes=(*files.notes, *unused),
        skipped_rows=files.skipped,
        timetable=feed,
    )


def read_feeds(feeds: Sequence[FeedFiles], options: TableOptions) -> Network:
    nets = [_read_feed(files, options) for files in feeds]
    return nets[0] if len(nets) == 1 else join_feeds(nets, [files.name for files in feeds])


def _holds_feeds(source: object) -> bool:
    return bool(feeds_in(source))


def _read(source: object, options: TableOptions) -> Network:
    return read_feeds(feeds_in(source), options)


GTFS = Format("a GTFS feed", _holds_feeds, network=_read)
GTFS_FOLDER = Format("a GTFS feed", _holds_feeds, takes=Path, network=_read)


def is_list_of_feeds(source: object) -> bool:
    """Whether it is a list of zip archives and folders, and so no table."""
    if not isinstance(source, list | tuple) or not source:
        return False
    are_paths = all(isinstance(path, str | os.PathLike) for path in source)
    return are_paths and all(os.fspath(path).lower().endswith(".zip") or os.path.isdir(path) for path in source)


def read_several(first: object, options: TableOptions, more: Sequence[object]) -> Network:
    """Each is an opened source that must hold a feed."""
    feeds = []
    for source in [first, *more]:
        found = feeds_in(source)
        if not found:
            name = str(source) if isinstance(source, Path) else getattr(source, "name", None)
            raise InputError(f"this is no GTFS feed, and {spelled('feeds')} joins only those", name, option="feeds")
        feeds += found
    return read_feeds(feeds, options)


def with_streets(net: Network, read_streets: Callable[[], Network]) -> Network:
    """The feed, with streets for its walks."""
    if not isinstance(net.timetable, Feed):
        raise InputError(f"{spelled('streets')} is for the walks of a GTFS feed, and this is none", option="streets")
    with concerning("streets"):
        streets = read_streets()
    if not streets.places.geographic or streets.timetable is not None or len(streets.links) == 0:
        raise InputError("expected a network of streets, with latitudes and longitudes", option="streets")
    if streets.cost_terms != {"km": 1}:
        streets = streets.with_cost("km")
    note = f"walks follow {counted(len(streets.links), 'link')} of streets"
    feed = replace(net.timetable, streets=replace(streets, index=None, prepared=False))
    return replace(net, timetable=feed, credit=streets.credit, notes=(*net.notes, note))
