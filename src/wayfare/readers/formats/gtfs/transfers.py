"""transfers.txt: how long a change takes, and where there is none."""

import numpy as np

from wayfare.model.base.arrays import Ints
from wayfare.model.base.spelling import counted
from wayfare.model.kinds.feed import FORBIDDEN, LATEST_TIME, SEATED, USUAL_TIME, Transfers
from wayfare.readers.formats.gtfs.calls import Calls
from wayfare.readers.formats.gtfs.cells import BLANK, kept_rows, look_up, read_numbers, read_references
from wayfare.readers.formats.gtfs.files import FeedFiles
from wayfare.readers.formats.gtfs.stops import Stops
from wayfare.readers.formats.gtfs.trips import Routes, Trips
from wayfare.readers.options import TableOptions

_NOT_POSSIBLE, _IN_SEAT, _NOT_IN_SEAT = 3, 4, 5


def _ends_of_trips(calls: Calls, trip_count: int) -> tuple[Ints, Ints]:
    """The first and the last place of each trip, or -1. The last slot answers for the trip -1."""
    first, last = np.full((2, trip_count + 1), -1, np.int32)
    first[calls.trips] = calls.place[calls.first[:-1]]
    last[calls.trips] = calls.place[calls.first[1:] - 1]
    return first, last


def read_transfers(
    files: FeedFiles, options: TableOptions, stops: Stops, routes: Routes, trips: Trips, calls: Calls
) -> Transfers:
    table = files.table("transfers.txt", options)
    if table is None:
        return Transfers(*np.empty((7, 0), np.int32))
    kind = read_numbers(table, "transfer_type", most=_NOT_IN_SEAT)
    least = read_numbers(table, "min_transfer_time", most=LATEST_TIME)
    from_place, to_place = (
        stops.place_of_id[read_references(table, header, stops.ids, "stops.txt", needed=kind < _IN_SEAT)]
        for header in ("from_stop_id", "to_stop_id")
    )
    named = [look_up(table, f"{end}_route_id", routes.ids) for end in ("from", "to")]
    named += [look_up(table, f"{end}_trip_id", trips.ids) for end in ("from", "to")]
    from_route, to_route, from_trip, to_trip = (found for found, _ in named)
    kept = kept_rows(files, table, may_be_none=True)
    is_void = np.logical_or.reduce([(found < 0) & ~blank for found, blank in named])
    if is_void.any():
        table.note(f"{counted(int(is_void.sum()), 'row')} name a route or a trip that the feed does not have")

    # Staying in one's seat leads from the end of one trip to the start of the next.
    in_seat = kind == _IN_SEAT
    first_places, last_places = _ends_of_trips(calls, len(trips.ids))
    from_place = np.where(in_seat, last_places[from_trip], from_place)
    to_place = np.where(in_seat, first_places[to_trip], to_place)
    seconds = np.select([in_seat, kind == _NOT_POSSIBLE, least == BLANK], [SEATED, FORBIDDEN, USUAL_TIME], least)
    kept &= ~is_void & (kind != _NOT_IN_SEAT) & (from_place >= 0) & (to_place >= 0)
    columns = (from_place, to_place, from_route, to_route, from_trip, to_trip, seconds)
    return Transfers(*(values[kept].astype(np.int32) for values in columns))
