"""What the tags of a way or a node mean for a profile."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from wayfare.readers.formats.osm.opl import Tags
from wayfare.readers.formats.osm.profile import Profile
from wayfare.readers.formats.osm.values import size_limit, speed_limit

FORWARD, BACKWARD = DIRECTIONS = ("forward", "backward")
FERRY = "ferry"
_FERRY_ROUTES = ("ferry", "shuttle_train")
_SLOWEST_KMH = 0.1  # keeps every duration within what can be added up
_ONE_WAY = {
    **dict.fromkeys(["yes", "true", "1"], (FORWARD,)),
    **dict.fromkeys(["-1", "reverse"], (BACKWARD,)),
    **dict.fromkeys(["no", "false", "0", "alternating"], DIRECTIONS),
    "reversible": (),  # it changes with the hour, so neither way can be counted on
}
_CYCLEWAYS = ("cycleway", "cycleway:left", "cycleway:right", "cycleway:both")
_LIMIT_BY_ZONE = ("maxspeed:type", "source:maxspeed", "zone:maxspeed")


class Access(NamedTuple):
    """What the most specific access tag says."""

    allowed: bool
    by_mode: bool  # the tag names a way of travelling, and is not the general `access`
    value: str


def road_type(tags: Tags) -> str | None:
    return FERRY if tags.get("route") in _FERRY_ROUTES else tags.get("highway")


def _with_suffixes(keys: Iterable[str], suffixes: Iterable[str]) -> list[str]:
    return [key + suffix for key in keys for suffix in suffixes]


def _size_keys(name: str) -> list[str]:
    return _with_suffixes([f"max{name}"], ["", ":physical"])


def _limit_keys(profile: Profile, direction: str) -> list[str]:
    keys = [*(f"maxspeed:{mode}" for mode in profile.modes), "maxspeed"]
    return [*_with_suffixes(keys, [f":{direction}", ""]), *_LIMIT_BY_ZONE]


def conditional_keys(profile: Profile) -> list[str]:
    """The tags that open or close a way at some times or to some vehicles. They are not followed."""
    one_way = ["oneway"] if profile.is_vehicle else []
    return _with_suffixes([*profile.access, *one_way], [":conditional"])


def node_keys(profile: Profile) -> set[str]:
    """All that `blocks` looks at."""
    sizes = [key for name in profile.size for key in _size_keys(name)]
    return {"barrier", "locked", *profile.access, *sizes}


def way_keys(profile: Profile) -> set[str]:
    """All that `speed` looks at."""
    return {
        *("highway", "route", "junction", "oneway"),
        *(f"oneway:{mode}" for mode in profile.modes),
        *_with_suffixes(profile.access, ["", ":forward", ":backward"]),
        *_with_suffixes(_CYCLEWAYS, ["", ":oneway"]),
        *(key for direction in DIRECTIONS for key in _limit_keys(profile, direction)),
        *(key for name in profile.size for key in _size_keys(name)),
        *profile.at_most,
        *profile.opened_by,
        *profile.closed_by,
    }


def _access(profile: Profile, tags: Tags, suffixes: Iterable[str] = ("",)) -> Access | None:
    """A value that the profile does not know says nothing. Of several values, one that allows is enough."""
    for key in _with_suffixes(profile.access, suffixes):
        values = [value.strip() for value in tags.get(key, "").lower().split(";")]
        for allowed, known in ((True, profile.allowed), (False, profile.denied)):
            if value := next((value for value in values if value in known), None):
                return Access(allowed, not key.startswith("access"), value)
    return None


def _too_large(profile: Profile, tags: Tags) -> bool:
    return any(
        size > (size_limit(tags[key]) or math.inf)
        for name, size in profile.size.items()
        for key in _size_keys(name)
        if key in tags
    )


def _has_contraflow_lane(tags: Tags, against: str) -> bool:
    """Whether bicycles have a lane against the traffic, which a lane's own `oneway` would mark as `against`."""
    return any(
        tags.get(key, "").startswith("opposite") or tags.get(f"{key}:oneway") in ("no", against) for key in _CYCLEWAYS
    )


def _open_directions(profile: Profile, tags: Tags) -> tuple[str, ...]:
    for mode in profile.modes:
        if (directions := _ONE_WAY.get(tags.get(f"oneway:{mode}", "").lower())) is not None:
            return directions
    if not profile.is_vehicle:
        return DIRECTIONS
    implied = tags.get("junction") in ("roundabout", "circular") or tags.get("highway") == "motorway"
    directions = _ONE_WAY.get(tags.get("oneway", "").lower(), (FORWARD,) if implied else DIRECTIONS)
    against = "-1" if FORWARD in directions else "yes"
    return DIRECTIONS if "bicycle" in profile.access and _has_contraflow_lane(tags, against) else directions


def _runs(profile: Profile, tags: Tags, direction: str) -> bool:
    """A tag such as `bicycle:backward=yes` exempts from a one-way street."""
    exemption = _access(profile, tags, [f":{direction}"])
    if exemption is not None and exemption.allowed and exemption.by_mode:
        return True
    return direction in _open_directions(profile, tags)


def _has_any(tags: Tags, listed: Mapping[str, list[str]]) -> bool:
    return any(tags.get(key) in values for key, values in listed.items())


def _usual_speed(profile: Profile, tags: Tags, access: Access | None) -> float:
    kind = road_type(tags) or ""
    if access is not None and not access.allowed:
        return 0
    if (access is not None and access.by_mode) or _has_any(tags, profile.opened_by):
        return profile.speeds_if_allowed.get(kind, profile.speeds.get(kind, 0))
    if _has_any(tags, profile.closed_by):
        return 0
    return profile.speeds.get(kind, 0)


def speed(profile: Profile, tags: Tags, direction: str) -> float:
    """The km/h along a way in one direction, or 0 where it is closed."""
    access = _access(profile, tags, [f":{direction}", ""])
    kmh = _usual_speed(profile, tags, access)
    if not kmh or not _runs(profile, tags, direction) or _too_large(profile, tags):
        return 0
    limits = (speed_limit(tags[key]) for key in _limit_keys(profile, direction) if key in tags)
    limit = next(filter(None, limits), math.inf)
    if profile.share_of_limit and limit < math.inf:
        kmh = profile.share_of_limit * limit
    seen = {**tags, "access": access.value if access else ""}
    caps = [by_value[seen[key]] for key, by_value in profile.at_most.items() if seen.get(key) in by_value]
    kmh = min(kmh, limit, profile.top_speed, *caps)
    return max(kmh, _SLOWEST_KMH) if kmh else 0


def blocks(profile: Profile, tags: Tags) -> bool:
    """Whether a node is a barrier that cannot be passed. Its access tags come before its type."""
    if tags.get("barrier", "no") == "no":
        return False
    access = _access(profile, tags)
    if _too_large(profile, tags) or (tags.get("locked") == "yes" and not (access and access.by_mode)):
        return True
    if access is not None:
        return not access.allowed
    return not profile.barriers.get(tags["barrier"], profile.barriers.get("other", True))
