"""Reads feeds into a network with a timetable."""

from collections.abc import Sequence

import numpy as np

from wayfare import progress
from wayfare.model.base.arrays import POOL
from wayfare.model.kinds.feed import Feed
from wayfare.model.links import Changes
from wayfare.model.network import Network
from wayfare.readers.formats.gtfs.calls import read_calls, read_frequencies
from wayfare.readers.formats.gtfs.files import FeedFiles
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
