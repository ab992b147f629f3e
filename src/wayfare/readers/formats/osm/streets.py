"""Makes the tables of a network from an extract and a profile."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError, concerning
from wayfare.model.attributes import Attributes
from wayfare.model.base.arrays import Floats, Indices, Ints, Mask, Units, take, texts, to_arrow
from wayfare.model.base.spelling import counted
from wayfare.model.geometry import geography
from wayfare.model.turns import Turns
from wayfare.options import spelled
from wayfare.options.table import PROFILES
from wayfare.readers.files.source import Source
from wayfare.readers.formats.graphs import OPENSTREETMAP_CREDIT, state_direction
from wayfare.readers.formats.osm import rules, values
from wayfare.readers.formats.osm.extract import Extract, read_extract
from wayfare.readers.formats.osm.opl import Tags
from wayfare.readers.formats.osm.pieces import Pieces, cut
from wayfare.readers.formats.osm.profile import Profile, read_profile
from wayfare.readers.formats.osm.restrictions import CLOSED, Restrictions, read_restrictions
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.table import NetworkTables, Table, numbered_rows

_DECIMALS = 6  # of km and minutes: fine enough for a point to pay its share of a short link
_LISTED_BROKEN = 3


@dataclass(frozen=True)
class _Roads:
    """The ways of an extract as a profile sees them. Ways of one kind have the same tags, as far as these matter."""

    kind: Ints
    tags: list[Tags]  # of each kind
    speeds: Floats  # of each kind, forwards and backwards

    @classmethod
    def of(cls, extract: Extract, profile: Profile) -> "_Roads":
        kind, tags = extract.way_tags.kinds({*rules.way_keys(profile), *rules.conditional_keys(profile)})
        speeds = [rules.speed(profile, each, direction) for each in tags for direction in rules.DIRECTIONS]
        return cls(kind, tags, np.array(speeds, np.float64).reshape(-1, 2))

    def usable(self) -> Indices:
        return np.flatnonzero(self.speeds.max(axis=1)[self.kind])

    def having(self, keys: list[str]) -> Mask:
        return np.array([any(key in tags for key in keys) for tags in self.tags], np.bool_)[self.kind]

    def ferries(self) -> Mask:
        return np.array([rules.road_type(tags) == rules.FERRY for tags in self.tags], np.bool_)[self.kind]


@dataclass(frozen=True)
class _Layout:
    """The links that the pieces become: one that runs both ways if both take as long, else one for each open way."""

    piece: Indices  # of each link
    backwards: Mask  # against its way's direction
    two_way: Mask

    @classmethod
    def of(cls, minutes: Floats) -> "_Layout":
        is_link = np.isfinite(minutes)
        two_way = minutes[:, 0] == minutes[:, 1]
        is_link[:, 1] &= ~two_way
        piece, backwards = np.nonzero(is_link)
        return cls(piece, backwards.astype(np.bool_), two_way[piece])

    def steps(self, piece_count: int) -> Indices:
        """The step for each way along each piece."""
        steps = np.full(2 * piece_count, CLOSED)
        links = np.arange(len(self.piece))
        steps[2 * self.piece + self.backwards] = 2 * links
        steps[2 * self.piece[self.two_way] + 1] = 2 * links[self.two_way] + 1
        return steps


def _barriers(extract: Extract, profile: Profile) -> Units:
    kind, tags = extract.node_tags.kinds(rules.node_keys(profile))
    return extract.nodes.id[np.array([rules.blocks(profile, each) for each in tags], np.bool_)[kind]]


def _signals(extract: Extract) -> Units:
    codes, distinct = extract.node_tags.column("highway")
    is_signal: Mask = np.array([*(value == "traffic_signals" for value in distinct), False])[codes]
    return extract.nodes.id[is_signal]


def _minutes(extract: Extract, profile: Profile, roads: _Roads, pieces: Pieces, km: Floats) -> Floats:
    """Along each piece, forwards and backwards, with `inf` where that is closed."""
    speeds = roads.speeds[roads.kind[pieces.way]]
    minutes = 60 * km[:, None] / np.where(speeds > 0, speeds, 1)

    # A ferry's duration is that of its whole way, so it says nothing of one that the extract has clipped.
    codes, distinct = extract.way_tags.column("duration")
    stated = np.array([*(values.duration(value) or 0 for value in distinct), 0])[codes] * roads.ferries()
    stated[pieces.clipped] = 0
    way_km = np.bincount(pieces.way, km, len(stated))
    timed = np.flatnonzero(((stated > 0) & (way_km > 0))[pieces.way])
    minutes[timed] = (stated[pieces.way[timed]] * km[timed] / way_km[pieces.way[timed]])[:, None]

    minutes += (pieces.counts_of(_signals(extract)) * profile.signal_seconds / 60)[:, None]
    return np.where(speeds > 0, minutes, np.inf)


def _attributes(extract: Extract, profile: Profile, roads: _Roads, ways: Indices) -> Attributes:
    def of_tag(key: str) -> pa.Array:
        codes, distinct = extract.way_tags.column(key)
        return take(texts([*distinct, ""]), codes[ways] % (len(distinct) + 1))

    kinds = roads.kind[ways]
    limits = np.array([values.speed_limit(tags.get("maxspeed", "")) or 0 for tags in roads.tags], np.float64)[kinds]
    columns = {
        "name": of_tag("name"),
        "ref": of_tag("ref"),
        "highway": take(texts(rules.road_type(tags) or "" for tags in roads.tags), kinds),
        "junction": of_tag("junction"),
        "maxspeed": to_arrow(limits.round(1), blank=limits == 0),
        "way": to_arrow(extract.way_ids[ways]),
    }
    return Attributes(columns | {key: of_tag(key) for key in profile.tags if key not in columns})


def _table(file: str, roles: dict[str, pa.Array], others: dict[str, Floats], options: TableOptions) -> Table:
    fixed: dict[str, Column | None] = {role: Column(role, cells) for role, cells in roles.items()}
    columns = [*filter(None, fixed.values())]
    columns += [Column(name, to_arrow(amounts.round(_DECIMALS))) for name, amounts in others.items()]
    return Table(file, columns, numbered_rows(len(columns[0].cells)), options, decimal=".", fixed=fixed, computed=True)


def _note_restrictions(table: Table, found: Restrictions) -> None:
    if found.held:
        table.note(f"{counted(found.held, 'turn restriction')} in force")
    if found.broken:
        listed = list(found.broken.items())[:_LISTED_BROKEN]
        examples = "; ".join(f"relation {number}: {fault}" for number, fault in listed)
        table.note(f"ignored {counted(len(found.broken), 'broken turn restriction')} ({examples})")
    if found.conditional:
        table.note(f"ignored the conditions of {counted(found.conditional, 'turn restriction')}, such as their hours")


def _note_roads(table: Table, profile: Profile, roads: _Roads, pieces: Pieces, barriers: Units) -> None:
    ways = np.unique(pieces.way)
    table.note(f"the profile is {profile.name}, with {counted(len(ways), 'way')}; {spelled('profile')} chooses another")
    if len(pieces.clipped):
        table.note(f"cut {counted(len(pieces.clipped), 'way')} where the file lacks nodes")
    if closed := int(np.isin(barriers, pieces.ends.id).sum()):
        table.note(f"{counted(closed, 'barrier')} cannot be passed")
    if conditional := int(roads.having(rules.conditional_keys(profile))[ways].sum()):
        table.note(f"ignored the conditional access or direction of {counted(conditional, 'way')}")


def _no_roads(extract: Extract, profile: Profile, roads: _Roads, file: str) -> InputError:
    if len(roads.usable()):
        return InputError("the file lacks the nodes of its roads; export it again with them", file)
    if not any(map(rules.road_type, roads.tags)):
        return InputError("this OpenStreetMap file has no roads: no way has the tag highway", file)
    others = [name for name in PROFILES if len(_Roads.of(extract, read_profile(name)).usable())]
    advice = f"; try {' or '.join(spelled('profile', name) for name in others)}" if others else ""
    return InputError(f"no road here is open to the profile {profile.name}{advice}", file, option="profile")


def read_streets(source: Source, options: TableOptions, _places: object) -> NetworkTables:
    with concerning("profile"):
        profile = read_profile(PROFILES[0] if options.profile is None else options.profile)
    extract = read_extract(source)
    roads = _Roads.of(extract, profile)
    barriers = _barriers(extract, profile)
    pieces = cut(*extract.nodes_along(roads.usable()), barriers)
    if len(pieces) == 0:
        raise _no_roads(extract, profile, roads, source.name)

    km = geography.kilometres_along(pieces.shapes)
    minutes = _minutes(extract, profile, roads, pieces, km)
    layout = _Layout.of(minutes)
    piece, backwards = layout.piece, layout.backwards
    restrictions = read_restrictions(extract.restrictions, profile, pieces, layout.steps(len(pieces)), extract.way_ids)

    names = pieces.end_names()
    ends = {
        "from": take(names, np.where(backwards, pieces.head[piece], pieces.tail[piece])),
        "to": take(names, np.where(backwards, pieces.tail[piece], pieces.head[piece])),
    }
    links = _table(source.name, ends, {"minutes": minutes[piece, backwards.astype(int)], "km": km[piece]}, options)
    state_direction(links, layout.two_way)
    _note_roads(links, profile, roads, pieces, barriers)
    _note_restrictions(links, restrictions)
    junctions = {"place": names, "lon": to_arrow(pieces.ends.x), "lat": to_arrow(pieces.ends.y)}
    return NetworkTables(
        links,
        _table(source.name, junctions, {}, options),
        cost="minutes",
        shapes=pieces.shapes.take(piece, backwards),
        turns=Turns.of(restrictions.sequences),
        attributes=_attributes(extract, profile, roads, pieces.way[piece]),
        credit=OPENSTREETMAP_CREDIT,
    )
