"""Recognises GTFS feeds. Every file is tested, so the reader itself is loaded only for one that is."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from wayfare.errors import InputError, concerning
from wayfare.model.base.spelling import counted
from wayfare.model.kinds.feed import Feed
from wayfare.model.network import Network
from wayfare.options import spelled
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.gtfs.files import FeedFiles, feeds_in
from wayfare.readers.options import TableOptions


def _read_feeds(feeds: Sequence[FeedFiles], options: TableOptions) -> Network:
    from wayfare.readers.formats.gtfs.network import read_feeds

    return read_feeds(feeds, options)


def _holds_feeds(source: object) -> bool:
    return bool(feeds_in(source))


def _read(source: object, options: TableOptions) -> Network:
    return _read_feeds(feeds_in(source), options)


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
    return _read_feeds(feeds, options)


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
